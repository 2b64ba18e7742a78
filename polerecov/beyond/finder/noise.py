"""Stage 2: the noise of each sample, and its correlation with the next.

It is first bounded from the samples alone. Each fit then improves it from its residuals.
"""

from math import comb, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .record import Record

# Differences up to this order remove a smooth function down to rounding error.
HIGHEST_DIFFERENCE = 16
# The quietest stretch of this many samples is about half as noisy as the average one.
STRETCH, QUIET_BIAS = 8, 2
AROUND = 31  # a median over this many differences passes over the few that a sharp pole spoils
MEDIAN_POWER_REAL, MEDIAN_POWER_COMPLEX = 0.455, 0.693  # of Gaussian noise with a mean power of 1
# The lag-1 correlations that are tried. Closer to 1, noise cannot be told from a background.
CORRELATIONS = (0.0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95)
# What another noise profile must gain in -2 log likelihood over the stated one, and what a
# mixed one must gain over a pure one. Chance gains about 1 for each number that is fitted.
STATED_BONUS, MIXTURE_COST = 8, 4
NEGLIGIBLE_TURN = 0.01  # radians a step; differences remove so slow a turn by themselves
SAME_LEVEL = 3  # two estimates from quiet stretches differ by up to this factor by chance
LAST_BITS = 1e-15  # neighbours that differ by less than this share count as equal
TINY = 1e-140  # its square, and the square of its inverse, are still numbers


class Noise(NamedTuple):
    """Standard deviations `sigma`, and the correlation between neighbouring samples."""

    sigma: NDArray
    correlation: float = 0.0

    def decorrelate(self, columns: NDArray) -> NDArray:
        """Turn rows that are in units of sigma into rows with independent noise."""
        if not self.correlation:
            return columns
        fresh = (columns[1:] - self.correlation * columns[:-1]) / sqrt(1 - self.correlation**2)
        return np.concatenate([columns[:1], fresh])

    def correlate(self, fresh: NDArray) -> NDArray:
        """Undo `decorrelate` for one column."""
        rows = fresh.copy()
        for index in range(1, rows.size) if self.correlation else ():
            new = sqrt(1 - self.correlation**2) * fresh[index]
            rows[index] = self.correlation * rows[index - 1] + new
        return rows

    @property
    def log_det(self) -> float:
        """The logarithm of the determinant of the covariance."""
        shared = (self.sigma.size - 1) * np.log1p(-(self.correlation**2))
        return 2 * np.log(self.sigma).sum() + shared


def floor(record: Record, precision: float) -> NDArray:
    """Return the least noise: the stated one, or else rounding at that relative `precision`."""
    y, quantum = record.y, 0.0
    steps = abs(np.diff(y).view(float)).reshape(y.size - 1, -1)  # of each real or imaginary part
    moves = steps > LAST_BITS * abs(y[1:, None])
    if np.count_nonzero(~moves.any(axis=1)) >= 2 and moves.any() and not record.stated.all():
        # A record that stands still has been rounded, to no more than its least step.
        quantum = steps[moves].min()
    underflow = 0 if y.all() else np.finfo(float).epsneg * abs(y[y != 0]).min()
    rounding = precision * abs(y) + max(quantum / sqrt(12), underflow, TINY)
    return np.maximum(record.stated, rounding)


def _differences(z: NDArray, y: NDArray, order: int) -> tuple[NDArray, NDArray]:
    """Return the power of the divided differences, and the mean |y|^2 that each draws on.

    They are scaled so that white noise keeps its power.
    """
    points = np.lib.stride_tricks.sliding_window_view(z, order + 1)
    if np.ptp(np.diff(z)):
        apart = (points[:, :, None] - points[:, None]) / np.ptp(points, axis=1)[:, None, None]
        weights = 1 / (apart + np.eye(order + 1)).prod(axis=2)
    else:
        weights = np.array([(-1.0) ** k * comb(order, k) for k in range(order + 1)])
    weights = weights / np.linalg.norm(weights, axis=-1, keepdims=True)
    values = y[np.arange(len(points))[:, None] + np.arange(order + 1)]
    return abs((weights * values).sum(axis=1)) ** 2, (abs(weights * values) ** 2).sum(axis=1)


def from_differences(record: Record, turn: float) -> Noise:
    """Return an upper estimate of the noise, relative plus absolute, with no model of f.

    High differences remove a smooth function and keep the noise. So the quietest stretch of
    samples bounds the absolute noise, and likewise the relative noise. `turn` is the turn of
    the phase in a step, which is taken out first.
    """
    z, size, span = record.z, abs(record.y), min(STRETCH, record.y.size // 2)
    y = record.y * np.exp(-1j * turn * z) if abs(turn) > NEGLIGIBLE_TURN else record.y
    absolute = relative = np.inf
    window = np.ones(span) / span
    for order in range(2, min(HIGHEST_DIFFERENCE, y.size - span) + 1, 2):
        power, level = _differences(z, y, order)
        absolute = min(absolute, np.convolve(power, window, "valid").min())
        relative = min(relative, np.convolve(power / (level + TINY**2), window, "valid").min())
    # One sample's own size is partly its noise, so the size is taken from its neighbours too.
    size = np.convolve(np.pad(size, 1, "edge"), np.ones(3) / 3, "valid")
    if sqrt(absolute) < SAME_LEVEL * sqrt(relative) * size.min():  # the relative part explains it
        absolute = 0
    return Noise(QUIET_BIAS * np.hypot(sqrt(absolute), sqrt(relative) * size))


def by_place(record: Record, turn: float, order: int) -> NDArray:
    """Return the noise around each sample, as differences of that even order show it."""
    from scipy.ndimage import median_filter

    power = _differences(record.z, record.y * np.exp(-1j * turn * record.z), order)[0]
    typical = MEDIAN_POWER_REAL if record.real else MEDIAN_POWER_COMPLEX
    power = median_filter(power, AROUND, mode="nearest") / typical
    return np.sqrt(np.pad(power, order // 2, "edge"))


def from_residuals(size: NDArray, residual: NDArray, freedom: NDArray, least: NDArray) -> NDArray:
    """Return the likeliest sigma among relative, absolute, their mixtures and a power between.

    `size` is that of the fitted function, `freedom` the share of each sample's noise that the
    fit leaves in its residual, and `least` the floor.
    """
    size = np.maximum(size, least)
    knees = np.geomspace(size.min() / 3, 10 * size.max(), 24)[:, None]
    shapes = np.vstack([least, size, np.ones(size.size), np.sqrt(size), np.hypot(size, knees)])
    levels = np.sqrt((abs(residual / shapes) ** 2).sum(axis=1) / freedom.sum())
    levels[0] = 1
    options = np.maximum(levels[:, None] * shapes, least)
    cost = 2 * np.log(options) @ freedom + (abs(residual / options) ** 2).sum(axis=1)
    cost[0] -= STATED_BONUS
    cost[3:] += MIXTURE_COST
    return options[cost.argmin()]
