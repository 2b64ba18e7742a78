"""The samples in the finder's own units, which every stage shares."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

# Within this share of a step from either end of the search, a pole lies on its edge. It is listed,
# but not confirmed, on whichever side rounding puts it.
ON_THE_EDGE = 1e-3
# An S-matrix may also be a fine scan in the energy, which is then treated like any other scan. It
# counts as partial waves if it has few values, and somewhere changes this much in one step.
MOST_WAVES, COARSE_CHANGE = 400, 0.1


@dataclass(frozen=True, eq=False)
class Record:
    """Samples y, scaled to a maximum near 1, at points z that are counted in steps.

    The first point is z = 1/2, so the search covers Re z > 0. `stated` is the least noise
    that the caller gave. `baseline` was subtracted from the quantity that the samples stand
    for: partial waves come as S - 1. If `correlation` is set, the stated noise has that
    correlation between neighbours. `turn` is a turn of the phase, in radians a step, that is
    known from finer samples than these.
    """

    z: NDArray
    y: NDArray
    stated: NDArray
    baseline: float = 0.0
    correlation: float = 0.0
    turn: float = 0.0

    @property
    def real(self) -> bool:
        """Whether the samples are real, so that poles come in conjugate pairs."""
        return self.y.dtype.kind == "f"

    @property
    def partial_waves(self) -> bool:
        """Whether the samples are the few and coarse values of an S-matrix against l."""
        if not self.baseline or self.z.size > MOST_WAVES:
            return False
        return abs(np.diff(self.y)).max() > COARSE_CHANGE * self.baseline

    @property
    def end(self) -> float:
        """Where the samples' range ends."""
        return self.z[-1] + self.gaps[-1] / 2

    @cached_property
    def gaps(self) -> NDArray:
        """The spacing of the points around each one."""
        return np.gradient(self.z)

    def nearest(self, pole: complex) -> tuple[float, float]:
        """Return the distance from a pole to the nearest sample, and the spacing there."""
        index = abs(self.z - pole).argmin()
        return abs(self.z[index] - pole), self.gaps[index]

    def part(self, keep: NDArray) -> "Record":
        """Return the samples at the indices `keep`."""
        z, y, stated = self.z[keep], self.y[keep], self.stated[keep]
        correlation = self.correlation ** np.diff(keep).mean()
        return replace(self, z=z, y=y, stated=stated, correlation=correlation)


def thinned(y: NDArray, sigma: NDArray, most: int) -> NDArray:
    """Return the indices of at most `most` samples that show the same features as all do.

    Half are spread evenly. A quarter crowd towards the start, where a decaying function
    changes fastest. The rest go where the samples bend most against their noise `sigma`.
    """
    if y.size <= most:
        return np.arange(y.size)
    even = np.linspace(0, y.size - 1, most // 2)
    early = np.geomspace(1, y.size, most // 4) - 1
    spread = np.unique(np.append(even, early).round().astype(int))
    bend = np.pad(abs(np.diff(y, 4)), 2) / sigma
    bend[spread] = np.inf
    return np.sort(np.argsort(-bend, kind="stable")[:most])
