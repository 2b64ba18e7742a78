"""The radial solver against closed forms, and find_poles against the solver."""

import numpy as np
import pytest
from scipy.special import gamma

import polerecov as pr
from support import methods, scattering


def test_no_potential_scatters_nothing():
    assert scattering.s_matrix(lambda r: 0, 1.5, [0, 7, 2.3 + 1.1j]) == pytest.approx(1, abs=1e-8)


def test_s_wave_of_the_hulthen_potential():
    g, k = 3.0, 1.2
    root = np.sqrt(g - k**2)
    jost = gamma(1 - 2j * k) / (gamma(1 - 1j * k + root) * gamma(1 - 1j * k - root))
    s = scattering.s_matrix(lambda r: -g / np.expm1(r), k, [0])
    assert s == pytest.approx(jost.conjugate() / jost, abs=1e-8)


def test_a_pole_and_its_residue_against_a_contour_integral():
    potential = scattering.yukawa(30)
    (pole,), (residue,) = scattering.regge_poles(potential, 2, [3 + 0.8j])
    ring = 0.1 * np.exp(2j * np.pi * np.arange(16) / 16)
    values = scattering.s_matrix(potential, 2, pole + ring) * ring
    assert values.mean() == pytest.approx(residue, rel=1e-6)
    assert abs((values * ring).mean()) < 1e-6


@pytest.mark.parametrize(
    "potential, k, decimals, within",
    [
        (scattering.yukawa(30), 2, 15, 5e-3),
        (scattering.woods_saxon(78, 40, 10), scattering.wave_number(78, 49.35), 8, 1e-3),
        (scattering.woods_saxon(78, 40, 10), scattering.wave_number(78, 100), 8, 1e-3),
        (scattering.woods_saxon(40, 45, 5), scattering.wave_number(40, 30), 8, 1e-3),
    ],
)
def test_confirmed_regge_poles_are_true(potential, k, decimals, within):
    found = pr.find_poles(
        scattering.s_matrix(potential, k, np.arange(45)).round(decimals) - 1, start=0
    )
    poles, residues = scattering.regge_poles(potential, k, found.poles)
    assert methods.miss(found.poles, poles[0]) < within
    assert np.all(abs(found.poles - poles) < 3 * found.pole_errors)
    assert np.all(abs(found.residues - residues) < 3 * found.residue_errors)


@pytest.mark.parametrize(
    "g, k, count, decimals, guess",
    [
        (20, 4, 61, 12, 1.4 + 2.3j),  # a fit nearly as good has a double pole elsewhere
        (20, 3, 30, 10, 2 + 1.7j),
        (30, 2, 25, 11, 3 + 0.8j),  # the fit takes every pole that so few samples allow
        (30, 2.5, 30, 15, 3 + 1.2j),
        (38, 1.7, 28, 15, 3.4 + 0.4j),
    ],
)
def test_a_crowded_pole_is_doubted_or_covered(g, k, count, decimals, guess):
    potential = scattering.yukawa(g)
    samples = scattering.s_matrix(potential, k, np.arange(61))[:count].round(decimals) - 1
    found = pr.find_poles(samples, start=0)
    (pole,), _ = scattering.regge_poles(potential, k, [guess])
    doubted = any(abs(each.location - pole) < 0.1 for each in found.doubtful)
    covered = np.any(abs(found.poles - pole) < 3 * found.pole_errors)
    assert doubted or covered
