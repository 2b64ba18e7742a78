"""`find_poles` finds the poles that are there, with their orders, residues and errors."""

import mpmath
import numpy as np
import pytest
from benchmarks import kinds, short
from benchmarks.kinds import KINDS
from finding import F2, X, assert_finds, find, names, nudged
from scipy.special import j0, jn_zeros

import polerecov as pr
from support.beyond import methods, physics
from support.beyond.cases import CASES, with_poles


def test_the_last_bits_cost_a_pole_on_an_exponential_no_digits():
    case, rng = CASES["exp"], np.random.default_rng(0)
    for _ in range(12):
        found = pr.find_poles(nudged(case.samples(), rng))
        assert found.poles == pytest.approx(case.poles, abs=1e-12)


@pytest.mark.parametrize("name", names("single"))
@pytest.mark.parametrize("eps, within", [(0, 1e-9), (1e-8, 1e-5), (1e-4, 2e-2)])
def test_a_single_pole(name, eps, within):
    case = CASES[name]
    found = find(pr.add_noise(case.samples(), eps))
    index = abs(found.poles - case.poles[0]).argmin()
    assert abs(found.poles[index] - case.poles[0]) < within
    assert abs(found.residues[index] - case.residues[0]) < 4 * found.residue_errors[index]
    assert methods.false_poles(found, case.poles) == 0


@pytest.mark.parametrize("name", names("several"))
@pytest.mark.parametrize("eps", [0, 1e-8])
def test_several_poles(name, eps):
    case = CASES[name]
    found = find(pr.add_noise(case.samples(), eps))
    assert_finds(found, case.poles, 1e-6)
    assert set(found.orders) == {case.order}
    for pole, residue in zip(case.poles, case.residues, strict=True):
        assert found.residues[abs(found.poles - pole).argmin()] == pytest.approx(residue, rel=1e-5)


def test_error_bars_cover_random_functions():
    rng, scores = np.random.default_rng(1), []
    for seed in range(50):
        shift, power, rate = rng.uniform([0.5, 1, 0], [8, 4, 0.3])
        pole = complex(*rng.uniform([2, -1.5], [15, 1.5]))
        case = with_poles(lambda z, b=shift, q=power, c=rate: np.exp(-c * z) / (z + b) ** q, pole)
        found = pr.find_poles(pr.add_noise(case.samples(), 10 ** rng.uniform(-9, -4), seed=seed))
        assert found.poles.size == 1
        misses = abs(found.poles[0] - pole), abs(found.residues[0] - case.residues[0])
        scores.append([misses[0] / found.pole_errors[0], misses[1] / found.residue_errors[0]])
    assert np.mean(np.less(scores, 2)) >= 0.9
    assert np.all(np.median(scores, axis=0) > 1 / 5)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("count", [25, 30])
def test_a_short_record_keeps_the_digits_that_its_noise_allows(count, seed):
    x, poles = X[:count], [6.3 + 1.1j, 11.2 - 0.7j]
    clean = (x + 2.2) ** -1.5 * (1 + 1 / (x - poles[0]) + 0.5j / (x - poles[1]))
    found = find(pr.add_noise(clean, 1e-10, seed=seed))
    assert_finds(found, poles, 1e-8)
    assert found.pole_errors.max() < 1e-7


@pytest.mark.parametrize("eps", [0, 1e-13, 1e-10, 1e-7])
def test_short_random_records_lose_nothing_to_aaa(eps):
    misses = short.level(np.random.default_rng(0), eps, count=15)
    assert np.log(misses.ours / misses.aaa).mean() < np.log(short.TIE)
    assert misses.scores.max() < 5


@pytest.mark.parametrize("order", [2, 3, 4])
@pytest.mark.parametrize("step", [1, 0.4])
def test_laurent_coefficients(order, step):
    x, pole = 1 + step * np.arange(61), 5.2 + 0.6j
    found = find(np.exp(-x / 4) / (x + 2) / (x - pole) ** order, start=1, step=step)
    series = mpmath.taylor(lambda z: mpmath.exp(-z / 4) / (z + 2), pole, order - 1)
    assert found.orders.tolist() == [order]
    assert found.laurent[0] == pytest.approx([complex(c) for c in series[::-1]], rel=1e-7)
    assert found.residues[0] == found.laurent[0][0]
    assert abs(found.residues[0] - complex(series[-1])) < 4 * found.residue_errors[0]


def test_conjugate_samples_give_the_conjugate_pole():
    assert_finds(find(F2.samples().conj()), [6.2 - 0.15j], 1e-12)


@pytest.mark.parametrize("eta", [1e-7, 1e-10, 1e-11])
def test_a_small_residue(eta):
    found = find(pr.f4(eta=eta).samples())
    assert_finds(found, [5 + 0j], 1e-4)
    assert abs(found.residues[0] - eta) < 8 * found.residue_errors[0] < 1e-3 * eta


@pytest.mark.parametrize("eta", [1e-12, 1e-13, 1e-14])
def test_a_residue_near_the_rounding_level(eta):
    """Rounding decides the digits here, and they differ between processors. The errors cover it."""
    found = find(pr.f4(eta=eta).samples())
    assert_finds(found, [5 + 0j], 1e-2)
    assert abs(found.residues[0] - eta) < 4 * found.residue_errors[0] < 0.05 * eta


def test_rounding_in_a_pole_does_not_reach_its_weak_residue():
    samples, rng = pr.f4(eta=1e-14).samples(), np.random.default_rng(0)
    for _ in range(6):
        found = pr.find_poles(nudged(samples, rng))
        assert abs(found.residues[0] - 1e-14) < 4 * found.residue_errors[0] < 4e-17


@pytest.mark.parametrize("eps", [0, 1e-3])
def test_real_samples_give_exact_conjugates(eps):
    found = find(pr.add_noise(CASES["pair"].samples() / (X - 11.2), eps))
    assert found.poles[0].imag == found.residues[0].imag == 0
    assert found.poles[1] == found.poles[2].conj() != found.poles[2]
    assert found.residues[1] == found.residues[2].conj()


@pytest.mark.parametrize("gap", [1e-3, 1e-6j, 1e-12j])
@pytest.mark.parametrize("eps", [0, 1e-3])
def test_a_pole_next_to_a_sample_point(gap, eps):
    found = find(pr.add_noise(pr.f2(pole=6.5 + gap).samples(), eps))
    assert_finds(found, [6.5 + gap + 0j], abs(gap) / 100)


def test_many_poles():
    poles = 4.1 + 0.3j + 4 * np.arange(8)
    assert_finds(find((1 / (X[:, None] - poles)).sum(axis=1) / (X + 1)), poles, 1e-9)


@pytest.mark.parametrize("noise, turns", [(1e-3, 0), (1e-2, 1), (3e-2, 0), (3e-2, 5), (0, 5)])
def test_a_resonance_scan(noise, turns):
    rng = np.random.default_rng(0)
    for _ in range(3):
        scan = physics.scan(rng, noise, turns)
        assert_finds(find(scan.values, x=scan.x), [scan.pole], noise + 1e-10)


@pytest.mark.parametrize(
    "f, poles",
    [
        (lambda x: np.tan(0.37 * x) / (x + 3), np.pi * (np.arange(7) + 0.5) / 0.37),
        (lambda x: 1 / j0(0.31 * x), jn_zeros(0, 6) / 0.31),
    ],
)
def test_a_true_row_of_poles_on_the_axis_is_no_ripple(f, poles):
    found = find(pr.add_noise(f(X), 1e-9), noise=1e-9 / np.sqrt(3) * abs(f(X)))
    assert_finds(found, poles + 0j, 1e-3)


@pytest.mark.parametrize("kind", ["Lorentzian line", "Fano line"])
def test_a_real_line_under_heavy_noise(kind):
    rng, ours, told = np.random.default_rng(0), [], []
    for _ in range(6):
        trial = KINDS[kind](rng)
        found = find(trial.samples)
        assert methods.false_poles(found, trial.poles) == 0
        ours.append(methods.miss(found.poles, trial.poles[0]))
        told.append(methods.miss(trial.told(), trial.poles[0]))
    confirmed = np.isfinite(ours)
    ours, told = np.compress(confirmed, [ours, told], axis=1)
    assert confirmed.sum() >= 5 and np.linalg.norm(ours) < 2 * np.linalg.norm(told)


def test_a_peak_on_a_zero_baseline_is_not_taken_for_noise():
    x, rng = np.linspace(0, 1, 200), np.random.default_rng(0)
    found = find(1 / (1 + ((x - 0.4) / 0.02) ** 2) + 0.009 * rng.normal(size=x.size), x=x)
    assert_finds(found, [0.4 + 0.02j, 0.4 - 0.02j], 1e-3)


@pytest.mark.parametrize("count", [9, pytest.param(30, marks=pytest.mark.slow)])
def test_many_modes(count):
    trial = kinds.modes(np.random.default_rng(0), count, count)
    found = find(trial.samples)
    ours, told = (
        [methods.miss(p, true) for true in trial.poles] for p in (found.poles, trial.told())
    )
    assert found.poles.size == count and methods.false_poles(found, trial.poles) == 0
    assert np.median(ours) < 2 * np.median(told)
