"""The pole finders that the comparison sets side by side. Each returns the poles it reports."""

import warnings

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigvals

import polerecov as pr

STEPS = 20  # of Gauss-Newton; they end earlier once the misfit stops falling
TILT = 0.5  # radians for each l


def paper(samples: NDArray, band: float = 1e-5) -> NDArray:
    """Return the paper's estimate, from the narrowest band that gives one, or nothing."""
    try:
        return np.array([pr.estimate_pole(samples, band=band, widen=True).location])
    except pr.NoConvergenceError:
        return np.zeros(0, complex)


def several(samples: NDArray, *, must_pass: bool = False) -> NDArray:
    """Return the poles of `estimate_poles`. With `must_pass`, an answer that fails has none."""
    try:
        found = pr.estimate_poles(samples)
    except pr.NoConvergenceError:
        return np.zeros(0, complex)
    return found.poles if found.passed or not must_pass else np.zeros(0, complex)


def _aaa(x: NDArray, values: NDArray, rtol: float | None, most: int = 99) -> NDArray:
    from scipy.interpolate import AAA  # here, since the browser's SciPy is too old to have it

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return AAA(x, values, rtol=rtol, max_terms=most + 1).poles()


def aaa(samples: NDArray, rtol: float | None = None) -> NDArray:
    """Return every pole of SciPy's AAA approximant."""
    return _aaa(np.arange(samples.size) + 0.5, samples, rtol)


def tilted_aaa(s: NDArray, rtol: float) -> NDArray:
    """Return the poles in l of AAA on S exp(-i l / 2), which favours the upper half-plane."""
    ell = np.arange(s.size)
    return _aaa(ell, s * np.exp(-1j * TILT * ell), rtol, s.size // 2 - 1)


def refined_aaa(x: NDArray, values: NDArray, noise: NDArray | float, most: int = 99) -> NDArray:
    """Stop AAA at the noise or at `most` poles. Then move the poles by weighted least squares."""
    poles = _aaa(x, values, 3 * np.max(noise) / abs(values).max(), min(most, x.size // 2 - 1))
    weights = np.broadcast_to(1 / noise, x.shape)[:, None]

    def solved(columns: list[NDArray]) -> tuple[NDArray, float]:
        design = np.column_stack([*columns, np.ones(x.size), x - x.mean()]) * weights
        norms, right = np.linalg.norm(design, axis=0), values * weights[:, 0]
        solution = np.linalg.lstsq(design / norms, right)[0] / norms
        return solution, np.linalg.norm(design @ solution - right)

    residues, misfit = solved([1 / (x[:, None] - poles)])
    for _ in range(STEPS):
        inverse = 1 / (x[:, None] - poles)
        shift = solved([inverse, residues[:-2] * inverse**2])[0][poles.size : -2]
        for damping in (1, 0.25, 0.05):
            trial = solved([1 / (x[:, None] - poles - damping * shift)])
            if trial[1] < misfit * (1 - 1e-4):
                poles, (residues, misfit) = poles + damping * shift, trial
                break
        else:
            break
    return poles


def pade(samples: NDArray, degree: int = 8) -> NDArray:
    """Return the poles of the multipoint Pade fit through the first 2 degree + 1 samples."""
    degree = min(degree, (samples.size - 1) // 2)
    x, f = np.arange(2 * degree + 1) + 0.5, samples[: 2 * degree + 1]
    # In barycentric form on the even points, the weights are the null vector of a Loewner matrix.
    loewner = (f[1::2, None] - f[::2]) / (x[1::2, None] - x[::2])
    weights = np.linalg.svd(loewner)[2][-1].conj()
    arrow = np.diag(np.append(0, x[::2])).astype(complex)
    arrow[0, 1:], arrow[1:, 0] = weights, 1
    poles = eigvals(arrow, np.diag(np.arange(degree + 2) > 0))
    return poles[np.isfinite(poles)]


def miss(poles: NDArray, truth: complex) -> float:
    """Return the distance from the truth to the nearest of `poles`; infinite if there is none."""
    return float(abs(np.asarray(poles) - truth).min(initial=np.inf))


def proposed(found: pr.FoundPoles) -> NDArray:
    """Return the confirmed poles and the doubtful candidates together."""
    return np.append(found.poles, [each.location for each in found.doubtful])


def false_poles(found: pr.FoundPoles, truth: tuple[complex, ...]) -> int:
    """Count the confirmed poles that have no true one within five errors."""
    pairs = zip(found.poles, found.pole_errors, strict=True)
    return sum(miss(np.array(truth), pole) > 5 * error for pole, error in pairs)
