"""Shorten a very long record by averaging neighbours, wherever that loses nothing."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .envelope import phase_turn
from .record import Record

LONGEST_UNBINNED = 10_001  # a usual length of a sweep; twice as many can take over 500 MB
BINS = 4_000
SMALLEST_BIN = 6  # fewer samples say too little about the noise in their bin
# A bin holds a narrow line if a smooth curve misses it by this many times its noise. Chance does
# not reach that. Such bins are kept whole, but no more than this many.
NARROW_LINE, MOST_WHOLE = 2.5, 300
NEIGHBOURS = 41  # the noise is the median over this many bins, of which a line spoils only a few
# Second differences of white noise have 6 times its power. A miss with under half of that is
# smooth, so it would not average out.
WHITE = 3
FAST_TURN = 1  # radians in a bin; the smooth curve follows a slower turn of the phase


def _bin_size(record: Record) -> int:
    return max(SMALLEST_BIN, -(-record.z.size // BINS))


def fast_turn(record: Record) -> float:
    """Return the phase's turn in a step if bins would blur it, as after a long cable, or else 0."""
    turn = phase_turn(record)
    return turn if abs(turn) * _bin_size(record) > FAST_TURN else 0.0


def binned(record: Record) -> tuple[Record, NDArray]:
    """Return the shorter record, and how many samples each of its own stands for."""
    from scipy.interpolate import make_interp_spline
    from scipy.ndimage import median_filter

    size = _bin_size(record)
    index = np.arange(record.z.size // size * size).reshape(-1, size)
    z, y, centre = record.z[index], record.y[index], index[:, size // 2]
    # A plain mean would flatten every peak. So only the misses of a smooth curve are averaged.
    knots, values = z.mean(axis=1), y.mean(axis=1)
    for _ in range(3):
        curve = make_interp_spline(knots, values, k=5)
        misses = y - curve(z)
        values = values + misses.mean(axis=1)
    power = median_filter(np.mean(abs(misses) ** 2, axis=1), NEIGHBOURS)
    rough = median_filter(np.mean(abs(np.diff(misses, 2)) ** 2, axis=1), NEIGHBOURS)
    excess = np.convolve(np.mean(abs(misses) ** 2, axis=1) / power, np.ones(3) / 3, "same")
    whole = excess > max(NARROW_LINE**2, np.sort(excess)[-MOST_WHOLE])
    averaged = (rough > WHITE * power) & ~whole

    means, counts = record.y.copy(), np.ones(record.z.size)
    means[centre[averaged]] = (curve(record.z[centre]) + misses.mean(axis=1))[averaged]
    counts[centre[averaged]] = size
    # Means are quieter than single samples, which the later stages learn from the stated noise.
    single = np.interp(record.z, knots, np.sqrt(rough / 6))
    stated = np.maximum(record.stated, single) / np.sqrt(counts)
    keep = np.union1d(centre, index[whole])
    return replace(record, y=means, stated=stated).part(keep), counts[keep]
