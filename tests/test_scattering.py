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
