"""Checks on an estimate: each sample rebuilt from the others, and f between the samples."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks
from .basis import MAX_DEGREE, q_integral
from .expansion import checked_pole, coefficients


class Truncation(NamedTuple):
    """The truncation `m` with the least error, that `delta`, and the `curve` of delta by m."""

    m: int
    delta: float
    curve: NDArray


def _real_if_due(values: NDArray, f: NDArray, z_p: complex, R_p: complex) -> NDArray:
    """Drop the imaginary part, which is then rounding, if the samples and the pole are real."""
    complex_pole = R_p != 0 and (z_p.imag != 0 or R_p.imag != 0)
    return values if np.iscomplexobj(f) or complex_pole else values.real


def _reconstructions(
    f: NDArray, m: int, location: complex | None, residue: complex | None
) -> NDArray:
    """Return Eq. 86 for every truncation up to m, indexed [truncation, k]."""
    m = _checks.integer(m, "the truncation", 0, MAX_DEGREE)
    z_p, R_p = checked_pole(location, residue)
    k = np.arange(f.size)
    sign = 1 - 2 * (k % 2)
    terms = coefficients(f, m, k=k, location=location, residue=residue).T
    integral = np.cumsum(terms * q_integral(np.arange(m + 1), k + 0.5), axis=0)
    others = np.sum(sign * f) - sign * f
    from_the_pole = np.pi * R_p / np.cos(np.pi * z_p)
    return _real_if_due(-sign * (others - from_the_pole + integral), f, z_p, R_p)


def reconstruct(
    samples: ArrayLike, m: int, *, location: complex | None = None, residue: complex | None = None
) -> NDArray:
    """Rebuild each sample from all the others, with the expansion cut off after n = m.

    This is Eq. 90, or Eq. 86 when a pole's `location` and `residue` are given.

    Examples
    --------
    >>> from polerecov import f1
    >>> samples = f1().samples()
    >>> print(samples[:2].round(5), reconstruct(samples, 122)[:2].round(5))
    [0.19869 0.08619] [0.19863 0.08619]
    """
    return _reconstructions(_checks.samples(samples), m, location, residue)[-1]


def _delta(f: NDArray, rebuilt: NDArray) -> NDArray:
    if not f.all():
        raise ValueError(f"delta is a relative error, but samples[{np.argmin(f != 0)}] is zero")
    return np.hypot.reduce(abs((f - rebuilt) / f), axis=-1) / np.sqrt(f.size)


def reconstruction_error(samples: ArrayLike, reconstructed: ArrayLike) -> float:
    """Return delta, the root-mean-square relative difference (Eq. 89).

    Examples
    --------
    >>> reconstruction_error([2.0], [2.5])
    0.25
    """
    f, rebuilt = _checks.samples(samples, fewest=1), _checks.numbers(reconstructed, "reconstructed")
    if rebuilt.shape != f.shape:
        raise ValueError(f"reconstructed has shape {rebuilt.shape}, but samples have {f.shape}")
    return float(_delta(f, rebuilt))


def best_truncation(
    samples: ArrayLike,
    m_max: int = 300,
    *,
    count: int | None = None,
    location: complex | None = None,
    residue: complex | None = None,
) -> Truncation:
    """Return the truncation m_t <= m_max for which `reconstruct` has the least delta.

    Delta covers all samples, as in Eq. 89, or only the first `count`. Every sample takes
    part in the reconstruction either way.

    Examples
    --------
    >>> from polerecov import f1
    >>> print(f"{best_truncation(f1().samples(), count=20).delta:.1e}")
    1.4e-04
    """
    f = _checks.samples(samples)
    count = f.size if count is None else _checks.integer(count, "count", 1, f.size)
    curve = _delta(f[:count], _reconstructions(f, m_max, location, residue)[:, :count])
    return Truncation(int(curve.argmin()), float(curve.min()), curve)


def interpolate(
    samples: ArrayLike,
    z: ArrayLike,
    m: int,
    *,
    location: complex | None = None,
    residue: complex | None = None,
) -> NDArray:
    """Return f at real points z > 0 (the paper's x + 1/2), cut off after n = m.

    This is Eq. 4, or Eq. 92 when a pole's `location` and `residue` are given.

    Examples
    --------
    >>> from polerecov import f1
    >>> print(interpolate(f1().samples(), 5.0, 100).round(6))
    0.01
    """
    f, points = _checks.samples(samples), _checks.numbers(z, "z", real=True)
    m = _checks.integer(m, "the truncation", 0, MAX_DEGREE)
    z_p, R_p = checked_pole(location, residue)
    if np.any(points == z_p):
        raise ValueError(f"z = {z_p.real:g} is the pole itself")
    terms = coefficients(f, m, location=location, residue=residue)
    integral = np.tensordot(terms, q_integral(np.arange(m + 1), points), axes=1)
    x = points - 0.5
    from_the_samples = np.sinc(x[..., None] - np.arange(f.size)) @ f
    from_the_pole = R_p / (np.cos(np.pi * z_p) * (points - z_p))
    values = from_the_samples - np.sin(np.pi * x) * (from_the_pole + integral / np.pi)
    return _real_if_due(values, f, z_p, R_p)
