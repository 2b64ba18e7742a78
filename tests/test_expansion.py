from fractions import Fraction
from math import comb, factorial, pi, sqrt

import numpy as np
import pytest
from scipy.integrate import quad

import polerecov as pr


def exact_sums(samples, n):
    """Return both sums of one real part, in rational arithmetic."""
    terms = [
        (-1) ** N
        * Fraction(sum(comb(n, j) * comb(N, j) << j for j in range(N + 1)), factorial(N))
        * Fraction(value)
        for N, value in enumerate(samples)
    ]
    return sum(terms), sum(t * Fraction(2 * N + 1, 2) for N, t in enumerate(terms))


@pytest.mark.parametrize("f, N0", [(pr.f1(), 60), (pr.f2(), 60), (pr.f4(eta=1e-7), 250)])
@pytest.mark.parametrize("n", [0, 1, 50, 333, 600])
def test_sums_against_exact_arithmetic(f, N0, n):
    samples = f.samples(N0)
    (a, b), (c, d) = exact_sums(samples.real, n), exact_sums(samples.imag, n)
    plain, weighted = complex(a, c), complex(b, d)
    expected = 2 * sqrt(pi) * [1, -1j, -1, 1j][n % 4] * plain
    assert pr.coefficients(samples)[n] == pytest.approx(expected, rel=2e-15, abs=0)
    assert pr.location_curve(samples)[n] == pytest.approx(weighted / plain, rel=2e-15)


@pytest.mark.parametrize("seed", range(10))
def test_sums_of_random_samples_over_many_decades(seed):
    rng = np.random.default_rng(seed)
    samples = rng.normal(size=30) * 10.0 ** rng.uniform(-40, 40, 30)
    n = int(rng.integers(200))
    plain, weighted = exact_sums(samples, n)
    assert pr.location_curve(samples, 200)[n] == pytest.approx(float(weighted / plain), rel=2e-15)


@pytest.mark.parametrize("f", [pr.f1(), pr.f2()])
def test_coefficients_are_projections_on_the_basis(f):
    y = np.arange(-40, 40, 0.05)
    basis, values = pr.psi(np.arange(4), y).conj() * 0.05, f(1j * y)
    pole = dict(location=f.poles[0], residue=f.residues[0]) if f.poles.size else {}
    assert np.allclose(pr.coefficients(f.samples(), 3, **pole), basis @ values, rtol=1e-9)
    shifted = basis @ ((1j * y - 7.5) * values)
    assert np.allclose(pr.coefficients(f.samples(), 3, k=7, **pole), shifted, rtol=1e-9)


@pytest.mark.parametrize("f", [pr.f1(), pr.f2()])
@pytest.mark.parametrize("k", [0, 10])
def test_plateau_is_the_squared_norm(f, k):
    samples, pole = f.samples(), {}
    if f.poles.size:
        estimate = pr.estimate_pole(samples, band=1e-11)
        pole = dict(location=estimate.location, residue=estimate.residue)
    norm = quad(lambda y: abs((1j * y - k - 0.5) * f(1j * y)) ** 2, -np.inf, np.inf)[0]
    assert pr.analyticity_sum(samples, k=k, **pole)[120] == pytest.approx(norm, rel=0.01)


def test_location_curve_is_the_zero_of_the_regression_on_k():
    samples, k = pr.f2().samples(), np.arange(20)
    slope, intercept = np.polyfit(k, pr.coefficients(samples, 12, k=k)[:, 12], 1)
    assert pr.location_curve(samples)[12] == pytest.approx(0.5 - intercept / slope, rel=1e-12)


def test_half_a_pole_is_refused():
    with pytest.raises(ValueError, match="both location and residue"):
        pr.coefficients(pr.f2().samples(), location=6.2)
