"""The standard deviation of each sample, estimated before a fit and again from its residuals."""

from math import comb, sqrt

import numpy as np
from numpy.typing import NDArray


def rounding_floor(y: NDArray, precision: float) -> NDArray:
    """Return the least noise that samples scaled to a maximum near 1 can be taken to have."""
    steps = np.diff(y)
    quantum = 0.0
    if np.count_nonzero(steps == 0) >= 2 and steps.any():
        # A record that stands still has been rounded, to no more than its least step.
        parts = abs(steps.view(float))
        quantum = parts[parts > 0].min()
    least = 0 if y.all() else 1e-16 * abs(y[y != 0]).min()
    return precision * abs(y) + max(0.3 * quantum, least, 1e-140)


def from_differences(y: NDArray) -> NDArray:
    """Return an upper estimate of the noise, relative plus absolute, with no model of f.

    High differences remove a smooth function and keep white noise. So the quietest
    stretch of samples bounds the absolute noise, and likewise the relative noise.
    """
    size, span = abs(y), min(8, y.size // 2)
    absolute = relative = np.inf
    difference, level, window = y, size**2, np.ones(span) / span
    for order in range(2, min(18, y.size - span + 1), 2):
        difference = np.diff(difference, 2)
        level = np.convolve(level, [1, 4, 1], "valid") / 6
        power = abs(difference) ** 2 / comb(2 * order, order)
        absolute = min(absolute, np.convolve(power, window, "valid").min())
        relative = min(relative, np.convolve(power / (level + 1e-300), window, "valid").min())
    if absolute < 9 * relative * size.min() ** 2:  # the relative part explains it
        absolute = 0
    return 2 * np.hypot(sqrt(absolute), sqrt(relative) * size)


def from_residuals(y: NDArray, residual: NDArray, freedom: NDArray, floor: NDArray) -> NDArray:
    """Return the likeliest noise among relative, absolute, their mixtures and powers between.

    `freedom` is the share of each sample's noise that the fit leaves in its residual.
    """
    size = np.maximum(abs(y - residual), floor)
    knees = np.geomspace(size.min() / 3, 10 * size.max(), 24)[:, None]
    shapes = np.vstack([floor, size, np.ones(y.size), np.sqrt(size), np.hypot(size, knees)])
    levels = np.sqrt((abs(residual / shapes) ** 2).sum(axis=1) / freedom.sum())
    levels[0] = 1
    options = np.maximum(levels[:, None] * shapes, floor)
    cost = 2 * np.log(options) @ freedom + (abs(residual / options) ** 2).sum(axis=1)
    # Keep the stated noise, or else a purely relative or absolute one, unless it is clearly worse.
    cost[0] -= 8
    cost[3:] += 4
    return options[cost.argmin()]
