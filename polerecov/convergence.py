"""The search for a range of convergence (Eq. 71)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks


class NoConvergenceError(ValueError):
    """A curve has no range of convergence, so the samples show no single simple pole.

    Attributes
    ----------
    reason, advice : str
        The two parts of the message: what went wrong, and what to try.
    """

    def __init__(self, *args: object, advice: str = "") -> None:
        super().__init__(*args)
        self.reason, self.advice = super().__str__(), advice

    def __str__(self) -> str:
        return f"{self.reason}. {self.advice}" if self.advice else self.reason


class ConvergenceRange(NamedTuple):
    """The values of n from `n_min` to `n_max`, both included."""

    n_min: int
    n_max: int

    @property
    def length(self) -> int:
        """The paper's L_p = n_max - n_min."""
        return self.n_max - self.n_min


def longest_run(curve: NDArray, band: float, floor: float) -> ConvergenceRange:
    """Return the first longest run whose height is at most band * max(|centre|, floor)."""
    # top[i] and bottom[i] bound the `size` points from i on. Two such runs, overlapping or
    # end to end, make a longer one: double while that works, then add ever smaller pieces.
    top, bottom, size, first = curve, curve, 1, 0
    extra, doubling = 1, True
    while extra:
        longer_top = np.maximum(top[:-extra], top[extra:])
        longer_bottom = np.minimum(bottom[:-extra], bottom[extra:])
        twice_centre = np.maximum(abs(longer_top + longer_bottom), 2 * floor)
        fits = longer_top - longer_bottom <= band / 2 * twice_centre
        if fits.any():
            top, bottom = longer_top, longer_bottom
            size, first = size + extra, int(fits.argmax())
        else:
            doubling = False
        extra = size if doubling else extra // 2
    return ConvergenceRange(first, first + size - 1)


def convergence_range(curve: ArrayLike, *, band: float = 1e-5) -> ConvergenceRange:
    """Return the longest run of n over which a real curve stays inside a band (Eq. 71).

    `band` is the paper's W_p: the band's full width as a fraction of its central value.
    NaN ends a run. This is the bare search, which takes a flat tail for a range;
    `estimate_pole` guards against that.

    Raises
    ------
    NoConvergenceError
        If no two neighbouring values share a band.

    Examples
    --------
    >>> convergence_range([9, 5.01, 5.0, 4.99, 7], band=0.01)
    ConvergenceRange(n_min=1, n_max=3)
    """
    values = np.asarray(curve)
    if values.ndim != 1 or values.dtype.kind not in "iuf":
        raise ValueError("curve must be real and one-dimensional; pass curve.real or curve.imag")
    values = np.where(np.isfinite(values), values, np.nan)
    found = longest_run(values, _checks.real(band, "band", 0, 1), 0)
    if not found.length:
        raise NoConvergenceError(f"no range of convergence within a band of {band:g}")
    return found


def run_around(curve: NDArray, anchor: int, radius: float) -> slice:
    """Return the unbroken run of n around `anchor` that stays within `radius` of its value."""
    inside = abs(curve - curve[anchor]) <= radius
    outside = np.flatnonzero(~inside)
    after = np.searchsorted(outside, anchor)
    start = outside[after - 1] + 1 if after else 0
    stop = outside[after] if after < outside.size else curve.size
    return slice(int(start), int(stop))
