"""Which flat stretch of z_p(n) belongs to a pole. The paper simply takes the longest.

Three other things can look flat: the far end of the curve, noise, and the slow creep towards a
multiple pole or the end of a cut. At each n, the terms that rule the sums form a *window* about
n^(1/4) samples wide, around N = sqrt(2n). Only a simple pole stays put while that window moves on.
"""

import numpy as np
from numpy.typing import NDArray

from .convergence import NoConvergenceError, run_around

# The *drift* at n is the furthest that z_p(n) moves while n grows by this factor.
DRIFT_SPAN = 1.3
# A sum that one sample rules, as in the tail, creeps towards that node like 1/n. It thus drifts by
# 23 % of its distance from the node, however flat it looks. A sum that noise rules drifts by about
# a unit. A pole must drift by less than this share of either.
STILL = 0.1
NO_CHANCE = 1e-5  # noise never drifts so little by chance
NO_DOUBT = 1e-3  # a double pole or a cut drifts by more, since it creeps like 1 / log(n)
STEADY = 0.3  # the speed of that creep changes by less than this share over one DRIFT_SPAN
SAME_PLACE = 0.25  # a curve that has moved further, a quarter of the way to the next node, has left
SEARCHED_BANDS = 10  # a range is sought this many bands to either side of the stillest point


def _drift(curve: NDArray) -> NDArray:
    """Return the drift at each n for which the curve runs on far enough to measure it."""
    n = np.arange(int((curve.size - 5) / DRIFT_SPAN))
    # The added steps keep the three later points apart when n is small.
    next_one, between, end = n + 1, (1.1 * n).astype(int) + 2, (DRIFT_SPAN * n).astype(int) + 4
    return abs(curve[np.array([next_one, between, end])] - curve[n]).max(axis=0)


def _outlasts_noise(first: int, last: int) -> bool:
    """Say whether the window moves on to other samples, and other noise, between these two n."""
    return last**0.25 - first**0.25 >= 1


def _creeps(curve: NDArray, anchor: int) -> bool:
    """Say whether the curve passes the anchor at a steady speed in log(n), too long for noise."""
    # The curve can zigzag between even and odd n, so we look at even n alone.
    n = 2 * np.round(3 * DRIFT_SPAN ** np.arange(30)).astype(int)
    n = n[n < curve.size]
    speed = np.diff(curve[n]) / np.diff(np.log(n + 0.5))
    steady = abs(np.diff(speed)) < STEADY * abs(speed[:-1])
    moving = abs(speed[1:]) * np.log(DRIFT_SPAN) > NO_DOUBT
    nearby = abs(curve[n[1:-1]] - curve[anchor]) < SAME_PLACE
    steps = np.flatnonzero(steady & moving & nearby)  # step i spans n[i] to n[i + 2]
    runs = np.split(steps, np.flatnonzero(np.diff(steps) > 1) + 1)
    return any(run.size and _outlasts_noise(n[run[0]], n[run[-1] + 2]) for run in runs)


def settled_stretch(curve: NDArray, band: float, count: int) -> tuple[slice, str]:
    """Return the n over which z_p(n), from `count` samples, points at a pole, and any doubt.

    That stretch surrounds the *anchor*: the n with the least drift, among those at which the
    curve is stiller than the tail or noise could be.
    """
    drift = _drift(curve)
    here = curve[: drift.size]
    nearest_node = np.clip(np.floor(here.real), 0, count - 1) + 0.5
    within_band = drift < band * abs(here)
    not_at_a_node = drift < STILL * abs(here - nearest_node)
    not_noise = drift < STILL
    # Once the window has left the samples, the curve is a mean of the last three nodes.
    in_the_tail = (2 * np.arange(drift.size) > count**2) & (here.real > count - 2.5)
    settled = within_band & not_at_a_node & not_noise & ~in_the_tail
    anchor = int(np.argmin(np.where(settled, drift, np.inf)))

    stay = run_around(curve, anchor, SAME_PLACE)
    no_accident = drift[anchor] < NO_CHANCE or _outlasts_noise(stay.start + 1, stay.stop + 1)
    if not (settled[anchor] and no_accident):
        raise NoConvergenceError(
            f"no range of convergence: z_p(n) never settles within a band of {band:g}, "
            f"up to n = {curve.size - 1}",
            advice="Either f has no single simple pole in Re z > 0, or the samples are too few or "
            "too noisy for this band; try widen=True, a larger n_max, or find_poles",
        )
    if not 0 < curve[anchor].real < count - 0.5:
        raise NoConvergenceError(
            f"no range of convergence in 0 < Re z < {count - 0.5:g}: z_p(n) settles at "
            f"{curve[anchor]:.4g}, outside the range of the samples"
        )
    doubt = ""
    if drift[anchor] > NO_DOUBT:
        if _creeps(curve, anchor):
            raise NoConvergenceError(
                f"no range of convergence: z_p(n) creeps steadily past {curve[anchor]:.2g}, so "
                "this is no single simple pole",
                advice="A multiple pole, a cut or a second pole does that; try estimate_poles",
            )
        doubt = (
            "Doubtful: z_p(n) never quite stands still. Noise or too few samples can cause that, "
            "but so can a second pole, a multiple pole or a cut. The estimate is then far off."
        )
    radius = min(SEARCHED_BANDS * band * abs(curve[anchor]), SAME_PLACE)
    return run_around(curve, anchor, radius), doubt
