"""The scatterers against closed forms and mpmath, and find_poles against the scatterers."""

import mpmath
import numpy as np
import pytest
from finding import find
from scipy.interpolate import AAA
from scipy.optimize import newton
from scipy.special import gamma

import polerecov as pr
from polerecov.beyond.finder import ensemble
from polerecov.beyond.finder.record import Record
from support.beyond import methods, physics, scattering, spheres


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


def test_the_pole_of_a_weak_yukawa_potential_is_listed():
    potential = scattering.yukawa(15)
    found = find(pr.partial_waves(scattering.s_matrix(potential, 1, np.arange(30)).round(5)))
    (pole,), _ = scattering.regge_poles(potential, 1, methods.proposed(found)[:1])
    assert pole.real > 0 and methods.miss(methods.proposed(found), pole) < 0.1


def riccati(function, ell, x):
    """Return sqrt(x) times a Bessel function of order l + 1/2, and its slope."""

    def wave(t):
        return mpmath.sqrt(t) * function(ell + 0.5, t)

    return wave(x), mpmath.diff(wave, x)


@pytest.mark.parametrize("ell", [0, 13, 9.3 + 2.1j])
@pytest.mark.parametrize(
    "scatterer, index, logarithmic_slope",
    [
        (spheres.hard(11), 1, lambda inside: 1e20),
        (spheres.well(11, 1.3 + 0.02j), 1.3 + 0.02j, lambda inside: (1.3 + 0.02j) * inside),
        (spheres.mie(11, 1.3), 1.3, lambda inside: inside / 1.3),
        (spheres.shell(11, -0.5), 1, lambda inside: inside - 0.5),
    ],
)
def test_spheres_against_mpmath(scatterer, index, logarithmic_slope, ell):
    value, slope = riccati(mpmath.besselj, ell, 11 * index)
    match = logarithmic_slope(slope / value)
    (out, d_out), (into, d_in) = (riccati(h, ell, 11) for h in (mpmath.hankel1, mpmath.hankel2))
    exact = complex(-(d_in - match * into) / (d_out - match * out))
    assert np.divide(*scatterer(np.array([ell + 0j]))) == pytest.approx(exact, rel=1e-10)


def test_the_scan_finds_a_pole_next_to_the_axis():
    potential = scattering.yukawa(70)
    poles, residues = scattering.scan(potential, 1.15, 5, 0.4)
    ring = 0.05 * np.exp(2j * np.pi * np.arange(32) / 32)
    integral = np.mean(scattering.s_matrix(potential, 1.15, poles[0] + ring) * ring)
    assert 0 < poles[0].imag < 0.15
    assert integral == pytest.approx(residues[0], rel=1e-5) and abs(integral) > 0.01


@pytest.mark.parametrize("kind", physics.KINDS[:5])
def test_spheres_through_a_file(kind):
    case = physics.waves(kind, np.random.default_rng(0))
    for decimals in (12, 8, 5):
        found = pr.find_poles(case.through_a_file(decimals))
        rival = methods.aaa(case.s.round(decimals), 10.0**-decimals) - 0.5
        best = min(case.poles, key=lambda pole: methods.miss(rival, pole))
        assert methods.miss(found.poles, best) < max(0.01, 2 * methods.miss(rival, best))
        assert methods.false_poles(found, case.poles) == 0


@pytest.mark.parametrize("draw", [16, 72, 97, 113, 162, 170])
def test_a_half_turn_between_two_waves_is_no_pole(draw):
    """Where S of these spheres changes sign in a step, interpolants put a pole near the axis."""
    case = physics.waves("mie", np.random.default_rng([55, draw]))
    found = find(case.through_a_file(12))
    assert found.poles.size and methods.false_poles(found, case.poles) == 0


def test_the_ensemble_raises_a_noise_that_the_fit_put_far_too_low():
    z, rng = np.arange(45) + 0.5, np.random.default_rng(0)
    samples = 1 / (z - 6 - 1j) + 1e-8 * rng.normal(size=90).view(complex) / np.sqrt(2)
    group = ensemble.build(Record(z, samples, np.zeros(45), 0.0), guess=np.full(45, 1e-10))
    assert 2e-9 < np.median(group.sigma) < 3e-8


def test_no_test_on_coarse_waves_can_catch_a_phantom_so_they_get_a_warning():
    potential, ell = scattering.yukawa(70), np.arange(30)
    s = scattering.s_matrix(potential, 1.15, ell).round(8)
    found = pr.find_poles(pr.partial_waves(s))
    phantom = min(methods.proposed(found), key=lambda pole: abs(pole - 3.8 - 0.4j))
    truth = scattering.scan(potential, 1.15, 5, 1)[0]
    assert methods.miss(truth, phantom) > 0.25
    assert bool(found.warnings) == (phantom in found.poles)
    # A real rational K gives an S = (1 + iK) / (1 - iK) that is unitary on the whole axis, as a
    # real potential's is. This one has the same waves, and the phantom is a true pole of it.
    k = AAA(ell, np.tan(np.angle(s) / 2), rtol=1e-9, clean_up=False)
    assert (1 + 1j * k(ell)) / (1 - 1j * k(ell)) == pytest.approx(s, abs=1e-7)
    assert abs(newton(lambda z: 1 - 1j * k(z), phantom) - phantom) < 0.02
    # S at half-integer l settles it, as the warning says.
    ell = np.arange(60) / 2
    s = scattering.s_matrix(potential, 1.15, ell).round(8)
    finer = pr.find_poles(pr.partial_waves(pr.Samples(s, 0, 0.5, np.full(60, 4e-9))))
    assert methods.miss(finer.poles, phantom) > 0.25
    assert finer.poles.size > 0 == methods.false_poles(finer, truth)
