"""The fast path behind `sums.py`, for samples in double precision. It adds nothing to the method.

Each weight and each sample is cut into *limbs*: whole numbers of 16 bits, like the digits of a
number in base 65,536. Products of limbs add up exactly in float64. So a matrix product gives
the sums with no error from cancellation, in whatever order the BLAS library adds.
"""

from functools import lru_cache
from itertools import accumulate
from math import ceil, lgamma, log
from operator import add

import numpy as np
from numpy.typing import NDArray

_BITS = 16
_KEPT_BITS = 120  # 53 for the result, 53 that may cancel, and 14 for the number of terms
_ALWAYS_KEPT = 64  # to trim so few samples would cost more time than it saves


@lru_cache(maxsize=4)
def _weight_limbs(n_max: int, count: int, depth: int) -> tuple[NDArray, NDArray]:
    """Return D(n, N) / N! as limbs[level, N, n], and the power of two that scales each n."""
    columns, factorials = [[1] * (n_max + 1)], [1]
    for N in range(1, count):  # D(n, N) = D(n - 1, N) + D(n, N - 1) + D(n - 1, N - 1)
        columns.append(list(accumulate(map(add, columns[-1], [0, *columns[-1]]))))
        factorials.append(factorials[-1] * N)
    exponents, packed = [], bytearray()
    for row in zip(*columns, strict=True):
        pairs = list(zip(row, factorials, strict=True))
        top = max(d.bit_length() - f.bit_length() for d, f in pairs) + 1
        exponents.append(top)
        for d, f in pairs:
            packed += ((d << depth * _BITS) // (f << top)).to_bytes(2 * depth, "big")
    limbs = np.frombuffer(packed, ">u2").reshape(n_max + 1, count, depth)
    return np.ascontiguousarray(limbs.T, dtype=float), np.array(exponents)


def terms_that_count(log_sizes: NDArray, n_max: int, bits: int) -> int:
    """Return how many leading samples matter: 1/N! puts the other terms `bits` below the largest.

    `log_sizes` holds the natural logarithm of each sample's modulus.
    """
    N = np.arange(log_sizes.size)
    log_factorial = np.array([lgamma(j + 1) for j in N])
    # D(n, N) lies between the binomial coefficient C(n + N, N) and 2^N times that.
    log_binomial = np.array([lgamma(n_max + j + 1) for j in N]) - lgamma(n_max + 1) - log_factorial
    at_least = log_binomial - log_factorial + log_sizes
    at_most = at_least + N * log(2)
    matters = at_most > np.maximum.accumulate(at_least) - bits * log(2)
    return int(np.flatnonzero(matters)[-1]) + 1


def limb_sums(samples: NDArray, n_max: int) -> tuple[NDArray, NDArray, int]:
    """Return both sums for n = 0..n_max, divided by 2^scale, and that `scale`."""
    if samples.size > _ALWAYS_KEPT:
        with np.errstate(divide="ignore"):
            samples = samples[: terms_that_count(np.log(abs(samples)), n_max, _KEPT_BITS)]
    exponent = np.frexp(abs(samples[samples != 0]))[1]
    scale = int(exponent.max())
    depth = ceil((_KEPT_BITS + scale - exponent.min()) / _BITS)
    weights, row_exponents = _weight_limbs(n_max, samples.size, depth)

    N = np.arange(samples.size)
    rest = np.ldexp([samples.real, samples.imag], -scale) * (1 - 2 * (N % 2))
    pieces: list[NDArray] = []
    while rest.any() and len(pieces) < depth:
        rest, piece = np.modf(rest * 2**_BITS)
        pieces.append(piece)
    limbs = np.concatenate([pieces, np.multiply(pieces, 2 * N + 1)], axis=1)

    levels = np.zeros((depth, 4, n_max + 1))
    for level, weight in enumerate(weights):
        needed = limbs[: depth - level]
        product = needed.reshape(-1, samples.size) @ weight
        levels[level : level + len(needed)] += product.reshape(len(needed), 4, -1)
    # From the top down, a partial sum is either exact or far larger than all that follows.
    total = np.zeros((4, n_max + 1))
    for level, part in enumerate(levels):
        total += part * 2.0 ** (-_BITS * (level + 2))
    total *= np.ldexp(1.0, row_exponents)
    return total[0] + 1j * total[1], (total[2] + 1j * total[3]) / 2, scale
