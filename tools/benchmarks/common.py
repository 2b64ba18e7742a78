"""Clocks, averages and Markdown tables."""

import time
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Rows = list[list[str]]


class Target(NamedTuple):
    """One measured figure. `goal` is empty if it is given only for information."""

    what: str
    goal: str
    measured: str
    met: bool


class Part(NamedTuple):
    """What a part of the benchmark returns.

    The report gets `section`, which is Markdown that opens with "## Title", and all `targets`.
    The manual's page gets the rows of `headline`, and the targets that are missed.
    """

    targets: list[Target]
    section: str
    headline: tuple[Target, ...] = ()

    @property
    def title(self) -> str:
        """The heading of the section."""
        return self.section.partition("\n")[0].removeprefix("## ")


def timed(function: Callable, *arguments: object) -> tuple[object, float]:
    """Return a function's result, and the seconds of processor time that it took."""
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def warm(function: Callable, *arguments: object, repeats: int = 3) -> float:
    """Return the least time of several calls."""
    return min(timed(function, *arguments)[1] for _ in range(repeats))


def percent(flags: Iterable[bool]) -> str:
    """Return the share of true flags, or a dash if there are none to count."""
    flags = list(flags)
    return f"{100 * np.mean(flags):.1f} %" if flags else "–"


def typical(ratios: Iterable[float]) -> str:
    """Return the geometric mean, or a dash if there is nothing to average."""
    ratios = list(ratios)
    return f"{np.exp(np.log(ratios).mean()):.2f}" if ratios else "–"


def target(what: str, goal: str, measured: str, met: bool = True) -> Target:
    """Return one figure, with its goal and whether it meets that."""
    return Target(what, goal, measured, bool(met))


def versus(cases: str, hits: NDArray, ratios: dict[str, float], scores: NDArray) -> Target:
    """Return a headline, against the rival that comes off best."""
    rival = max(ratios, key=ratios.get)
    error = f"error {ratios[rival]:.2f} times that of {rival}"
    covered = percent(np.less(scores, 2))
    return target(cases, "", f"{error}; {percent(hits)} confirmed; {covered} within 2 errors")


def table(header: str, rows: Rows) -> str:
    """Return a Markdown table. Semicolons part the names in `header`."""
    names = header.split(";")
    return "".join(f"| {' | '.join(line)} |\n" for line in [names, ["---"] * len(names), *rows])
