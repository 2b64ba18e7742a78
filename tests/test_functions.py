from fractions import Fraction

import numpy as np
import pytest

import polerecov as pr


def test_samples_are_correctly_rounded():
    exact = [float(1000 / (Fraction(2 * N + 1, 2) + 5) ** 5) for N in range(61)]
    assert pr.f1().samples().tolist() == exact


@pytest.mark.parametrize("f", [pr.f2(), pr.f3(), pr.f4(), pr.f5(), pr.f2(pole=3 - 2j, q=1.5)])
def test_listed_poles_and_residues_match_a_contour_integral(f):
    ring = 0.1 * np.exp(2j * np.pi * np.arange(32) / 32)
    for pole, residue in zip(f.poles[:5], f.residues, strict=False):
        values = f(pole + ring) * ring
        assert values.mean() == pytest.approx(residue, rel=1e-10)
        assert abs((values * ring).mean()) < 1e-10 * abs(residue)


def test_f3_keeps_its_digits_beside_the_pole():
    f, u = pr.f3(pole=9.5 + 1e-9j), -1e-9j
    assert f(9.5) == pytest.approx(3 / u / 14.5**2, rel=1e-14)


def test_noise_is_bounded_relative_and_seeded():
    samples = pr.f5().samples(500)
    nu = pr.add_noise(samples, 0.01, seed=3) / samples - 1
    assert 0.0098 < abs(nu).max() <= 0.01
    assert nu.real.std() == pytest.approx(0.01 / 3**0.5, rel=0.1)
    assert np.array_equal(pr.add_noise(samples, 0.01, seed=3), pr.add_noise(samples, 0.01, seed=3))
    assert not np.array_equal(pr.add_noise(samples, 0.01), pr.add_noise(samples, 0.01, seed=3))


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: pr.f2(pole=6.5).samples(), "is a pole"),
        (lambda: pr.f1(shift=-1), "shift"),
        (lambda: pr.f1().samples(2.5), "N0"),
        (lambda: pr.add_noise([1, 2], -1), "negative"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
