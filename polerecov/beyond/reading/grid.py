"""Recover the sample points from sorted x values that may have been rounded."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .literals import quanta

# A rounded x misses the grid by up to half its last digit, and the fitted grid adds some more.
# Over a quarter of a step off, it is another point, however few digits it has.
MOST_DIGIT_SHARE, MOST_STEP_SHARE = 0.75, 0.25
SIMPLE_STEP, SIMPLE_START = 64, 12  # the largest denominators of a grid that digits tell exactly
EVEN_WITHIN = 0.02  # gaps that differ by less than this share look the same to a reader
MOSTLY = 0.7  # x with some rows dropped still has this share of equal gaps
ERRATIC = 3  # the ratio of one random gap to the next mostly changes by more than this factor
FEW_GAPS = 1 / 4  # points that were chosen by hand have few different gaps, and are exact


class Grid(NamedTuple):
    """Evenly spaced points that may be off by `error`, or else the uneven `points` themselves.

    `missing` counts the gaps in an even grid. `jitter` is the rounding error of each point.
    """

    start: float
    step: float
    error: float = 0.0
    points: NDArray | None = None
    missing: int = 0
    jitter: NDArray | float = 0.0


def is_even(x: NDArray, share: float = 1.0, within: float = EVEN_WITHIN) -> bool:
    """Say whether at least that share of the gaps look the same."""
    gaps = np.diff(x)
    if not gaps.size or not np.isfinite(gaps).all():
        return False
    usual = np.median(gaps)
    return bool(np.mean(abs(gaps - usual) < within * abs(usual)) >= share)


def one_way(column: NDArray) -> bool:
    """Say whether a column changes, but never turns round."""
    steps = np.diff(column)
    return bool(steps.any() and (np.all(steps >= 0) or np.all(steps <= 0)))


def counts_rows(column: NDArray) -> bool:
    """Say whether a column is 0, 1, 2, ... or 1, 2, 3, ..., or the reverse."""
    return one_way(column) and column.min() in (0, 1) and bool(np.all(abs(np.diff(column)) == 1))


def like_x(column: NDArray) -> bool:
    """Say whether a column runs one way in equal steps, by equal factors, or at random.

    The values of a smooth function do none of these.
    """
    x = np.unique(column)
    if not one_way(column) or x.size < max(4, column.size / 2):
        return False
    erratic = np.median(abs(np.diff(np.log(np.diff(x)), 2))) > np.log(ERRATIC)
    return erratic or is_even(x, MOSTLY) or (x[0] > 0 and is_even(np.log(x), MOSTLY))


def swept(column: NDArray) -> bool:
    """Say whether a column runs one way, or visits evenly spaced points in any order."""
    points = np.unique(column)
    return one_way(column) or (points.size > column.size / 4 and is_even(points, MOSTLY / 2))


def line(x: NDArray, n: NDArray, quantum: NDArray, most_steps: float) -> Grid | None:
    """Return the grid start + step n, if no x misses it by more than rounding or `most_steps`."""
    step = (x[-1] - x[0]) / n[-1]
    exact = 1e-9 * step + 1e-14 * abs(x).max()
    if abs(x - x[0] - step * n).max() <= exact:
        return Grid(x[0], step)
    weight = (quantum + exact).min() / (quantum + exact)
    step, start = np.linalg.lstsq(np.transpose([n * weight, weight]), x * weight)[0]
    miss = abs(x - start - step * n)
    if not np.all(miss <= np.minimum(MOST_DIGIT_SHARE * quantum, most_steps * step) + 10 * exact):
        return None
    # A grid such as 1/6, 1/2, 5/6, ... is told exactly by a few digits.
    simple_step = Fraction(step).limit_denominator(SIMPLE_STEP)
    simple_start = simple_step / 2 * round(2 * start / step)
    for first in (simple_start, Fraction(start).limit_denominator(SIMPLE_START)):
        if np.all(abs(x - float(first) - float(simple_step) * n) <= quantum / 2 + exact):
            return Grid(float(first), float(simple_step))
    return Grid(start, step, float(2 * np.sqrt(np.mean(miss**2) / x.size)))


def grid_of(x: NDArray) -> Grid:
    """Return the points that increasing x values stand for."""
    if x.size < 2:
        raise ValueError("found only one sample")
    gaps, quantum = np.diff(x), quanta(x)
    if not (abs(x).max() < 1e150 and gaps.min() > 1e-150):
        raise ValueError("x or its steps lie beyond 1e150 or 1e-150; write x in another unit")
    usual, single = float(np.median(gaps)), x.astype(np.float32)
    roundings = [quantum]
    if np.all(abs(single - x) <= quantum):  # computed in single precision, as start + step n
        roundings.append(quantum + 3 * np.spacing(abs(single).max()))
    places = np.append(0, np.maximum(1, np.round(gaps / usual)).cumsum())
    for n in (np.arange(x.size), places):
        for rounding in roundings:
            if grid := line(x, n, rounding, MOST_STEP_SHARE):
                missing = int(n[-1]) + 1 - x.size
                points = grid.start + grid.step * n if missing else None
                return grid._replace(points=points, missing=missing)
    by_hand = np.unique((gaps / usual).round(6)).size < FEW_GAPS * x.size + 3
    return Grid(x[0], usual, points=x, jitter=0.0 if by_hand else quantum / np.sqrt(12))
