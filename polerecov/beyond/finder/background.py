"""The part of f that has no pole in Re z > 0, as a Gaussian random function."""

from functools import lru_cache
from math import factorial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .noise import Noise


class Kernel(NamedTuple):
    """Random functions that are analytic in the sector |arg(z + shift)| < pi / (2 power)."""

    power: float
    shift: float

    @property
    def rough(self) -> bool:
        """Whether the sector leaves out part of the half-plane, where singularities may hide."""
        return self.power > 1

    def margin(self, pole: complex) -> float:
        """Return the distance from a pole to the edge of the region that the fit accounts for."""
        if not self.rough:
            return pole.real
        angle = np.pi / 2 / self.power - abs(np.angle(pole + self.shift))
        return min(pole.real, abs(pole + self.shift) * np.sin(angle))


TREND = Kernel(0, 0)  # a line, with ever weaker bends: the baseline of a narrow scan
SMOOTH = Kernel(0.5, 0.5)  # analytic in the whole plane, but for the negative axis
ROUGH = Kernel(6, 12)  # analytic only within 15 degrees of the axis
# To leave part of the half-plane unexplained costs as much evidence as a pole does.
ROUGH_COST = 10
# The background's variance in units of the noise's: from hidden in it, to 22 digits above it.
STRENGTHS = 10.0 ** np.arange(-4, 44, 0.5)
# Each power of the trend is this much smaller than the last: a baseline bends little.
TREND_DECAY = 0.2
POWERS = 18  # 1/18! is below rounding error
INVISIBLE = 1e-4  # a feature this far below the noise changes nothing


@lru_cache(maxsize=8)
def _features(points: bytes, kernel: Kernel) -> tuple[NDArray, NDArray]:
    """Return functions whose sum with white coefficients has covariance 2 sqrt(st) / (s + t).

    That is the Szego kernel of Re s > 0, with s = (z + shift)^power. Its pivoted Cholesky
    factor is known in closed form, so even the smallest columns have full precision. Some
    powers of z are added, to absorb a small error in the envelope's rate. The result is
    compressed to orthogonal columns, whose norms come second.
    """
    z = np.frombuffer(points)
    t = z / (z[-1] + z[0])
    if kernel == TREND:
        columns = [(TREND_DECAY * (2 * t - 1)) ** k / factorial(k) for k in range(POWERS)]
    else:
        columns = [3 * t**k / factorial(k) for k in range(POWERS)]
        s, blaschke = (z + kernel.shift) ** kernel.power, np.ones(z.size)
        while abs(blaschke).max() > np.finfo(float).epsneg / 10:
            pivot = s[abs(blaschke).argmax()]
            columns.append(blaschke * 2 * np.sqrt(s * pivot) / (s + pivot))
            blaschke = blaschke * (s - pivot) / (s + pivot)
    u, sizes, _ = np.linalg.svd(np.transpose(columns), full_matrices=False)
    return u * sizes, sizes


def _product(matrix: NDArray, columns: NDArray) -> NDArray:
    """Multiply complex columns by a matrix, without making a complex copy of a real one."""
    if matrix.dtype.kind == "c":
        return matrix @ columns
    return (matrix @ np.ascontiguousarray(columns).view(float)).view(complex)


class Background:
    """One kernel under the envelope `scale`, in units of the noise.

    Noise and background together have the covariance I + strength U S^2 U^H.
    """

    def __init__(self, z: NDArray, scale: NDArray, noise: Noise, kernel: Kernel) -> None:
        self.kernel, self.noise, top = kernel, noise, abs(scale).max()
        features, sizes = _features(z.tobytes(), kernel)
        features = features[:, sizes * max(top, 1) > INVISIBLE] * (scale / top)[:, None]
        self.u, s, _ = np.linalg.svd(noise.decorrelate(features), full_matrices=False)
        self._adjoint = self.u.conj().T
        self.kept = 1 / (1 + STRENGTHS[:, None] * s**2)
        self.log_det = -np.log(self.kept).sum(axis=1) + (ROUGH_COST if kernel.rough else 0)
        self._removed = 1 - np.sqrt(self.kept)
        # The strength at which the background is as large as the envelope.
        self.expected = min(int(np.searchsorted(STRENGTHS, top**2)), STRENGTHS.size - 1)

    def shrink(self, columns: NDArray, strength: int) -> NDArray:
        """Multiply decorrelated columns by the inverse square root of the covariance."""
        inside = self._removed[strength, :, None] * _product(self._adjoint, columns)
        return columns - _product(self.u, inside)

    def whiten(self, columns: NDArray, strength: int) -> NDArray:
        """Return columns in which noise and background together are white noise."""
        return self.shrink(self.noise.decorrelate(columns), strength)

    def misfits(self, residual: NDArray) -> NDArray:
        """Return the squared norm of the whitened residual, for every strength."""
        fresh = self.noise.decorrelate(residual[:, None])
        inside = _product(self._adjoint, fresh)
        outside = fresh - _product(self.u, inside)
        return np.vdot(outside, outside).real + self.kept @ abs(inside[:, 0]) ** 2
