"""What the tests of `find_poles` share."""

from dataclasses import replace

import numpy as np
import pytest

import polerecov as pr
from support.beyond.cases import CASES

X = np.arange(61) + 0.5
F2 = pr.f2()


def names(kind):
    return [name for name, case in CASES.items() if case.kind == kind]


def nudged(samples, rng):
    """Change each real and imaginary part by up to one unit in its last place. Zeros stay."""
    if isinstance(samples, pr.Samples):
        return replace(samples, values=nudged(samples.values, rng))
    parts = np.ascontiguousarray(samples).view(float)
    change = np.spacing(parts) * rng.integers(-1, 2, parts.size) * (parts != 0)
    return (parts + change).view(samples.dtype)


def find(samples, tries=1, **options):
    """Run `find_poles`, and check that the last bits decide neither the verdict nor the orders."""
    found, rng = pr.find_poles(samples, **options), np.random.default_rng(0)
    for _ in range(tries):
        again = pr.find_poles(nudged(samples, rng), **options)
        assert (again.verdict, *sorted(again.orders)) == (found.verdict, *sorted(found.orders))
    return found


def assert_finds(found, poles, within):
    """The confirmed poles are exactly `poles`, each within `within` and four stated errors."""
    expected = sorted(poles, key=lambda p: (-p.real, -p.imag))
    assert found.verdict == "poles"
    assert found.poles == pytest.approx(expected, abs=within)
    assert np.all(abs(found.poles - expected) <= 4 * found.pole_errors)
