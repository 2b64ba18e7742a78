"""`find_poles` confirms nothing but poles, and says "analytic" only when it sees nothing."""

import numpy as np
import pytest
from benchmarks.kinds import KINDS, random_cut
from finding import X, assert_finds, find, nudged

import polerecov as pr
from support.beyond import methods
from support.beyond.cases import CASES, with_poles


@pytest.mark.parametrize("name", ["f1, q = 1", "f1, q = 2", "f1, q = 10", "power", "root"])
@pytest.mark.parametrize("eps", [0, 1e-8, 1e-2])
def test_no_pole(name, eps):
    found = find(pr.add_noise(CASES[name].samples(), eps))
    assert (found.verdict, found.poles.size, found.doubtful) == ("analytic", 0, ())


@pytest.mark.parametrize("eps", [0, 1e-8, 1e-4, 1e-2])
@pytest.mark.parametrize(
    "f",
    [
        CASES["branch"].f,
        lambda z: np.log((z - 4 - 0.7j) / (z - 7 - 1j)) / (z + 2),
        lambda z: (z + 1) ** -2 / np.sqrt(1j * (z - 8 - 1j)),
        lambda z: np.exp(3 / (z - 6 - 1j)) / (z + 2) ** 2,
    ],
)
def test_other_singularities_are_neither_poles_nor_analytic(f, eps):
    found = find(pr.add_noise(f(X), eps))
    assert (found.verdict, found.poles.size) == ("inconclusive", 0)


@pytest.mark.parametrize("eps", [1e-12, 1e-8, 1e-6])
@pytest.mark.parametrize("f", [lambda z: np.arctan(1 / (z + 1)), lambda z: (z + 1) / (z + 4) ** 3])
def test_vague_poles_that_render_the_left_half_plane_leave_f_analytic(f, eps):
    for seed in range(3):
        assert pr.find_poles(pr.add_noise(f(X), eps, seed=seed)).verdict == "analytic"


@pytest.mark.parametrize("seed", range(6))
def test_exact_decays_confirm_no_pole_whatever_their_last_bits(seed):
    rng = np.random.default_rng(seed)
    x = np.arange(rng.integers(20, 100)) + 0.5
    samples = np.exp(-x / rng.uniform(1, 8)) + np.exp(-x / rng.uniform(8, 30))
    for _ in range(3):
        assert pr.find_poles(nudged(samples, rng)).poles.size == 0


def test_the_half_plane_starts_half_a_step_before_the_samples():
    x = 3 + np.arange(40.0)
    assert_finds(find(1 / (x * (x - 2.8 - 0.3j)), start=3), [2.8 + 0.3j], 1e-9)
    assert "left of the edge" in find(1 / (x * (x - 2.2 - 0.3j)), start=3).reason
    assert find(1 / (x * (x + 1.2 - 0.3j)), start=3).verdict == "analytic"


@pytest.mark.parametrize("eps", [0, 1e-4])
def test_a_pole_beyond_the_samples(eps):
    found = find(pr.add_noise(pr.f2(pole=65 + 1j).samples(), eps))
    assert found.verdict == "inconclusive"
    assert "beyond the last sample" in found.reason
    assert found.doubtful[0].location == pytest.approx(65 + 1j, abs=0.1)


def test_an_outlier_is_not_a_pole():
    found = find(pr.add_noise(pr.f1().samples() * np.where(X == 9.5, 1.1, 1), 1e-4))
    assert found.verdict == "inconclusive"
    assert "outlier" in found.reason


@pytest.mark.parametrize("gap", [3e-2, 1e-2])
@pytest.mark.parametrize("q", [1, 2.5])
def test_a_tight_pair_is_parted_or_left_in_doubt(gap, q):
    case = with_poles(lambda z: (z + 2) ** -q, 5.2 + 0.3j, 5.2 + gap + 0.3j)
    found = find(case.samples())
    assert found.orders.tolist() in ([[1, 1]] if gap > 1e-2 else [[1, 1], []])
    assert methods.false_poles(found, case.poles) == 0


def test_the_laurent_series_of_a_cluster_is_not_a_multiple_pole():
    u = X - 5.2 - 0.3j  # the first terms of 1 / (u^2 - 1e-4), which has two simple poles
    assert find((u**-2 + 1e-4 * u**-4) / (X + 2), tries=15).verdict == "inconclusive"


@pytest.mark.parametrize(
    "samples", [np.random.default_rng(0).normal(size=61), (-1.0) ** np.arange(61) / X, X == 0.5]
)
def test_samples_with_no_signal_are_inconclusive(samples):
    assert find(1.0 * samples).verdict == "inconclusive"


@pytest.mark.parametrize("seed", range(24))
def test_odd_samples_neither_crash_nor_give_a_pole(seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(8, 30))
    samples = [
        rng.integers(-1, 2, count) + np.eye(count)[0] / 2,
        rng.normal(size=count) * 10.0 ** rng.uniform(-200, 200, count),
        rng.normal(size=count).cumsum() + 1j * rng.normal(size=count),
        np.repeat(rng.normal(size=2), [seed % 7 + 1, count]),
    ][seed % 4]
    found = find(samples)
    assert found.poles.size == 0
    assert np.isfinite(found.noise).all()


def test_a_cut_that_passes_for_a_pole_is_narrower_than_the_stated_width():
    rng, shares = np.random.default_rng(0), []
    for _ in range(40):
        samples, length = random_cut(rng)
        shares += list(length / pr.find_poles(samples).widths)
    assert 0.1 < max(shares) < 1


@pytest.mark.parametrize(
    "name, orders", [("double", [2]), ("close", [1, 1]), ("f4", [1]), ("branch", [])]
)
def test_the_last_bits_do_not_decide(name, orders):
    assert find(CASES[name].samples(), tries=6).orders.tolist() == orders


@pytest.mark.parametrize("eps", [0, 1e-10, 1e-5])
def test_a_cosine_has_the_samples_of_a_row_of_poles_but_gets_none(eps):
    row = np.cos((4 - np.pi) * X) / (2 * np.cos((np.pi - 2) * X))
    assert row == pytest.approx(np.cos(2 * X), abs=1e-9)
    assert find(pr.add_noise(np.cos(2 * X) / (X + 5) ** 3, eps)).verdict == "inconclusive"


@pytest.mark.parametrize("kind", ["oscillation", "ripple", "Gaussian peaks", "branch point"])
def test_random_records_with_no_pole_get_none(kind):
    rng = np.random.default_rng(0)
    for _ in range(3):
        assert pr.find_poles(KINDS[kind](rng).samples).poles.size == 0


def test_the_branch_points_of_an_arctangent_are_not_confirmed():
    x, rng = np.linspace(0, 220, 111), np.random.default_rng(0)
    found = find(np.arctan((x - 120) / 40) + 3e-3 * rng.normal(size=x.size), x=x)
    assert found.verdict == "inconclusive"


@pytest.mark.parametrize("kind", ["broad resonance", "damaged waves"])
def test_what_is_hard_to_see_is_not_called_analytic(kind):
    rng = np.random.default_rng(0)
    for _ in range(3):
        assert find(KINDS[kind](rng).samples).verdict != "analytic"


@pytest.mark.parametrize("count", [61, 400])
@pytest.mark.parametrize("level", [0, 1])
def test_a_real_pole_a_step_left_of_the_half_plane_is_analytic(count, level):
    assert find(level + 1 / (np.arange(count) + 1.5), tries=5).verdict == "analytic"


def test_a_real_line_as_broad_as_the_record_is_found():
    x, rng = np.linspace(0, 1, 401), np.random.default_rng(0)
    found = find(1 / (1 + ((x - 0.38) / 0.68) ** 2) + 1e-4 * rng.normal(size=x.size), x=x)
    assert methods.miss(methods.proposed(found), 0.38 + 0.68j) < 0.02


def test_a_narrow_line_does_not_hide_a_broad_one():
    x, rng = np.linspace(4, 6, 801), np.random.default_rng(0)
    for _ in range(8):
        broad, narrow = rng.uniform(4.4, 5.6, 2) + np.array([0.5j, 0.005j])
        values = 0.9 + 0.1 * np.exp(6j * rng.random()) / (x - broad) + 0.0015 / (x - narrow)
        found = find(values.real + 1e-3 * rng.normal(size=x.size), x=x)
        assert methods.miss(methods.proposed(found), broad) < 0.1


def test_a_power_of_three_quarters_is_no_pole_under_heavy_noise():
    x, rng = np.linspace(0, 1, 201), np.random.default_rng(0)
    clean = (1j * (x - 0.4) / 0.03 + 1) ** -0.75
    for _ in range(6):
        noise = 0.02 * rng.normal(size=2 * x.size).view(complex)
        assert find(clean + noise, x=x).verdict == "inconclusive"


@pytest.mark.parametrize("half_widths", [0.1, 0.5, 1])
def test_a_resonance_just_left_of_the_samples_is_named(half_widths):
    pole = 4 * complex(-half_widths, 1)
    found = find(pr.add_noise(1 + 3j / (X - pole), 1e-3))
    assert found.verdict == "inconclusive" and "left of the edge" in found.reason
    assert found.doubtful[0].location == pytest.approx(pole, abs=0.2)


def test_a_pole_on_the_very_edge_gets_the_cautious_verdict():
    found = find(1 / ((X + 3) * (X - 2j)), tries=6)
    assert found.verdict == "inconclusive" and "edge of the search" in found.reason
    assert found.doubtful[0].location == pytest.approx(2j, abs=1e-8)


def test_a_pole_on_the_far_edge_gets_the_cautious_verdict_too():
    found = find(1 / ((X + 3) * (X - 61 - 1j)), tries=6)
    assert found.verdict == "inconclusive" and "beyond the last sample" in found.reason


def test_the_last_bits_cost_a_pole_on_the_edge_no_digits():
    rng = np.random.default_rng(0)
    for _ in range(8):
        found = pr.find_poles(nudged(1 / ((X + 3) * (X - 2j)), rng))
        assert found.doubtful[0].location == pytest.approx(2j, abs=1e-8)
