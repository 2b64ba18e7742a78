"""`find_poles` measures the noise, and weights the samples by it."""

import numpy as np
import pytest
from finding import F2, assert_finds, find
from scipy.signal import lfilter

import polerecov as pr
from support.beyond import methods, physics
from support.beyond.cases import CASES


@pytest.mark.parametrize("level", [1e-8, 1e-4, 1e-2])
def test_absolute_noise_is_measured(level):
    found = find(F2.samples() + np.random.default_rng(0).normal(0, level, 61))
    assert_finds(found, F2.poles, level)
    assert found.noise == pytest.approx(level, rel=0.4)


def test_relative_noise_is_measured():
    found = pr.find_poles(pr.add_noise(F2.samples(), 1e-4))
    assert found.noise / abs(F2.samples()) == pytest.approx(1e-4 / 3**0.5, rel=0.3)


def test_given_noise_is_used_unless_the_samples_contradict_it():
    rng = np.random.default_rng(0)
    levels = 10 ** rng.uniform(-7, -3, 61)
    found = find(F2.samples() + rng.normal(0, levels), noise=levels)
    assert_finds(found, F2.poles, 1e-5)
    assert np.array_equal(found.noise, levels)
    found = find(F2.samples() + rng.normal(0, 1e-4, 61), noise=1e-9)
    assert_finds(found, F2.poles, 1e-4)
    assert found.noise.min() > 5e-5


@pytest.mark.parametrize("decimals", [3, 6, 9])
def test_rounded_samples_with_a_tail_of_zeros(decimals):
    assert_finds(find(CASES["exp"].samples().round(decimals)), [6.3 + 0.7j], 0.03)


def test_correlated_noise_is_measured_and_widens_the_errors():
    rng = np.random.default_rng(0)
    scans = [physics.scan(rng, 1e-3, 1, correlation=0.8) for _ in range(12)]
    results = [pr.find_poles(scan.values, x=scan.x) for scan in scans]
    scores = [
        abs(r.poles[0] - s.pole) / r.pole_errors[0] for r, s in zip(results, scans, strict=True)
    ]
    assert np.median([found.correlation for found in results]) == pytest.approx(0.8, abs=0.11)
    assert max(scores) < 3 and np.median(scores) > 1 / 5


@pytest.mark.parametrize("kind", ["modulus", "phase", "real part"])
def test_noise_with_a_direction_is_used_and_still_covered(kind):
    clean, rng, misses, scores = CASES["cut"].samples(), np.random.default_rng(0), [], []
    along = {"modulus": clean, "phase": 1j * clean, "real part": abs(clean)}[kind]
    for _ in range(12):
        loud, other = 1e-5 * rng.normal(size=(2, 61))
        found, round_ = (pr.find_poles(clean + along * (loud + 1j * k * other)) for k in (0, 1))
        misses.append([abs(each.poles[0] - (7.3 + 1.1j)) for each in (found, round_)])
        scores.append(misses[-1][0] / found.pole_errors[0])
    assert np.divide(*np.median(misses, axis=0)) < 0.5 and max(scores) < 2.5


def test_a_broad_resonance_under_correlated_noise_is_nearly_always_listed():
    x, pole, rng, listed = np.arange(101.0), 30 + 36j, np.random.default_rng(0), []
    for _ in range(16):
        drift = lfilter([1], [1, -0.9], 0.01 * rng.normal(size=202).view(complex))
        found = pr.find_poles(-0.9 * (x - pole.real - 3j) / (x - pole) + drift, x=x)
        assert found.verdict != "analytic"
        listed.append(methods.miss(methods.proposed(found), pole) < pole.imag / 3)
    assert np.mean(listed) >= 0.9
