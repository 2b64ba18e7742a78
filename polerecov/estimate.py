"""The paper's algorithm from samples to a pole and its residue (Section 5.1)."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks
from ._display import Tabular, rounded
from .basis import MAX_DEGREE
from .convergence import ConvergenceRange, NoConvergenceError, longest_run, settled_stretch
from .expansion import pole_term, ratio
from .sums import DEFAULT_N_MAX, scaled_sums, unscaled

_Ranges = tuple[ConvergenceRange, ConvergenceRange]


@dataclass(frozen=True, eq=False, repr=False)
class PoleEstimate(Tabular):
    """What `estimate_pole` returns. It prints as a table.

    Attributes
    ----------
    location, residue : complex
        z_p and R_p: each part is the mean of its curve over its range of convergence.
    location_spread, residue_spread : complex
        The sample standard deviation of the real part, plus i times that of the imaginary
        part. A spread measures flatness; it is not an error bar.
    location_ranges, residue_ranges : tuple of ConvergenceRange
        The range of the real part, then that of the imaginary part.
    location_curve, residue_curve : ndarray
        z_p(n) and R_p(n), indexed by n (Eqs. 61, 72).
    band : float
        The W_p that was used.
    """

    location: complex
    residue: complex
    location_spread: complex
    residue_spread: complex
    location_ranges: _Ranges
    residue_ranges: _Ranges
    location_curve: NDArray
    residue_curve: NDArray
    band: float

    def _tables(self) -> list[tuple[str, list[list[str]]]]:
        rows = [["", "mean", "spread", "range of n"]]
        for name, value, spread, ranges in (
            ("location", self.location, self.location_spread, self.location_ranges),
            ("residue", self.residue, self.residue_spread, self.residue_ranges),
        ):
            parts = ("Re", value.real, spread.real), ("Im", value.imag, spread.imag)
            for (part, mean, sd), (low, high) in zip(parts, ranges, strict=True):
                rows.append([f"{part} {name}", rounded(mean, sd), f"{sd:.1e}", f"{low}..{high}"])
        return [("", rows)]


def _read_ranges(
    curve: NDArray, stretch: slice, band: float, name: str
) -> tuple[complex, complex, _Ranges]:
    """Return mean, spread and ranges of both parts of a curve, searched within `stretch`."""
    values = curve[stretch]
    # A band relative to a part that is zero, or nearly, would have no width.
    floor = 0.01 * abs(values[values.size // 2])
    means, spreads, ranges = [0.0, 0.0], [0.0, 0.0], []
    for index, part in enumerate((values.real, values.imag)):
        if not part.any():
            continue
        low, high = longest_run(part, band, floor)
        if low == high:
            raise NoConvergenceError(
                f"no range of convergence for the {name} within a band of {band:g}",
                advice="Try a wider band, or find_poles",
            )
        run = part[low : high + 1]
        means[index] = run.sum() / run.size
        spreads[index] = sqrt(((run - means[index]) ** 2).sum() / (run.size - 1))
        ranges.append(ConvergenceRange(stretch.start + low, stretch.start + high))
    # A part that is exactly zero takes the other part's range.
    return complex(*means), complex(*spreads), (ranges[0], ranges[-1])


def estimate_pole(
    samples: ArrayLike, *, band: float = 1e-5, n_max: int = DEFAULT_N_MAX
) -> PoleEstimate:
    """Recover one simple pole in Re z > 0 and its residue by the paper's method.

    The location is the mean of z_p(n) (Eq. 61) over its range of convergence, real and
    imaginary parts apart. The residue follows from R_p(n) (Eq. 72) in the same way.

    Parameters
    ----------
    samples : array_like
        f(N + 1/2) for N = 0, ..., N_0, real or complex; at least 8 values.
    band : float
        The paper's W_p, as a fraction: 1e-5 is its 0.001 %. Noisy samples need a wider
        band. For a part under 1 % of the modulus, the band is relative to that 1 %.
    n_max : int
        The last n of the curves, from 20 to 10,000.

    Raises
    ------
    NoConvergenceError
        If there is no range of convergence. The divergent tail never counts as one.
    ValueError
        If the samples or an option are invalid.

    Examples
    --------
    >>> from polerecov import f2
    >>> estimate = estimate_pole(f2().samples())
    >>> print(f"{estimate.location:.5f}  {estimate.residue:.3f}")
    6.20000+0.15000j  7.110-0.286j
    """
    values = _checks.samples(samples, fewest=_checks.FEWEST_SAMPLES)
    band = _checks.real(band, "band", 0, 1)
    n_max = _checks.integer(n_max, "n_max", 20, MAX_DEGREE)

    plain, weighted, scale = scaled_sums(values, n_max)
    locations = ratio(weighted, plain)
    stretch = settled_stretch(locations, band, values.size)
    location, location_spread, location_ranges = _read_ranges(locations, stretch, band, "location")
    residues = ratio(plain, pole_term(location, n_max))
    mean, spread, residue_ranges = _read_ranges(residues, stretch, band, "residue")

    residue, residue_spread = unscaled(np.array([mean, spread]), scale).tolist()
    with np.errstate(over="ignore"):  # only the divergent tail can overflow
        residues = unscaled(residues, scale)
    locations.flags.writeable = residues.flags.writeable = False
    return PoleEstimate(
        location,
        residue,
        location_spread,
        residue_spread,
        location_ranges,
        residue_ranges,
        locations,
        residues,
        band,
    )
