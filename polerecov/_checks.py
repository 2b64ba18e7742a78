"""Argument checks. Each raises a ValueError that names the argument and the cause."""

from decimal import Decimal
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

FEWEST_SAMPLES = 8  # fewer cannot show a pole, a background and the noise together


def numbers(value: ArrayLike, name: str, *, real: bool = False) -> NDArray:
    """Return a finite float64 or complex128 copy of `value`."""
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; every value is needed")
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "iufcO" or value is None:
            raise TypeError
        array = array.astype(complex if array.dtype.kind in "cO" else float)
    except OverflowError:
        raise ValueError(f"{name} must lie within the range of doubles, up to 1e308") from None
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or a regular array of numbers") from None
    finite = np.isfinite(array)
    if not finite.all():
        index = int(np.argmin(finite))
        cause = "NaN" if np.isnan(array.flat[index]) else "infinite"
        place = f"{name}[{index}]" if array.ndim else name
        raise ValueError(f"{name} must be finite, but {place} is {cause}")
    if array.dtype.kind == "c" and not array.imag.any():
        return array.real.copy()
    if real and array.dtype.kind == "c":
        raise ValueError(f"{name} must be real")
    return array


def samples(value: ArrayLike, *, fewest: int = 2) -> NDArray:
    """Return the samples as a one-dimensional array, real if no imaginary part is present."""
    array = numbers(value, "samples")
    if array.ndim != 1:
        raise ValueError(f"samples must be one-dimensional, but have shape {array.shape}")
    if array.size < fewest:
        raise ValueError(f"too few samples: got {array.size}, need at least {fewest}")
    if not array.any():
        raise ValueError("samples are all zero, or under 1e-323, so they say nothing about a pole")
    return array


def samples_with_all_digits(value: ArrayLike, *, fewest: int = 2) -> NDArray:
    """Like `samples`, but leave mpmath numbers, fractions and decimals as they are."""
    rounded = samples(value, fewest=fewest)
    given = np.asarray(value)
    return given if given.dtype == object else rounded


def increasing(x: NDArray, count: int) -> None:
    """Check that there is one sample point for each of `count` samples, in rising order."""
    if x.shape != (count,):
        raise ValueError(
            f"x must hold one point for each of {count} samples, but has shape {x.shape}"
        )
    falls = np.flatnonzero(~(np.diff(x) > 0))
    if falls.size:
        i = falls[0] + 1
        raise ValueError(f"x must increase, but x[{i}] = {x[i]:g} follows {x[i - 1]:g}")


def integer(value: object, name: str, low: int, high: int) -> int:
    """Return an integer from `low` to `high`, both included."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise ValueError(f"{name} must be an integer from {low} to {high}, got {value!r}")
    return int(value)


def real(value: object, name: str, above: float = -np.inf, below: float = np.inf) -> float:
    """Return a real number strictly between `above` and `below`."""
    if isinstance(value, Decimal):
        value = float(value)
    if isinstance(value, bool) or not isinstance(value, Real) or not above < float(value) < below:
        limits = []
        if above > -np.inf:
            limits.append(f" above {above:g}")
        if below < np.inf:
            limits.append(f" below {below:g}")
        raise ValueError(f"{name} must be a finite real number{' and'.join(limits)}, got {value!r}")
    return float(value)
