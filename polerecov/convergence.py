"""The search for a range of convergence, and the guard that keeps it off false ones."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks

# The *drift* at n is the furthest that z_p(n) moves while n grows by this factor.
DRIFT_SPAN = 1.3
# A sum that one sample rules, as in the tail, creeps towards that node like 1/n. It thus drifts by
# 23 % of its distance from the node, however flat it looks. A sum that noise rules drifts by about
# a unit. A pole must drift by less than this share of either.
STILL = 0.1
NO_CHANCE = 1e-5  # noise never drifts so little by chance
SAME_PLACE = 0.25  # a curve that has moved further, a quarter of the way to the next node, has left
SEARCHED_BANDS = 10  # a range is sought this many bands to either side of the stillest point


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


def _drift(curve: NDArray) -> NDArray:
    """Return the drift at each n for which the curve runs on far enough to measure it."""
    n = np.arange(int((curve.size - 5) / DRIFT_SPAN))
    # The added steps keep the three later points apart when n is small.
    next_one, between, end = n + 1, (1.1 * n).astype(int) + 2, (DRIFT_SPAN * n).astype(int) + 4
    return abs(curve[np.array([next_one, between, end])] - curve[n]).max(axis=0)


def _outlasts_noise(curve: NDArray, anchor: int) -> bool:
    """Say whether the curve stays in place while other samples come to rule its sums.

    Noise can stand still by chance, but only while it is the same noise. The terms that rule a sum
    form a window about n^(1/4) samples wide, around N = sqrt(2n). That window has moved on to
    other samples once n^(1/4) has grown by 1.
    """
    stay = run_around(curve, anchor, SAME_PLACE)
    return (stay.stop + 1) ** 0.25 - (stay.start + 1) ** 0.25 >= 1


def settled_stretch(curve: NDArray, band: float, count: int) -> slice:
    """Return the stretch of n over which z_p(n), from `count` samples, points at a pole.

    The paper picks that stretch by eye. Ours surrounds the *anchor*: the n with the least drift,
    among those at which the curve is stiller than the tail or noise could be.
    """
    drift = _drift(curve)
    here = curve[: drift.size]
    nearest_node = np.clip(np.floor(here.real), 0, count - 1) + 0.5
    within_band = drift < band * abs(here)
    not_the_tail = drift < STILL * abs(here - nearest_node)
    not_noise = drift < STILL
    settled = within_band & not_the_tail & not_noise
    anchor = int(np.argmin(np.where(settled, drift, np.inf)))

    no_accident = drift[anchor] < NO_CHANCE or _outlasts_noise(curve, anchor)
    if not (settled[anchor] and no_accident):
        raise NoConvergenceError(
            f"no range of convergence: z_p(n) never settles within a band of {band:g}, "
            f"up to n = {curve.size - 1}",
            advice="Either f has no single simple pole in Re z > 0, or the samples are too few or "
            "too noisy for this band; try a wider band, a larger n_max, or find_poles",
        )
    if not 0 < curve[anchor].real < count - 0.5:
        raise NoConvergenceError(
            f"no range of convergence in 0 < Re z < {count - 0.5:g}: z_p(n) settles at "
            f"{curve[anchor]:.4g}, outside the range of the samples"
        )
    return run_around(curve, anchor, min(SEARCHED_BANDS * band * abs(curve[anchor]), SAME_PLACE))
