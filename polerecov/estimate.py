"""The paper's algorithm from samples to a pole and its residue (Section 5.1)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks
from ._display import Tabular, rounded
from .basis import MAX_DEGREE
from .convergence import ConvergenceRange, NoConvergenceError, longest_run
from .expansion import pole_term, ratio
from .guard import settled_stretch
from .sums import DEFAULT_N_MAX, scaled_sums, unscaled

SMALLEST_PART = 0.01  # of the modulus; a band relative to a part near zero would have no width
WIDEST_BAND = 0.05  # a curve that needs a much wider band has not settled in any useful sense

Average = Callable[[NDArray], float]
_Ranges = tuple[ConvergenceRange, ConvergenceRange]


@dataclass(frozen=True, eq=False, repr=False)
class PoleEstimate(Tabular):
    """What `estimate_pole` returns. It prints as a table.

    Attributes
    ----------
    location, residue : complex
        z_p and R_p: each part is the average of its curve over its range of convergence.
    location_spread, residue_spread : complex
        The sample standard deviation of the real part, plus i times that of the imaginary
        part. A spread measures flatness; it is not an error bar.
    location_ranges, residue_ranges : tuple of ConvergenceRange
        The range of the real part, then that of the imaginary part.
    location_curve, residue_curve : ndarray
        z_p(n) and R_p(n), indexed by n (Eqs. 61, 72).
    band : float
        The W_p that was used.
    doubt : str
        Empty, unless the curve is too restless to rule out a second or multiple pole, or a cut.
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
    doubt: str = ""

    def _tables(self) -> list[tuple[str, list[list[str]]]]:
        rows = [["", "value", "spread", "range of n"]]
        for name, value, spread, ranges in (
            ("location", self.location, self.location_spread, self.location_ranges),
            ("residue", self.residue, self.residue_spread, self.residue_ranges),
        ):
            parts = ("Re", value.real, spread.real), ("Im", value.imag, spread.imag)
            for (part, mean, sd), (low, high) in zip(parts, ranges, strict=True):
                rows.append([f"{part} {name}", rounded(mean, sd), f"{sd:.1e}", f"{low}..{high}"])
        return [("", rows), (self.doubt, [])]


class _Reading(NamedTuple):
    """What is read from a complex curve."""

    value: complex
    spread: complex
    ranges: _Ranges


def _read_ranges(
    curve: NDArray, stretch: slice, band: float, average: Average, name: str
) -> _Reading:
    """Find the range of convergence of each part of a curve within `stretch`, and read it."""
    values = curve[stretch]
    floor = SMALLEST_PART * abs(values[values.size // 2])
    averages, spreads, ranges = [0.0, 0.0], [0.0, 0.0], []
    for index, part in enumerate((values.real, values.imag)):
        if not part.any():
            continue
        low, high = longest_run(part, band, floor)
        if low == high:
            raise NoConvergenceError(
                f"no range of convergence for the {name} within a band of {band:g}",
                advice="Try a wider band or widen=True, or find_poles",
            )
        run = part[low : high + 1]
        averages[index] = _checks.real(average(run.copy()), "the result of average")
        spreads[index] = sqrt(((run - run.sum() / run.size) ** 2).sum() / (run.size - 1))
        ranges.append(ConvergenceRange(stretch.start + low, stretch.start + high))
    # A part that is exactly zero takes the other part's range.
    return _Reading(complex(*averages), complex(*spreads), (ranges[0], ranges[-1]))


def _wider_bands(band: float) -> list[float]:
    """Return `band` times 1, 3, 10, 30 and so on, up to the first beyond WIDEST_BAND."""
    bands = [band]
    while bands[-1] <= WIDEST_BAND:
        decade, half = divmod(len(bands), 2)
        bands.append(band * (3 if half else 1) * 10.0**decade)
    return bands


def read_curves(
    locations: NDArray,
    residue_curve: Callable[[complex], NDArray],
    count: int,
    *,
    band: float,
    average: Average,
    widen: bool,
) -> PoleEstimate:
    """Read the pole from z_p(n), and then its residue from the curve R_p(n) for that pole.

    The curves come from `count` samples. The options are those of `estimate_pole`.
    """
    if count < _checks.FEWEST_SAMPLES:
        raise NoConvergenceError(f"it takes at least {_checks.FEWEST_SAMPLES} samples")
    band = _checks.real(band, "band", 0, 1)
    if not callable(average):
        raise ValueError(f"average must be a function such as numpy.median, got {average!r}")
    for tried in _wider_bands(band) if widen else [band]:
        try:
            stretch, doubt = settled_stretch(locations, tried, count)
            pole = _read_ranges(locations, stretch, tried, average, "location")
            residues = residue_curve(pole.value)
            residue = _read_ranges(residues, stretch, tried, average, "residue")
        except NoConvergenceError as error:
            last_failure = error
            continue
        return PoleEstimate(
            location=pole.value,
            residue=residue.value,
            location_spread=pole.spread,
            residue_spread=residue.spread,
            location_ranges=pole.ranges,
            residue_ranges=residue.ranges,
            location_curve=locations,
            residue_curve=residues,
            band=tried,
            doubt=doubt,
        )
    raise last_failure


def _in_callers_units(found: PoleEstimate, scale: int, start: float, step: float) -> PoleEstimate:
    """Undo the scale 2^scale of the sums, and map the paper's z to the caller's x."""
    origin = start - step / 2  # x = origin + step z
    residue, residue_spread = unscaled(np.array([found.residue, found.residue_spread]), scale)
    with np.errstate(over="ignore", invalid="ignore"):  # only the divergent tail can overflow
        locations = origin + step * found.location_curve
        residues = unscaled(step * found.residue_curve, scale)
    locations.flags.writeable = residues.flags.writeable = False
    return replace(
        found,
        location=origin + step * found.location,
        residue=step * complex(residue),
        location_spread=step * found.location_spread,
        residue_spread=step * complex(residue_spread),
        location_curve=locations,
        residue_curve=residues,
    )


def estimate_pole(
    samples: ArrayLike,
    *,
    band: float = 1e-5,
    n_max: int = DEFAULT_N_MAX,
    widen: bool = False,
    average: Average = np.mean,
    start: float = 0.5,
    step: float = 1.0,
) -> PoleEstimate:
    """Recover one simple pole in Re z > 0 and its residue by the paper's method.

    The location is the mean of z_p(n) (Eq. 61) over its range of convergence, real and
    imaginary parts apart. The residue follows from R_p(n) (Eq. 72) in the same way.

    Parameters
    ----------
    samples : array_like
        f(N + 1/2) for N = 0, ..., N_0, real or complex; at least 8 values. mpmath numbers,
        fractions and decimals enter with all their digits. The results are doubles.
    band : float
        The paper's W_p, as a fraction: 1e-5 is its 0.001 %. Noisy samples need a wider
        band. For a part under 1 % of the modulus, the band is relative to that 1 %.
    n_max : int
        The last n of the curves, from 20 to 10,000.
    widen : bool
        If `band` holds no range, try one 3, 10, 30, ... times as wide, up to the first
        beyond 0.05. The result has the band that was used.
    average : callable
        It gets the values of one range as a real array, and returns one number. The paper
        takes the mean. On accurate samples `numpy.median` is several digits better.
    start, step : float
        For samples f(start + N step), as in the paper's remark 3. The pole is sought to the right
        of start - step/2, and the band is relative to its distance from there. The results are
        in your units, but an error's message gives places in the paper's z.

    Raises
    ------
    NoConvergenceError
        If there is no range of convergence. The divergent tail never counts as one, nor
        does the steady creep towards a multiple pole or a cut.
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
    # Late samples that were rounded to zero add nothing, so the tail begins before them.
    count = max(np.trim_zeros(values, "b").size, _checks.FEWEST_SAMPLES)
    n_max = _checks.integer(n_max, "n_max", 20, MAX_DEGREE)
    start, step = _checks.real(start, "start"), _checks.real(step, "step", above=0)
    plain, weighted, scale = scaled_sums(samples, n_max)

    def residue_curve(location: complex) -> NDArray:
        return ratio(plain, pole_term(location, n_max))

    found = read_curves(
        ratio(weighted, plain), residue_curve, count, band=band, average=average, widen=widen
    )
    return _in_callers_units(found, scale, start, step)
