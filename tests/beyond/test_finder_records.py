"""`find_poles` takes any points, units and length, and names the cause of bad input."""

import numpy as np
import pytest
from finding import F2, X, assert_finds, find

import polerecov as pr
from support.beyond.cases import CASES


@pytest.mark.parametrize("start, step", [(0, 1), (-7, 0.5), (1e3, 1e-3), (3e-9, 2e-8)])
def test_the_callers_coordinates(start, step):
    found = find(F2.samples(), start=start, step=step)
    assert_finds(found, [start + step * (5.7 + 0.15j)], 1e-9 * step)
    assert found.residues == pytest.approx(step * F2.residues, rel=1e-10)


@pytest.mark.parametrize("scale", [1e100, 1e-100, 1e306, 1e-300])
def test_scale(scale):
    found = find(F2.samples() * scale)
    assert_finds(found, F2.poles, 1e-12)
    assert found.residues / scale == pytest.approx(F2.residues, rel=1e-11)


@pytest.mark.parametrize("name, count", [("f2", 16), ("f2", 100), ("f2", 1000), ("exp", 3000)])
def test_short_and_long_records(name, count):
    case = CASES[name]
    assert_finds(find(case.samples(count - 1)), case.poles, 1e-9)


POINTS = {
    "dropped": np.sort(np.random.default_rng(0).choice(np.arange(80) + 0.5, 60, replace=False)),
    "denser at the pole": np.union1d(X[:40], np.arange(4, 9, 0.1) + 0.013),
    "logarithmic": np.geomspace(0.5, 60, 70),
    "random": np.sort(np.random.default_rng(0).uniform(0.3, 40, 80)),
    "thinned": np.append(X[:30], X[30::5]),
}


@pytest.mark.parametrize("points", POINTS)
@pytest.mark.parametrize("name", ["f2", "exp", "two", "root"])
def test_uneven_points(points, name):
    x, case = POINTS[points], CASES[name]
    found = find(pr.add_noise(case.f(x), 1e-8), x=x)
    assert np.array_equal(found.x, x)
    if case.poles:
        assert_finds(found, case.poles, 1e-6)
    else:
        assert found.verdict == "analytic"


@pytest.mark.parametrize(
    "samples, options, cause",
    [
        (np.where(X == 3.5, np.nan, X), {}, r"samples\[3\] is NaN"),
        (np.where(X == 3.5, np.inf, X), {}, r"samples\[3\] is infinite"),
        (X[:7], {}, "too few samples: got 7, need at least 8"),
        (np.ones(100_001), {}, "too many samples"),
        (0 * X, {}, "all zero"),
        (X, {"step": 0}, "step must be"),
        (X, {"start": 1e20}, "sample points repeat"),
        (X, {"start": np.nan}, "start must be"),
        (X, {"noise": -1}, "negative"),
        (X, {"noise": [1, 2]}, "one number or 61"),
        (X, {"x": X[1:]}, "one point for each of 61 samples"),
        (X, {"x": X[::-1]}, r"must increase, but x\[1\] = 59.5 follows 60.5"),
        (X, {"x": np.maximum(X, 1.5)}, "must increase"),
        (X, {"x": X + 1j}, "x must be real"),
        (X, {"x": np.where(X == 3.5, np.nan, X)}, r"x\[3\] is NaN"),
        (X, {"x": X, "step": 2}, "either x, or start and step"),
    ],
)
def test_bad_input_names_its_cause(samples, options, cause):
    with pytest.raises(ValueError, match=cause):
        pr.find_poles(samples, **options)


@pytest.mark.parametrize("turn", [0.3, -0.63, 2.0])  # radians a step
def test_a_resonance_behind_a_long_cable_survives_the_binning(turn):
    x, rng = np.arange(12_000.0), np.random.default_rng(0)
    pole = 4800.3 + 25j
    values = (1 + 10 / (x - pole)) * np.exp(1j * turn * x)
    found = pr.find_poles(values + 1e-4 * rng.normal(size=2 * x.size).view(complex), x=x)
    assert_finds(found, [pole], 0.01)
    assert found.residues[0] == pytest.approx(10 * np.exp(1j * turn * pole), rel=0.02, abs=0)
    assert found.fitted == pytest.approx(values, abs=1e-3)  # it is interpolated between bins


def test_a_narrow_line_survives_the_binning_of_a_very_long_record():
    x, rng = np.arange(100_000.0), np.random.default_rng(0)
    broad, narrow = 30_000 + 2000j, 71_234.3 + 2j
    values = 1 + 1000j / (x - broad) + 1j / (x - narrow)
    found = pr.find_poles(values + 1e-3 * rng.normal(size=2 * x.size).view(complex), x=x)
    assert_finds(found, [broad, narrow], 1)
    assert "binned" in found.warnings[0] and found.fitted.size == found.noise.size == x.size
