"""Clocks, averages and Markdown tables."""

import time
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

Rows = list[list[str]]


class Part(NamedTuple):
    """Rows of (what, target, measured) for the summary, and the section that explains them."""

    targets: Rows
    section: str


def timed(function: Callable, *arguments: object) -> tuple[object, float]:
    """Return a function's result, and the seconds it took."""
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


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


def target(what: str, goal: str, measured: str, met: bool = True) -> list[str]:
    """Return one row of the summary, with a miss in bold."""
    return [what, goal, measured if met else f"**{measured}: missed**"]


def table(header: str, rows: Rows) -> str:
    """Return a Markdown table. Semicolons part the names in `header`."""
    names = header.split(";")
    return "".join(f"| {' | '.join(line)} |\n" for line in [names, ["---"] * len(names), *rows])
