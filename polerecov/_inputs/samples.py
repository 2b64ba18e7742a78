"""Samples that carry their grid and noise, and the conversion of partial waves."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _checks

MOST_SAMPLES = 5_000


@dataclass(frozen=True, eq=False)
class Samples:
    """What `read_samples` and `partial_waves` return. Pass it to `find_poles` as it is.

    Attributes
    ----------
    values : ndarray
        The samples, in order of rising x.
    start, step : float
        The grid. A file with no x column gets the paper's 0.5 and 1.
    noise : ndarray
        The least standard deviation of each value: the file's uncertainty, or else the
        rounding of its printed digits.
    x_error : float
        How far the grid may be off because x was rounded.
    columns : tuple of str
        The role that each column of the file was given.
    """

    values: NDArray = field(repr=False)
    start: float
    step: float
    noise: NDArray = field(repr=False)
    x_error: float = 0.0
    columns: tuple[str, ...] = ()
    points: NDArray | None = field(default=None, repr=False)
    quantity: str = "values"

    @property
    def x(self) -> NDArray:
        """The sample points."""
        if self.points is not None:
            return self.points
        return self.start + self.step * np.arange(self.values.size)


def partial_waves(
    waves: Samples | ArrayLike, quantity: str = "s-matrix", *, degrees: bool = False
) -> Samples:
    """Turn partial waves into samples of S(l) - 1, which decays and has the poles of S.

    `find_poles` of the result gives Regge poles in l, with the residues of S.

    Parameters
    ----------
    waves : Samples or array_like
        One value for each l. Without an x column, l = 0, 1, 2, ...
    quantity : {"s-matrix", "phase-shift"}
        Whether the values are S, or the phase shifts delta in S = exp(2i delta).
    degrees : bool
        Whether phase shifts are in degrees instead of radians.

    Examples
    --------
    >>> partial_waves([45, 0], "phase-shift", degrees=True).values.round(12)
    array([-1.+1.j,  0.+0.j])
    """
    if quantity not in ("s-matrix", "phase-shift"):
        raise ValueError(f"quantity must be 's-matrix' or 'phase-shift', got {quantity!r}")
    if degrees and quantity != "phase-shift":
        raise ValueError("degrees applies only to the quantity phase-shift")
    if not isinstance(waves, Samples):
        values = _checks.samples(waves)
        waves = Samples(values, 0.0, 1.0, np.zeros(values.size))
    elif waves.columns and "x" not in waves.columns:
        waves = replace(waves, start=0.0)
    if quantity == "s-matrix":
        noise = np.maximum(waves.noise, 6e-17 * abs(waves.values))  # S near 1 has no more digits
        return replace(waves, values=waves.values - 1, noise=noise, quantity="s-matrix - 1")
    unit = np.pi / 180 if degrees else 1
    if np.any(waves.values.imag * unit < -100):
        raise ValueError("a phase shift has so negative an imaginary part that S overflows")
    values = np.expm1(2j * unit * waves.values)
    return replace(
        waves,
        values=values,
        noise=2 * unit * abs(values + 1) * waves.noise,
        quantity="s-matrix - 1",
    )
