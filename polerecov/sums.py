"""The two alternating sums of the samples, from which the rest of the method follows.

For each n = 0, 1, 2, ..., the sample f_N = f(N + 1/2) gives the term

    w_N = (-1)^N p_n(N + 1/2) f_N / N!,

where p_n is the polynomial of `basis.recurrence`. The *plain* sum is sum(w_N), as in Eq. 5.
The *weighted* sum is sum((N + 1/2) w_N), and Eq. 53 combines the two.

The terms cancel more and more as n grows, so they are added without rounding.
`exact_sums` does that in whole numbers. `_limbs` gives the same sums faster, for doubles.
"""

from fractions import Fraction
from math import factorial, lcm, log, log10

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks, _digits
from ._limbs import limb_sums, terms_that_count
from .basis import MAX_DEGREE, recurrence

DEFAULT_N_MAX = 600  # the paper's longest range of convergence ends before this
MOST_WORK = 1e10  # n_max times samples times digits; that takes `exact_sums` about a minute
NEGLIGIBLE_BITS = 1500  # a term that is 450 digits smaller than the largest is left out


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


def _refuse_long_work(parts: list[Fraction], count: int, n_max: int) -> None:
    denominator = factorial(count)
    for part in parts:
        denominator = lcm(denominator, part.denominator)
        digits = round(log10(denominator))
        if n_max * count * digits > MOST_WORK:
            raise ValueError(
                f"these sums would take minutes: n_max = {n_max}, times {count} samples, times "
                f"{digits} or more digits in their common denominator, is over the limit of "
                f"{MOST_WORK:.0e}. Lower one of them, or round the samples to doubles"
            )


def _many_digit_sums(samples: NDArray, n_max: int) -> tuple[NDArray, NDArray, int]:
    pairs = [_digits.fractions(each) for each in samples]
    sizes = [max(abs(real), abs(imag)) for real, imag in pairs]
    log_sizes = np.array([log(s.numerator) - log(s.denominator) if s else -np.inf for s in sizes])
    count = terms_that_count(log_sizes, n_max, NEGLIGIBLE_BITS)
    real, imag = (list(parts) for parts in zip(*pairs[:count], strict=True))
    _refuse_long_work(real + imag, count, n_max)

    scale = round(log_sizes[:count].max() / log(2))
    plain, weighted = np.zeros((2, n_max + 1), complex)
    for unit, parts in ((1, real), (1j, imag)):
        first, second, denominator = exact_sums([f / Fraction(2) ** scale for f in parts], n_max)
        plain += [unit * (numerator / denominator) for numerator in first]
        weighted += [unit * (numerator / denominator) for numerator in second]
    return plain, weighted, scale


def scaled_sums(samples: ArrayLike, n_max: int) -> tuple[NDArray, NDArray, int]:
    """Return both sums divided by 2^scale, and that `scale`, which keeps them from overflowing."""
    values = _checks.samples_with_all_digits(samples)
    n_max = _checks.integer(n_max, "n_max", 0, MAX_DEGREE)
    if values.dtype == object:
        return _many_digit_sums(values, n_max)
    return limb_sums(values, n_max)


def unscaled(values: NDArray, scale: int) -> NDArray:
    """Multiply complex values by 2^scale, exactly."""
    return np.ldexp(values.view(float), scale).view(complex)


def alternating_sums(samples: ArrayLike, n_max: int = DEFAULT_N_MAX) -> tuple[NDArray, NDArray]:
    """Return sum(w_N) and sum((N + 1/2) w_N), each for n = 0, ..., n_max.

    Here w_N = (-1)^N D(n, N) f_N / N!, where f_N = f(N + 1/2) is a sample and the whole number
    D(n, N) is the modulus of P_n(-i(N + 1/2)). The first sum is that of Eq. 5, and Eq. 53
    combines the two. The terms are added exactly, and each sum is then rounded to a double.

    Samples that are mpmath numbers, fractions or decimals enter with all their digits. That is
    slower. It is refused if n_max, times the number of samples, times the digits of the terms'
    common denominator, exceeds 1e10. That allows 100 digits with N0 = 480 and n_max = 10,000.

    Examples
    --------
    >>> plain, weighted = alternating_sums([3, 2], n_max=2)
    >>> print(plain.real, weighted.real)
    [ 1. -3. -7.] [ -1.5  -7.5 -13.5]
    """
    plain, weighted, scale = scaled_sums(samples, n_max)
    return unscaled(plain, scale), unscaled(weighted, scale)


def rounded_weights(degrees: NDArray, count: int) -> NDArray:
    """Return w_N / f_N as doubles, indexed [n, N]. Sums made with them lose the last digits.

    They suit a few scattered n, since p_n(N + 1/2) = p_N(n + 1/2) needs no run through all n.
    """
    delannoy = recurrence(count - 1, degrees + 0.5, np.ones(degrees.size)).T
    return delannoy / [(-1.0) ** N * factorial(N) for N in range(count)]
