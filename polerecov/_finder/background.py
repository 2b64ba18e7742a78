"""The part of f that is analytic in Re z > 0: an envelope times a Gaussian random function."""

from functools import lru_cache
from math import factorial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Kernel = tuple[float, float]
# (power, shift): the random function is analytic in the sector |arg(z + shift)| < pi / 2 power.
# The first four cover the half-plane. The rest do not: they stand for singularities that are too
# far from the axis to be told apart.
KERNELS = ((0.25, 2.0), (0.5, 4.0), (0.5, 0.5), (1.0, 0.0), (2.5, 4.0), (6.0, 12.0), (12.0, 20.0))
NO_BACKGROUND = (0.0, 0.0)
_STRENGTHS = 10.0 ** np.arange(-4, 44, 0.5)


class Envelope(NamedTuple):
    """exp(level - rate u^stretch) u^-power with u = z + shift: no zero or pole in Re z > 0."""

    level: float
    power: float
    rate: float
    stretch: float
    shift: float

    def __call__(self, z: NDArray) -> NDArray:
        u = z + self.shift
        return np.exp(self.level - self.power * np.log(u) - self.rate * u**self.stretch)

    def taylor(self, z: complex, count: int) -> NDArray:
        """Return the first `count` Taylor coefficients at z."""
        u, k = z + self.shift, np.arange(1, count)
        binomial = np.cumprod((self.stretch + 1 - k) / k)
        slope = (self.power * (-1.0) ** k - self.rate * u**self.stretch * k * binomial) / u**k
        series = [self(np.array(z))]
        for n in k:  # E' = E (log E)', and `slope` is the series of (log E)'
            series.append(slope[:n] @ series[::-1] / n)
        return np.array(series)


def blaschke_factors(z: NDArray, poles: NDArray) -> NDArray:
    """Return factors[point, pole] that cancel the poles and have modulus 1 on Re z = 0."""
    return (z[:, None] - poles) / (z[:, None] + poles.conj())


def fit_envelopes(y: NDArray, sigma: NDArray, poles: NDArray) -> list[Envelope]:
    """Fit the size of the samples above the noise, with the peaks of nearby `poles` taken out.

    Where both a power and an exponential will do, both come back, the power first.
    """
    z = np.arange(y.size) + 0.5
    poles = poles[(poles.real > 0) & (poles.real < y.size) & (abs(poles.imag) < 3 + poles.real / 3)]
    flat = abs(y) * abs(blaschke_factors(z, poles)).prod(axis=1)
    clear = np.clip(abs(y) / sigma / 3 - 0.5, 1e-6, 1)
    stretches, shifts = (
        grid.ravel() for grid in np.meshgrid([1, 0.75, 0.5], [0.5, 1.5, 3, 5, 8, 13])
    )
    u = z + shifts[:, None]
    columns = 1, -np.log(u), -(u ** stretches[:, None]), np.log(np.maximum(flat, sigma * 1e-3))
    design = np.stack(np.broadcast_arrays(*columns), axis=-1) * (clear / np.sqrt(z + 2))[:, None]
    r = np.asarray(np.linalg.qr(design, mode="r"))
    # An exponential must fit clearly better than a power, and a stretched one better still.
    with_rate = abs(r[:, 3, 3]) * np.where(stretches < 1, 1.5, 1)
    without, best = np.hypot(r[:, 2, 3], r[:, 3, 3]), with_rate.argmin()
    rate = r[best, 2, 3] / r[best, 2, 2]
    fall = abs(rate) * z[clear > 0.5].max(initial=1) ** stretches[best]
    choices = [(best, rate)] if fall > 2 and with_rate[best] < without.min() / 1.5 else []
    if not choices or without.min() < abs(r[0, 0, 0]):  # a power is within a factor e
        choices.insert(0, (without.argmin(), 0.0))
    envelopes = []
    for j, rate in choices:
        level, power = np.linalg.solve(r[j, :2, :2], r[j, :2, 3] - rate * r[j, :2, 2])
        envelopes.append(Envelope(level, power, rate, stretches[j], shifts[j]))
    return envelopes


@lru_cache(maxsize=16)
def _features(count: int, power: float, shift: float) -> tuple[NDArray, NDArray]:
    """Return functions whose sum with white coefficients has covariance 2 sqrt(st) / (s + t).

    That is the Szego kernel of Re s > 0, with s = (z + shift)^power. Its pivoted Cholesky
    factor is known in closed form, so even the smallest columns have full precision. Some
    powers of z are added, to absorb a small error in the envelope's rate. The result is
    compressed to orthogonal columns, whose norms come second.
    """
    if not power:
        return np.zeros((count, 1)), np.ones(1)
    z = np.arange(count) + 0.5
    s = (z + shift) ** power
    columns = [3 * (z / count) ** k / factorial(k) for k in range(18)]
    blaschke = np.ones(count)
    while abs(blaschke).max() > 1e-17:
        pivot = s[abs(blaschke).argmax()]
        columns.append(blaschke * 2 * np.sqrt(s * pivot) / (s + pivot))
        blaschke = blaschke * (s - pivot) / (s + pivot)
    u, sizes, _ = np.linalg.svd(np.transpose(columns), full_matrices=False)
    return u * sizes, sizes


class Background:
    """One kernel, in units of the noise: the covariance is I + strength U S^2 U^T."""

    def __init__(self, scale: NDArray, kernel: Kernel) -> None:
        self.kernel = kernel
        features, sizes = _features(scale.size, *kernel)
        features = features[:, sizes * max(scale.max(), 1) > 1e-4]
        u, s, _ = np.linalg.svd(features * (scale / scale.max())[:, None], full_matrices=False)
        self.u, self._ut = u.astype(complex), u.T.astype(complex)
        self.kept = 1 / (1 + _STRENGTHS[:, None] * s**2)
        # To leave the half-plane class costs as much as a pole does.
        self.log_det = -np.log(self.kept).sum(axis=1) + 10 * (kernel[0] > 1)
        self._removed = 1 - np.sqrt(self.kept)
        # The strength at which the background is as large as the envelope.
        self.expected = min(int(np.searchsorted(_STRENGTHS, scale.max() ** 2)), _STRENGTHS.size - 1)

    def whiten(self, columns: NDArray, strength: int) -> NDArray:
        """Multiply by the inverse square root of the covariance."""
        return columns - self.u @ (self._removed[strength, :, None] * (self._ut @ columns))

    def misfits(self, residual: NDArray) -> NDArray:
        """Return the squared norm of the whitened residual, for every strength."""
        inside = self._ut @ residual
        outside = residual - self.u @ inside
        return np.vdot(outside, outside).real + self.kept @ abs(inside) ** 2
