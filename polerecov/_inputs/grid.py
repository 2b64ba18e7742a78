"""Recover an evenly spaced grid from sorted x values that may have been rounded."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray


def _complaint(x: NDArray, lines: list[int], index: int) -> ValueError:
    gaps = np.diff(x)
    usual = np.median(gaps)
    odd = int(abs(gaps - usual).argmax())
    ratio = gaps[odd] / usual
    if (
        ratio > 1.7
        and abs(ratio - round(ratio)) < 0.3
        and np.mean(abs(gaps / usual - 1) < 0.3) > 0.7
    ):
        return ValueError(
            f"line {lines[odd + 1]}: a row is missing at x = {x[odd] + usual:g}; "
            f"x goes from {x[odd]:g} to {x[odd + 1]:g}, and the step is {usual:g}"
        )
    return ValueError(
        f"line {lines[index]}: uneven spacing at x = {x[index]:.10g}, where the usual step is "
        f"{usual:g} (if that column is not x, say what it is with --columns)"
    )


def even_grid(x: NDArray, quantum: NDArray, lines: list[int]) -> tuple[float, float, float]:
    """Return start, step, and how far the grid may be off. Each x is rounded to its `quantum`."""
    if x.size < 2:
        raise ValueError("found only one sample")
    n, step = np.arange(x.size), (x[-1] - x[0]) / (x.size - 1)
    exact = 1e-9 * step + 1e-14 * abs(x).max()
    if abs(x - x[0] - step * n).max() <= exact:
        return x[0], step, 0.0
    weight = 1 / (quantum + exact)
    step, start = np.polyfit(n, x, 1, w=weight / weight.max())
    miss = abs(x - start - step * n)
    if np.any(miss > np.minimum(0.75 * quantum, 0.25 * step) + 10 * exact):
        raise _complaint(x, lines, int(miss.argmax()))
    # A grid such as 1/6, 1/2, 5/6, ... is told exactly by a few digits.
    simple_step = Fraction(step).limit_denominator(64)
    simple_start = simple_step / 2 * round(2 * start / step)
    for first in (simple_start, Fraction(start).limit_denominator(12)):
        if np.all(abs(x - float(first) - float(simple_step) * n) <= quantum / 2 + exact):
            return float(first), float(simple_step), 0.0
    return start, step, float(2 * np.sqrt(np.mean(miss**2) / x.size))
