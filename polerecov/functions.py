"""The paper's five test functions, whose poles are known, and its noise."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import mpmath
import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks

# A private context leaves the caller's mpmath precision alone. 100 digits cover the
# cancellation in f3 even at one rounding unit from its pole.
mp = mpmath.MPContext()
mp.dps = 100
Precise = Callable[[Any], Any]  # from one mpmath number to another


@dataclass(frozen=True, eq=False)
class KnownFunction:
    """A function with known poles, as `f1` to `f5` and `known_function` return it.

    Call it like ``f(z)``. Values are computed to 100 digits and rounded once, so they are
    the same on every machine. A parameter such as 6.2 stands for that decimal number.

    Attributes
    ----------
    poles, residues : ndarray
        The poles in Re z > 0 and their residues, the paper's z_p and R_p first.
    """

    _formula: Precise = field(repr=False)
    poles: NDArray
    residues: NDArray

    def __call__(self, z: ArrayLike) -> NDArray:
        points = _checks.numbers(z, "z")
        values = np.empty(points.shape, complex)
        for index, point in np.ndenumerate(points):
            try:
                values[index] = complex(self._formula(as_decimal(point, "z")))
            except ZeroDivisionError:
                raise ValueError(f"z = {point} is a pole of the function") from None
            except OverflowError:
                raise ValueError(f"the function is too large to compute at z = {point}") from None
        return (values if values.imag.any() else values.real)[()]

    def samples(self, N0: int = 60) -> NDArray:
        """Return the correctly rounded samples f(N + 1/2) for N = 0, ..., N0."""
        return self(np.arange(_checks.integer(N0, "N0", 0, 100_000) + 1) + 0.5)


def as_decimal(value: complex, name: str) -> Any:  # noqa: ANN401 (mpmath is untyped)
    """Return the number that was typed, such as 6.2, and not the double nearest to it."""
    array = _checks.numbers(value, name)
    if array.ndim:
        raise ValueError(f"{name} must be one number, but has shape {array.shape}")
    return mp.mpc(repr(float(array.real)), repr(float(array.imag)))


def _offset(shift: float) -> Any:  # noqa: ANN401
    return as_decimal(_checks.real(shift, "shift", above=0), "shift")


def _known(formula: Precise, poles: Sequence[tuple[Any, Any]]) -> KnownFunction:
    table = np.array([(p, r) for p, r in poles if p.real > 0 and r], complex).reshape(-1, 2)
    return KnownFunction(formula, table[:, 0], table[:, 1])


def f1(*, q: float = 5, C: complex = 1e3, shift: float = 5) -> KnownFunction:
    """Return C / (z + shift)^q, which is analytic in Re z > 0 (Figs. 2 and 3).

    Examples
    --------
    >>> f1(q=1, C=11).samples(0)
    array([2.])
    """
    c, power, a = as_decimal(C, "C"), as_decimal(q, "q"), _offset(shift)
    return _known(lambda z: c / (z + a) ** power, [])


def f2(
    *, pole: complex = 6.2 + 0.15j, C: complex = 1e4, q: float = 3, shift: float = 5
) -> KnownFunction:
    """Return C / ((z + shift)^q (z - pole)) (Figs. 4 and 5).

    Examples
    --------
    >>> f2().residues.round(6)
    array([7.110146-0.285812j])
    """
    p, smooth = as_decimal(pole, "pole"), f1(q=q, C=C, shift=shift)._formula
    return _known(lambda z: smooth(z) / (z - p), [(p, smooth(p))] if p.real > 0 else [])


def f3(*, pole: complex = 9.45 + 0.37j, q: float = 2, shift: float = 5) -> KnownFunction:
    """Return (cosh u - 1) / ((z + shift)^q (sinh u - u)), with u = z - pole (Fig. 6).

    Every root of sinh u = u is a pole, so there are infinitely many. The result lists
    z_p and the twelve nearest to it.
    """
    p, smooth = as_decimal(pole, "pole"), f1(q=q, C=1, shift=shift)._formula
    poles = [(p, 3 * smooth(p))] if p.real > 0 else []
    for turn in (1, 2, 3):
        height = (2 * turn + 0.5) * np.pi
        root = mp.findroot(lambda u: mp.sinh(u) - u, complex(np.log(2 * height), height))
        quartet = root, -root, root.conjugate(), -root.conjugate()
        poles += [(p + u, smooth(p + u)) for u in quartet]
    return _known(lambda z: smooth(z) * (mp.cosh(z - p) - 1) / (mp.sinh(z - p) - (z - p)), poles)


def f4(
    *, pole: complex = 5.0, eta: complex = 1e-4, q: float = 3, shift: float = 10
) -> KnownFunction:
    """Return (z + shift)^-q + eta / (z - pole): a pole beside a zero (Fig. 7, Table 1)."""
    p, r = as_decimal(pole, "pole"), as_decimal(eta, "eta")
    smooth = f1(q=q, C=1, shift=shift)._formula
    return _known(lambda z: smooth(z) + r / (z - p), [(p, r)])


def f5(*, pole: complex = 5.2 + 0.2j, q: float = 5, shift: float = 5) -> KnownFunction:
    """Return 1 / ((z + shift)^q (z - pole)), the function of the noise study (Fig. 8)."""
    return f2(pole=pole, C=1, q=q, shift=shift)


def add_noise(samples: ArrayLike, eps: float, *, seed: int = 0) -> NDArray:
    """Return (1 + nu_N) f_N, with nu_N real and uniform in [-eps, eps] (Section 5).

    The same `seed` gives the same draw, scaled by `eps`.

    Examples
    --------
    >>> add_noise([1.0, 1.0], 0.1, seed=1).round(3)
    array([1.002, 1.09 ])
    """
    values = _checks.numbers(samples, "samples")
    if _checks.real(eps, "eps") < 0:
        raise ValueError(f"eps must not be negative, got {eps!r}")
    generator = np.random.default_rng(_checks.integer(seed, "seed", 0, 2**64))
    return values * (1 + eps * generator.uniform(-1, 1, values.shape))
