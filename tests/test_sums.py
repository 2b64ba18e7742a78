"""The two sums: the plain form against the definition, and the limbs against the plain form."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction
from math import comb, factorial

import mpmath
import numpy as np
import pytest

import polerecov as pr
from polerecov.sums import exact_sums

POLE = 6.2 + 0.15j


def delannoy(n, N):
    return sum(comb(n, j) * comb(N, j) * 2**j for j in range(N + 1))


def test_the_plain_form_is_the_definition():
    samples = [Fraction(3, 7), Fraction(-1, 9), Fraction(5), Fraction(2, 11), Fraction(1, 1000)]
    plain, weighted, denominator = exact_sums(samples, 12)
    for n in range(13):
        w = [(-1) ** N * delannoy(n, N) * f / factorial(N) for N, f in enumerate(samples)]
        assert Fraction(plain[n], denominator) == sum(w)
        assert Fraction(weighted[n], denominator) == sum(
            Fraction(2 * N + 1, 2) * term for N, term in enumerate(w)
        )


@pytest.mark.parametrize("seed", range(12))
def test_the_limbs_give_the_plain_form(seed):
    rng = np.random.default_rng(seed)
    x = np.arange(rng.integers(2, 120)) + 0.5
    samples = (x + 3) ** -rng.uniform(0, 8) / (x - rng.uniform(1, 15))
    if seed % 2:
        samples = rng.normal(size=x.size) * 10 ** rng.uniform(-30, 30, x.size)
    *numerators, denominator = exact_sums([Fraction(each) for each in samples], 300)
    for ours, exact in zip(pr.alternating_sums(samples, 300), numerators, strict=True):
        assert ours == pytest.approx([each / denominator for each in exact], rel=1e-15, abs=0)


def test_more_digits_lengthen_the_range_without_end():
    ends = []
    for digits, N0, n_max in ((15, 100, 700), (30, 170, 1800)):
        estimate = pr.estimate_pole(pr.f2().samples(N0, digits=digits), n_max=n_max)
        assert estimate.location == pytest.approx(POLE, abs=1e-5)
        ends.append(estimate.location_ranges[0].n_max)
    assert ends[1] > 2.5 * ends[0] > 1000


@pytest.mark.parametrize("kind", ["fraction", "decimal", "mpmath"])
def test_each_kind_of_number_keeps_its_digits(kind):
    """The coefficient of 1/(z + 1)^4 at n = 500 is lost in the rounding of doubles."""
    exact = [1 / Fraction(2 * N + 3, 2) ** 4 for N in range(130)]
    with mpmath.workdps(45):
        given = {
            "fraction": exact,
            "decimal": [Decimal(f"{round(each * 10**50)}e-50") for each in exact],
            "mpmath": [mpmath.mpf(each.numerator) / each.denominator for each in exact],
        }[kind]
    truth = sum((-1) ** N * delannoy(500, N) * f / factorial(N) for N, f in enumerate(exact))
    for samples in (given, pr.add_noise(given, 1e-40)):
        assert pr.alternating_sums(samples, 500)[0][500] == pytest.approx(float(truth), rel=1e-9)
    rounded = pr.alternating_sums([float(each) for each in exact], 500)[0][500]
    assert abs(rounded / float(truth) - 1) > 1


def test_samples_have_the_digits_that_were_asked_for():
    sample = pr.f2().samples(3, digits=60)[3]
    with mpmath.workdps(80):
        truth = 10**4 / (mpmath.mpf("8.5") ** 3 * (3.5 - mpmath.mpc("6.2", "0.15")))
        assert 0 < abs(mpmath.mpc(sample.real, sample.imag) / truth - 1) < 1e-60
    assert mpmath.mp.dps == 15


@pytest.mark.parametrize("f", [pr.f1(), pr.f2()])
def test_a_pickle_or_a_copy_keeps_the_digits(f):
    samples = f.samples(5, digits=50)
    assert list(pickle.loads(pickle.dumps(samples))) == list(copy.deepcopy(samples)) == [*samples]


def test_work_beyond_the_limit_is_refused():
    with pytest.raises(ValueError, match="over the limit"):
        pr.alternating_sums([Fraction(10**400, 10**400 + N) for N in range(300)], 10_000)
    with pytest.raises(ValueError, match="digits"):
        pr.f2().samples(digits=101)


@pytest.mark.parametrize("plain", [0.5, np.float32(0.5), 0.5 + 0j, np.complex128(0.5), 0.0, 1])
@pytest.mark.parametrize("kind", [Fraction, Decimal, mpmath.mpf])
def test_ordinary_numbers_may_stand_among_those_with_many_digits(plain, kind):
    mixed = pr.alternating_sums([plain, kind(3), kind(2)], 5)
    assert np.array_equal(mixed, pr.alternating_sums([plain, 3.0, 2.0], 5))


def test_samples_beyond_the_range_of_doubles_are_named_so():
    for scale, cause in ((Fraction(10**400), "1e308"), (Fraction(1, 10**400), "1e-323")):
        with pytest.raises(ValueError, match=cause):
            pr.alternating_sums([scale, 2 * scale])
