"""`estimate_poles`, against functions whose poles and Laurent coefficients are known exactly."""

import pickle
import re
from fractions import Fraction
from math import comb, factorial

import matplotlib.pyplot as plt
import numpy as np
import pytest

import polerecov as pr
from polerecov.beyond.several import prony

X = np.arange(61) + 0.5
BACKGROUNDS = [
    lambda z: 0 * z,
    lambda z: (z + 2) ** -1.5,
    lambda z: np.exp(-z / 3),
    lambda z: np.log(z + 3) / (z + 1 + 2j),
]
TERMS = {
    "one": {6.2 + 0.15j: [2]},
    "two, unequal": {4 + 1j: [1], 9 - 0.5j: [1e-4j]},
    "two, side by side": {7.3 + 2j: [1], 7.6 - 1.9j: [1]},
    "three": {3.5 + 0.5j: [1], 7 - 1j: [-2], 12 + 0.3j: [0.5j]},
    "four": {4 + 1j: [1], 6 - 1j: [1], 9 + 0.3j: [1], 12 + 1j: [1]},
    "double": {5.2 + 0.3j: [3, 1j]},
    "triple": {6 + 1j: [2, -1, 1]},
    "double and simple": {5 - 0.5j: [1], 10 + 1j: [0.3, 2]},
}


def f(z, terms):
    return sum(c / (z - p) ** k for p, each in terms.items() for k, c in enumerate(each, 1))


def assert_finds(found, terms, tolerance):
    assert found.orders.tolist() == [len(each) for each in terms.values()]
    assert found.poles == pytest.approx(list(terms), abs=tolerance)
    for ours, true in zip(found.laurent, terms.values(), strict=True):
        assert ours == pytest.approx(true, rel=30 * tolerance)
    assert found.residues.tolist() == [each[0] for each in found.laurent]


TWO = {4 + 1j: [1], 9 - 0.5j: [2]}


@pytest.mark.parametrize("background", BACKGROUNDS)
@pytest.mark.parametrize("name", TERMS)
def test_poles_orders_and_coefficients(name, background):
    found = pr.estimate_poles(f(X, TERMS[name]) + background(X))
    assert_finds(found, TERMS[name], 1e-4)
    assert found.passed and "proves little" not in found.reason


@pytest.mark.parametrize("background", BACKGROUNDS[1:])
@pytest.mark.parametrize("eps", [0, 1e-9, 1e-4])
def test_no_pole(background, eps):
    found = pr.estimate_poles(pr.add_noise(background(X), eps))
    assert found.poles.size == found.orders.size == found.residues.size == len(found.curves) == 0
    assert found.passed and "No pole" in repr(found)


@pytest.mark.parametrize("seed", range(12))
def test_random_noisy_poles(seed):
    rng = np.random.default_rng(seed)
    poles = np.array([4, 8, 12])[: 1 + seed % 3] + rng.uniform(-1, 1) + 1j * rng.uniform(0.2, 1)
    terms = {pole: [np.exp(2j * np.pi * rng.random())] for pole in poles}
    found = pr.estimate_poles(pr.add_noise(f(X, terms) + BACKGROUNDS[seed % 4](X), 1e-7, seed=seed))
    assert_finds(found, terms, 5e-3)
    assert np.all(abs(found.poles - poles) < 3 * found.slack)


def test_the_weights_are_the_papers():
    for row in (0, 7, 60, -1):
        n = int(prony.DEGREES[row])
        for N in (0, 1, 30, 79):
            delannoy = sum(comb(n, k) * comb(N, k) * 2**k for k in range(N + 1))
            exact = float(Fraction((-1) ** N * delannoy, factorial(N)))
            assert prony.WEIGHTS[row, N] == pytest.approx(exact, rel=1e-14, abs=0)


def test_one_curve_is_the_papers_ratio():
    samples = pr.f2().samples()
    ours, early = prony.settled_curves(samples, 1).roots[0], prony.DEGREES <= 100
    assert ours[early] == pytest.approx(pr.location_curve(samples)[prony.DEGREES[early]], rel=1e-9)


def test_curves_stand_on_their_plateaus_and_straddle_a_double_pole():
    found = pr.estimate_poles(pr.add_noise(f(X, TERMS["double and simple"]), 1e-8))
    simple, *pair = found.curves
    on = [(found.n >= first) & (found.n <= last) for first, last in found.plateaus]
    assert all(each.sum() >= 7 for each in on)
    assert simple[on[0]] == pytest.approx(5 - 0.5j, abs=1e-2)
    misses = np.array(pair)[:, on[1] & on[2]] - (10 + 1j)
    assert np.median(abs(misses.mean(axis=0))) < np.median(abs(misses)) / 10


def test_real_samples_have_exactly_real_or_conjugate_poles():
    terms = {4.2: [3], 8 - 0.8j: [1 - 1j], 8 + 0.8j: [1 + 1j]}
    found = pr.estimate_poles(pr.add_noise(f(X, terms).real, 1e-9))
    assert_finds(found, terms, 1e-4)
    assert found.poles[0].imag == found.residues[0].imag == 0
    assert found.poles[1] == found.poles[2].conjugate()


@pytest.mark.parametrize(
    "start, step, size", [(0, 0.25, 61), (-1, 1.5, 40), (0, 0.05, 400), (0.5, 1, 5000), (2, 1, 36)]
)
def test_other_grids(start, step, size):
    terms = {5 + 1j: [1], 9 - 0.5j: [2, 1]}
    found = pr.estimate_poles(f(start + step * np.arange(size), terms), start=start, step=step)
    assert_finds(found, terms, 5e-3)


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_scale(scale):
    found = pr.estimate_poles(scale * f(X, TWO))
    assert found.residues / scale == pytest.approx([1, 2], rel=1e-5)


@pytest.mark.parametrize("eps", [0, 1e-8])
@pytest.mark.parametrize(
    "singular",
    [
        np.sqrt((X - 5 - 1j) / (X - 7 - 1j)),
        np.log((X - 8 - 0.5j) / (X - 9 - 1j)),
        np.sqrt(1j * (X - 6 - 1j)),
        np.exp(1 / (X - 7 - 0.7j)),
        np.sin(0.4 / (X - 10.3 - 0.4j)),
        sum(1 / (X - 3 * k - 1j) for k in range(1, 6)),
    ],
    ids=["cut", "logarithm", "branch point", "essential", "weak essential", "five poles"],
)
def test_what_is_not_a_few_poles_does_not_pass(singular, eps):
    found = pr.estimate_poles(pr.add_noise(singular / (X + 4) ** 2, eps))
    assert not found.passed and "cut" in found.reason and "Not passed" in repr(found)


def test_a_pass_under_heavy_noise_says_that_it_proves_little():
    found = pr.estimate_poles(pr.add_noise(f(X, TWO), 1e-4))
    assert_finds(found, TWO, 0.05)
    assert found.passed and "proves little" in found.reason


def test_a_given_count():
    assert_finds(pr.estimate_poles(f(X, TWO), count=2), TWO, 1e-6)
    for too_few in (0, 1):
        found = pr.estimate_poles(f(X, TWO), count=too_few)
        assert found.poles.size == too_few and not found.passed and "not level" in found.reason
    with pytest.raises(pr.NoConvergenceError, match="count=3"):
        pr.estimate_poles(f(X, TWO), count=3)


@pytest.mark.parametrize(
    "samples", [f(X[:10], TWO), np.random.default_rng(0).normal(size=61), np.eye(61)[7], np.tan(X)]
)
def test_samples_that_show_nothing_are_not_called_free_of_poles(samples):
    with pytest.raises(pr.NoConvergenceError, match="too few, too noisy or too rough"):
        pr.estimate_poles(samples)


@pytest.mark.parametrize(
    "name, value",
    [
        ("count", 5),
        ("count", 1.0),
        ("count", True),
        ("step", 0),
        ("start", np.nan),
        ("start", 1j),
        ("samples", [1.0] * 7),
        ("samples", [np.nan] * 9),
        ("samples", np.zeros(9)),
        ("samples", np.ones((9, 9))),
    ],
)
def test_bad_arguments_are_named(name, value):
    with pytest.raises(ValueError, match=name):
        pr.estimate_poles(**{"samples": f(X, TWO), name: value})


def test_the_result_pickles_prints_and_draws():
    found = pr.estimate_poles(f(X, TERMS["double and simple"]))
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)
    assert "higher coefficients" in repr(found) and "<table" in found._repr_html_()
    ax = found.plot(part="imag")
    assert ax.lines[1].get_ydata() == pytest.approx(-0.5, abs=1e-3) and len(ax.lines) == 6
    with pytest.raises(ValueError, match="part"):
        found.plot(ax, part="both")
    plt.close("all")


@pytest.mark.parametrize("seed", range(8))
def test_coarser_samples_of_a_long_record_add_no_pole(seed):
    rng, x = np.random.default_rng(seed), np.arange(600) + 0.5
    pole = complex(rng.uniform(5, 13), rng.uniform(0.2, 1.4))
    samples = np.exp(-x * rng.uniform(0.1, 0.5)) / (x + 2) / (x - pole) ** 2
    found = pr.estimate_poles(pr.add_noise(samples, 1e-10, seed=seed))
    assert found.orders.tolist() == [2] and found.passed
    assert found.poles[0] == pytest.approx(pole, abs=1e-5)


def test_a_long_record_too_steep_to_thin_is_judged_by_its_finer_samples():
    found = pr.estimate_poles(np.exp(-np.arange(5000) / 3))
    assert found.passed and not found.poles.size


@pytest.mark.parametrize("size, power", [(2000, 5), (700, 6), (5000, 4.5), (1500, 7)])
def test_a_thinned_answer_that_fails_does_not_overrule_a_pass(size, power):
    x = np.arange(size) + 0.5
    found = pr.estimate_poles((x + 5) ** -power / (x - 10.4 - 0.5j))
    assert found.poles == pytest.approx([10.4 + 0.5j], abs=1e-6) and found.passed
    assert "only 80 of the samples" in found.reason


LONG = np.arange(400) + 0.5


@pytest.mark.parametrize("eps", [0, 1e-7])
@pytest.mark.parametrize(
    "further, place",
    [
        (1 / (LONG - 131 - 0.4j), 131),
        (1e-3 / (LONG - 66 + 1j), 66),
        (1 / (LONG - 398 - 1j), 398),
        (1 / (LONG - 330 - 12j), 330),
        (np.log((LONG - 250 - 2j) / (LONG - 256 - 2j)), 253),
        (1e-4 * (LONG == 301.5), 301.5),
    ],
    ids=["pole", "weak pole", "at the end", "broad pole", "cut", "bad sample"],
)
def test_a_pass_speaks_for_the_whole_record(further, place, eps):
    found = pr.estimate_poles(pr.add_noise(f(LONG, TWO) + further, eps), count=2)
    assert found.poles == pytest.approx(list(TWO), abs=1e-3) and not found.passed
    assert float(re.search(r"near ([\d.]+)", found.reason)[1]) == pytest.approx(place, abs=10)


def test_a_far_pole_is_found_or_there_is_no_pass():
    for far in range(70, 400, 23):
        found = pr.estimate_poles(f(LONG, TWO | {far + 0.5j: [1]}) + 1 / (LONG + 5))
        assert not found.passed or found.poles == pytest.approx([*TWO, far + 0.5j], abs=1e-2)


def test_thinned_samples_cannot_pass_over_what_the_first_ones_show():
    x = np.arange(3000) + 0.5
    found = pr.estimate_poles(1 / (x - 900 - 60j) + 1e-4 * np.log((x - 4 - 1j) / (x - 6 - 1j)))
    assert not found.passed


@pytest.mark.parametrize(
    "spoil",
    [
        lambda v: pr.add_noise(v, 1e-7),
        lambda v: v + 1e-9 * np.random.default_rng(0).normal(size=v.size),
        lambda v: v.round(8),
        lambda v: np.array([complex(f"{each:.7g}") for each in v]),
        lambda v: v.astype(np.complex64),
    ],
    ids=["relative", "additive", "decimals", "digits", "single precision"],
)
def test_the_noise_of_a_long_record_is_nothing_more(spoil):
    x = np.arange(30_000) + 0.5
    found = pr.estimate_poles(spoil(f(x, TWO) / (x + 3)))
    assert found.poles == pytest.approx(list(TWO), abs=1e-3) and found.passed


@pytest.mark.parametrize("omega", np.arange(1, 7) / 20)
def test_an_oscillation_that_thinning_distorts_gives_no_pole(omega):
    x = np.arange(2200) + 0.5
    found = pr.estimate_poles(np.cos(omega * x) / (x + 3) ** 2)
    assert found.passed and not found.poles.size


@pytest.mark.parametrize("index", range(14, 40, 2))
def test_a_bad_sample_does_not_pass_as_a_pole(index):
    samples = pr.add_noise(f(X, TWO), 1e-7, seed=index)
    samples[index] *= 1.01
    found = pr.estimate_poles(samples)
    assert not found.passed or np.all(abs(found.poles - X[index]) > 0.5)


@pytest.mark.parametrize("omega", [0.6, 1.3])
def test_an_oscillating_factor_spoils_the_check(omega):
    samples = pr.add_noise(np.exp(1j * omega * X) * f(X, TWO), 1e-10)
    assert not pr.estimate_poles(samples).passed
