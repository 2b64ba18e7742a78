"""Rows that share an x: either it was printed too coarsely, or it was measured again."""

from typing import NamedTuple

import numpy as np
from numpy.linalg import norm
from numpy.typing import NDArray

from .grid import Grid, counts_rows, grid_of, line, one_way
from .literals import quanta

FEW = 1 / 20  # the joins of a sweep's segments repeat less than this share of the rows
AGREE_WITHIN = 10  # standard deviations, which leaves room for noise that varies along the sweep
ORDER = 4  # differences of this order remove a smooth curve, and leave sqrt(70) times its noise


class Rows(NamedTuple):
    """For each row: x, the value, its rounding, its stated uncertainty, and the file's line."""

    x: NDArray
    values: NDArray
    floor: NDArray
    errors: NDArray
    lines: NDArray

    def part(self, keep: NDArray | slice) -> "Rows":
        return Rows(*(each[keep] for each in self))


def _steps(x: NDArray, values: NDArray) -> tuple[NDArray, NDArray]:
    """Return how the values change where x stands still, and how they would along their curve."""
    at = 1 + np.flatnonzero(np.diff(x)[1:-1] == 0)
    return values[at + 1] - values[at], (values[at + 2] - values[at - 1]) / 3


def _moves_on(x: NDArray, values: NDArray) -> bool:
    step, expected = _steps(x, values)
    return one_way(x) and bool(norm(step - expected) < norm(step) / 2)


def _coarse_grid(x: NDArray, values: NDArray) -> Grid | None:
    """Return the even grid of which x, in the file's order, is a rounded copy."""
    points, counts = np.unique(x, return_counts=True)
    if points.size <= ORDER or not one_way(x):
        return None
    # Noise may hide that the values move on. Many repeats, unevenly dealt, then show the rounding.
    step, expected = _steps(x, values)
    irregular = np.ptp(counts[1:-1]) > 0 and points.size < (1 - FEW) * x.size
    if not (_moves_on(x, values) or (irregular and norm(step) > norm(expected) / 2)):
        return None
    x, n, quantum = np.sort(x), np.arange(x.size), quanta(np.sort(x))
    if grid := line(x, n, quantum, np.inf):
        # These roundings are not random, so the line may be off by more than their scatter says.
        # It is off by at least its excess over half a digit, and twice that is taken.
        excess = abs(x - grid.start - grid.step * n) - quantum / 2
        return grid._replace(error=max(grid.error, 2 * float(excess.max())))
    return None


def _averaged(rows: Rows) -> Rows:
    """Return each x once, in rising order, with the weighted mean of its values and its noise."""
    x, first, which = np.unique(rows.x, return_index=True, return_inverse=True)
    weights = (rows.errors.min() / rows.errors) ** 2 if rows.errors.all() else np.ones(which.size)
    weights /= np.bincount(which, weights)[which]
    values, floor, errors = np.zeros(x.size, rows.values.dtype), np.zeros(x.size), np.zeros(x.size)
    np.add.at(values, which, weights * rows.values)
    np.hypot.at(floor, which, weights * rows.floor)
    np.hypot.at(errors, which, weights * rows.errors)
    return Rows(x, values, floor, errors, rows.lines[first])


def _scatter(values: NDArray) -> NDArray:
    """Return about the standard deviation of the noise on a smooth curve, or on several."""
    return np.median(abs(np.diff(values, ORDER)), axis=-1) / np.sqrt(70)


def same_but_for_noise(sweeps: NDArray) -> bool:
    """Say whether all sweeps[sweep, column, row] differ from the first only as noise would."""
    misses = np.sqrt(np.mean((sweeps - sweeps[0]) ** 2, axis=-1))
    return bool(np.all(misses <= AGREE_WITHIN / 2 * _scatter(sweeps).mean(axis=0)))


def _disagreeing(rows: Rows, means: Rows, ell: bool) -> NDArray:
    """Return which rows differ from others at their x by more than a new measurement would."""
    _, which, counts = np.unique(rows.x, return_inverse=True, return_counts=True)
    mostly = 2 * np.count_nonzero(counts > 1) > counts.size
    # Partial waves repeat l for each spin, and a coarse x repeats while the values move on.
    if counts.size <= ORDER or (mostly and (ell or _moves_on(*rows[:2]))):
        return counts[which] > 1
    scatter = _scatter(means.values) * np.sqrt(counts.mean())
    allowed = AGREE_WITHIN * np.maximum(np.maximum(rows.floor, rows.errors), scatter)
    if not mostly:  # a drift between two segments does no harm while it is less than a step
        allowed = np.maximum(allowed, abs(np.gradient(means.values))[which] / 2)
    return abs(rows.values - means.values[which]) > allowed


def in_order(rows: Rows, average: bool, waves: bool) -> tuple[Grid, Rows, list[str]]:
    """Return the sample points, one row for each, and notes. `average` overrules any doubt."""
    cells = np.c_[rows.x, rows.values.real, rows.values.imag]
    fresh = rows.part(
        np.sort(np.unique(cells, axis=0, return_index=True)[1])
    )  # without mere copies
    means = _averaged(fresh)
    if means.x.size == fresh.x.size:
        return grid_of(means.x), means, []
    ell = counts_rows(means.x) or (waves and not np.any(means.x % 0.5))  # x is an angular momentum
    if not average and not ell and (grid := _coarse_grid(rows.x, rows.values)):
        rising = rows if rows.x[0] < rows.x[-1] else rows.part(slice(None, None, -1))
        return (
            grid,
            rising,
            ["x is printed more coarsely than its step, and is put back on its grid"],
        )
    if not average and (bad := _disagreeing(fresh, means, ell)).any():
        first, *_, last = fresh.lines[fresh.x == fresh.x[bad][0]]
        raise ValueError(
            f"line {last}: x = {fresh.x[bad][0]:.15g} has a different value on line {first}; say "
            "--average if both measure the same, or else name x and any J with --columns"
        )
    note = f"{fresh.x.size} rows are averaged to {means.x.size}, since an x was measured again"
    return grid_of(means.x), means, [note]
