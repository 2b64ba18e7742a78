"""Stage 1: the smooth factor E(z) that carries the size and the phase of the samples."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..poles import blaschke
from .record import Record

# The shapes that are tried for the size. The background absorbs what lies between them.
# Shifts beyond 13 are for finely sampled records, and count up to a quarter of their length.
SHIFTS = np.array([0.5, 1.5, 3, 5, 8, 13, 21, 34, 55, 90, 150, 250, 400, 700, 1200])
ALWAYS_TRIED = 13
STRETCHES = (1, 0.75, 0.5)
# A shape with more freedom must cut the misfit by this factor, or noise could have chosen it.
CLEARLY_BETTER = 1.5
# An exponential that falls by less than e^2 over the samples is as well a power.
LEAST_FALL = 2
# A baseline whose two ends differ by less than this factor may be taken as level.
LEVEL_WITHIN = 3
# A long record may hold many modes, and then its ends say little about its baseline.
LONG, LONG_LEVEL_WITHIN = 150, 1000
STRIDES_IN_RECORD = 8  # a stride fits this often into the record, so a pole spoils few of them
LEAST_DELAY = 2  # radians over the whole record; the background absorbs a smaller turn
# A pole under a line of this height and slope shows as a peak, which must not bend the envelope.
PEAK_HEIGHT, PEAK_SLOPE = 3, 1 / 3
# A sample's weight in the fit of the size rises between these multiples of its noise.
IN_NOISE, CLEAR = 1.5, 4.5
LEAST_WEIGHT, LEAST_SIZE = 1e-6, 1e-3  # they only keep the fit and its logarithms finite


class Envelope(NamedTuple):
    """exp(level - rate u^stretch + i turn z) u^-power, with u = z + shift.

    It has no zero and no pole in Re z > 0, so it moves no pole of the samples.
    """

    level: float
    power: float = 0.0
    rate: float = 0.0
    stretch: float = 1.0
    shift: float = 1.0
    turn: float = 0.0

    @property
    def flat(self) -> bool:
        """Whether the size is constant."""
        return not (self.power or self.rate)

    def __call__(self, z: NDArray) -> NDArray:
        u = z + self.shift
        # The power stays out of the exponential, where its rounding would be ten times as large.
        size = np.exp(self.level - self.rate * u**self.stretch) * u**-self.power
        return size * np.exp(1j * self.turn * z) if self.turn else size

    def taylor(self, z: complex, count: int) -> NDArray:
        """Return the first `count` Taylor coefficients at z."""
        u, k = z + self.shift, np.arange(1, count)
        binomial = np.cumprod((self.stretch + 1 - k) / k)
        slope = (self.power * (-1.0) ** k - self.rate * u**self.stretch * k * binomial) / u**k
        slope = slope + 1j * self.turn * (k == 1)
        series = [self(np.array(z))]
        for n in k:  # E' = E (log E)', and `slope` is the series of (log E)'
            series.append(slope[:n] @ series[::-1] / n)
        return np.array(series)


def phase_turn(record: Record) -> float:
    """Return the radians by which the phase turns in a step, as a delay in a cable makes it.

    A median ignores the few steps in which a pole turns it. Longer strides then sharpen the
    estimate, since they see more turn for the same noise.
    """
    z, y, turn, stride = record.z, record.y, record.turn, 1
    while not record.real and stride <= z.size // STRIDES_IN_RECORD:
        level = y * np.exp(-1j * turn * z)
        angles = np.angle(level[stride:] * level[:-stride].conj())
        lengths = z[stride:] - z[:-stride]  # as weights, so that dense points count no more
        turn += np.quantile(angles / lengths, 0.5, weights=lengths, method="inverted_cdf")
        stride *= 4
    return float(turn)


def _decaying(record: Record, sigma: NDArray, poles: NDArray) -> list[Envelope]:
    """Fit the size of the samples by a power, an exponential, or both if both will do."""
    z, size = record.z, abs(record.y)
    peaks = (
        (poles.real > 0)
        & (poles.real < record.end)
        & (abs(poles.imag) < PEAK_HEIGHT + PEAK_SLOPE * poles.real)
    )
    smooth = size * abs(blaschke(z, poles[peaks], np.ones(peaks.sum(), int)))
    clear = np.clip((size / sigma - IN_NOISE) / (CLEAR - IN_NOISE), LEAST_WEIGHT, 1)
    tried = SHIFTS[max(ALWAYS_TRIED, record.end / 4) >= SHIFTS]
    stretches, shifts = (grid.ravel() for grid in np.meshgrid(STRETCHES, tried))
    u = z + shifts[:, None]
    columns = (
        1,
        -np.log(u),
        -(u ** stretches[:, None]),
        np.log(np.maximum(smooth, sigma * LEAST_SIZE)),
    )
    design = np.stack(np.broadcast_arrays(*columns), axis=-1) * (clear / np.sqrt(z + 2))[:, None]
    r = np.asarray(np.linalg.qr(design, mode="r"))
    with_rate = abs(r[:, 3, 3]) * np.where(stretches < 1, CLEARLY_BETTER, 1)
    without, best = np.hypot(r[:, 2, 3], r[:, 3, 3]), with_rate.argmin()
    rate = r[best, 2, 3] / r[best, 2, 2]
    fall = abs(rate) * z[clear > 0.5].max(initial=1) ** stretches[best]
    exponential = fall > LEAST_FALL and with_rate[best] * CLEARLY_BETTER < without.min()
    choices = [(best, rate)] if exponential else []
    if not exponential or without.min() < abs(r[0, 0, 0]):  # a power is within a factor e
        choices.insert(0, (without.argmin(), 0.0))
    envelopes = []
    for j, rate in choices:
        level, power = np.linalg.solve(r[j, :2, :2], r[j, :2, 3] - rate * r[j, :2, 2])
        envelopes.append(Envelope(level, power, rate, stretches[j], shifts[j]))
    return envelopes


def envelopes(record: Record, turn: float, sigma: NDArray, poles: NDArray) -> list[Envelope]:
    """Return the envelopes that may suit samples of noise `sigma`, the likeliest first."""
    options = _decaying(record, sigma, poles)
    if abs(turn) * record.end > LEAST_DELAY:
        options = [each._replace(turn=turn) for each in options] + options[:1]
    size, eighth = abs(record.y), record.y.size // 8
    first, last = size[:eighth].mean(), size[-eighth:].mean()
    within = LEVEL_WITHIN if record.z.size < LONG else LONG_LEVEL_WITHIN
    if max(first, last) < within * min(first, last):
        turns = [turn, 0.0] if turn else [turn]  # resonances turn the phase too, with no delay
        options = [Envelope(np.log(first * last) / 2, turn=each) for each in turns] + options
    return options
