"""The two alternating sums of the samples, from which the rest of the method follows.

For each n = 0, 1, 2, ..., the sample f_N = f(N + 1/2) gives the term

    w_N = (-1)^N p_n(N + 1/2) f_N / N!,

where p_n is the polynomial of `basis.recurrence`. The *plain* sum is sum(w_N), as in Eq. 5.
The *weighted* sum is sum((N + 1/2) w_N), and Eq. 53 combines the two.

The terms cancel by as many digits as the samples have, so they are added without rounding.
`exact_sums` does that in whole numbers. `_limbs` gives the same sums faster, for doubles.
"""

from fractions import Fraction
from math import factorial, lcm

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks
from ._limbs import limb_sums
from .basis import MAX_DEGREE, recurrence

DEFAULT_N_MAX = 600  # the paper's longest range of convergence ends before this


def exact_sums(samples: list[Fraction], n_max: int) -> tuple[list[int], list[int], int]:
    """Return the numerators of both sums of real samples for n = 0..n_max, and the denominator."""
    terms = [(-1) ** N * f / factorial(N) for N, f in enumerate(samples)]  # w_N at n = 0
    denominator = lcm(*(term.denominator for term in terms))
    w = np.array([int(term * denominator) for term in terms], object)
    w_before = 0 * w
    twice_nodes = 2 * np.arange(len(samples), dtype=object) + 1

    plain, weighted = [], []
    for n in range(n_max + 1):
        twice_weighted = twice_nodes * w
        plain.append(2 * w.sum())
        weighted.append(twice_weighted.sum())
        # The recurrence of p_n. At a node, p_n is a whole number, so nothing is left over.
        w_before, w = w, (twice_weighted + n * w_before) // (n + 1)
    return plain, weighted, 2 * denominator


def scaled_sums(samples: NDArray, n_max: int) -> tuple[NDArray, NDArray, int]:
    """Return both sums divided by 2^scale, and that `scale`, which keeps them from overflowing."""
    return limb_sums(samples, _checks.integer(n_max, "n_max", 0, MAX_DEGREE))


def unscaled(values: NDArray, scale: int) -> NDArray:
    """Multiply complex values by 2^scale, exactly."""
    return np.ldexp(values.view(float), scale).view(complex)


def alternating_sums(samples: ArrayLike, n_max: int = DEFAULT_N_MAX) -> tuple[NDArray, NDArray]:
    """Return sum(w_N) and sum((N + 1/2) w_N), each for n = 0, ..., n_max.

    Here w_N = (-1)^N D(n, N) f_N / N!, where f_N = f(N + 1/2) is a sample and the whole number
    D(n, N) is the modulus of P_n(-i(N + 1/2)). The first sum is that of Eq. 5, and Eq. 53
    combines the two. The terms are added exactly, and each sum is then rounded to a double.

    Examples
    --------
    >>> plain, weighted = alternating_sums([3, 2], n_max=2)
    >>> print(plain.real, weighted.real)
    [ 1. -3. -7.] [ -1.5  -7.5 -13.5]
    """
    plain, weighted, scale = scaled_sums(_checks.samples(samples), n_max)
    return unscaled(plain, scale), unscaled(weighted, scale)


def rounded_weights(degrees: NDArray, count: int) -> NDArray:
    """Return w_N / f_N as doubles, indexed [n, N]. Sums made with them lose the last digits.

    They suit a few scattered n, since p_n(N + 1/2) = p_N(n + 1/2) needs no run through all n.
    """
    delannoy = recurrence(count - 1, degrees + 0.5, np.ones(degrees.size)).T
    return delannoy / [(-1.0) ** N * factorial(N) for N in range(count)]
