"""The benchmark's functions, each with its true poles in Re z > 0."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import polerecov as pr


class Case(NamedTuple):
    """A function and its truth. `kind` is "single", "several", "none" or "branch"."""

    kind: str
    f: Callable[[NDArray], NDArray]
    poles: tuple[complex, ...] = ()
    residues: tuple[complex, ...] = ()
    order: int = 1

    def samples(self, N0: int = 60) -> NDArray:
        """Return f(N + 1/2) for N = 0, ..., N0."""
        values = self.f(np.arange(N0 + 1) + 0.5)
        return values.real if abs(values.imag).max() < 1e-15 * abs(values).max() else values


def with_poles(numerator: Callable, *poles: complex, plus: Callable = np.zeros_like) -> Case:
    """Return numerator(z) / product(z - pole) + plus(z)."""

    def f(z: NDArray) -> NDArray:
        return numerator(z) / np.prod([z - pole for pole in poles], axis=0) + plus(z)

    residues = [numerator(p) / np.prod([p - other for other in poles if other != p]) for p in poles]
    return Case("single" if len(poles) == 1 else "several", f, poles, tuple(residues))


def _of_the_paper(f: pr.KnownFunction) -> Case:
    return Case("single" if f.poles.size else "none", f, tuple(f.poles), tuple(f.residues))


def _cube(z: NDArray) -> NDArray:
    return (z + 5) ** -3


CASES = {
    "f2": _of_the_paper(pr.f2()),
    "f3": _of_the_paper(pr.f3()),
    "f4": _of_the_paper(pr.f4()),
    "f5": _of_the_paper(pr.f5()),
    "cut": with_poles(lambda z: np.exp(-np.sqrt(z + 1)) / (z + 2), 7.3 + 1.1j),
    "log": with_poles(
        lambda z: 0.05 / (z + 3), 4.1 + 0.6j, plus=lambda z: np.log(z + 2) / (z + 1) ** 2
    ),
    "far": with_poles(lambda z: 0.3 / (z + 3), 12.3 + 3j, plus=lambda z: (z + 1) ** -1.5),
    "exp": with_poles(lambda z: np.exp(-0.3 * z) / np.sqrt(z + 1), 6.3 + 0.7j),
    "two": with_poles(_cube, 6.2 + 0.15j, 3.1 + 0.8j),
    "close": with_poles(_cube, 6.2 + 0.15j, 6.5 + 0.3j),
    "three": with_poles(_cube, 4.2 + 0.5j, 7.7 + 0.3j, 11.3 + 1j),
    "pair": with_poles(lambda z: (z + 2) ** -2, 6 + 0.8j, 6 - 0.8j),
    "double": Case(
        "several",
        lambda z: _cube(z) / (z - 5.2 - 0.3j) ** 2,
        (5.2 + 0.3j,),
        (-3 * (10.2 + 0.3j) ** -4,),
        2,
    ),
    **{f"f1, q = {q}": _of_the_paper(pr.f1(q=q)) for q in range(1, 11)},
    "power": Case("none", lambda z: (z + 1) ** -1.5),
    "root": Case("none", lambda z: np.exp(-np.sqrt(z + 1))),
    "branch": Case("branch", lambda z: (z + 4) ** -3 * np.sqrt((z - 5 - 1j) / (z - 7 - 1j))),
}
# What sets each function with a single pole apart, in the few words of a picture's label.
DESCRIPTIONS = {
    "f2": "$f_2$: rational",
    "f3": "$f_3$: cosh and sinh",
    "f4": "$f_4$: a weak pole",
    "f5": "$f_5$: fast decay",
    "cut": "a cut on the left",
    "log": "plus a logarithm",
    "far": "far from the axis",
    "exp": "exponential decay",
}
