"""`find_poles` and its result, in the caller's coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _checks
from .._display import Tabular, rounded
from .._inputs.samples import Samples
from .._paper.expansion import coefficients
from .background import blaschke_factors
from .decision import Candidate, decide

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FEWEST_SAMPLES = 8
MOST_SAMPLES = 5_000


def _place(candidate: Candidate) -> str:
    """Write a doubtful location coarsely: its error holds only if it is a pole."""
    return rounded(
        candidate.location, max(3 * candidate.location_error, 0.02 * abs(candidate.location))
    )


@dataclass(frozen=True, eq=False, repr=False)
class FoundPoles(Tabular):
    """What `find_poles` returns. It prints as a table, and `plot` draws it.

    Attributes
    ----------
    poles, residues, pole_errors, residue_errors, orders : ndarray
        The confirmed poles, rightmost first. An error estimates the root-mean-square
        distance to the truth, from noise and model error together.
    laurent, laurent_errors : tuple of ndarray
        For each pole, the coefficients of 1/(z - p), 1/(z - p)^2, ..., and their errors.
    verdict : str
        "poles" if one is confirmed; "analytic" if these samples see no singularity;
        otherwise "inconclusive".
    reason : str
        One sentence on the verdict.
    doubtful : tuple of Candidate
        Poles that the fit needs but the samples do not confirm, each with the doubt.
    noise : ndarray
        The standard deviation that was used for each sample.
    x, samples, fitted : ndarray
        The sample points, the samples, and the fit at those points.
    """

    poles: NDArray
    residues: NDArray
    pole_errors: NDArray
    residue_errors: NDArray
    orders: NDArray
    laurent: tuple[NDArray, ...]
    laurent_errors: tuple[NDArray, ...]
    verdict: str
    reason: str
    doubtful: tuple[Candidate, ...]
    noise: NDArray
    x: NDArray
    samples: NDArray
    fitted: NDArray

    def __post_init__(self) -> None:
        arrays = [*vars(self).values(), *self.laurent, *self.laurent_errors]
        for array in arrays + [part for each in self.doubtful for part in each]:
            if isinstance(array, np.ndarray):
                array.flags.writeable = False

    def _tables(self) -> list[tuple[str, list[list[str]]]]:
        rows = [["pole", "error", "order", "residue", "error"]]
        for index, (pole, error) in enumerate(zip(self.poles, self.pole_errors, strict=True)):
            lead = [rounded(pole, error), f"{error:.1e}", str(self.orders[index])]
            for power, (c, dc) in enumerate(
                zip(self.laurent[index], self.laurent_errors[index], strict=True), 1
            ):
                label = lead if power == 1 else [f"  term in 1/(z - pole)^{power}", "", ""]
                rows.append([*label, rounded(c, dc), f"{dc:.1e}"])
        tables = [(f"{self.verdict}: {self.reason}", rows if self.poles.size else [])]
        if self.doubtful:
            sharpest = sorted(self.doubtful, key=lambda each: each.location_error)[:3]
            rows = [["candidate", "not confirmed, because"]]
            rows += [[_place(each), each.doubt] for each in sharpest]
            more = len(self.doubtful) > len(sharpest)
            tables.append(("The best located of the doubtful:" if more else "", rows))
        ratios = abs(self.samples) / self.noise
        level = f"{self.noise.min():.1e} to {self.noise.max():.1e}"
        if self.noise.max() < 1.05 * self.noise.min():
            level = f"{self.noise.max():.1e}, absolute"
        elif ratios.max() < 1.05 * ratios.min():
            level = f"{1 / ratios.min():.1e}, relative"
        return [*tables, (f"noise: {level}", [])]

    def plot(self, axes: "Sequence[Axes] | None" = None) -> "Figure":
        """Draw the fit, its residuals, the poles, and the paper's analyticity sum.

        The sum is shown before and after the confirmed poles are divided out. Pass four
        `axes` to draw into; the figure is returned.
        """
        from .._plots import diagnostics

        step = self.x[1] - self.x[0]
        z, poles = (
            (v - self.x[0]) / step + 0.5 for v in (self.x, np.repeat(self.poles, self.orders))
        )
        blaschke = blaschke_factors(z, poles).prod(axis=1)
        unit, last = self.samples / abs(self.samples).max(), min(200, z.size**2 // 8)
        with np.errstate(over="ignore"):
            sums = [np.cumsum(abs(coefficients(f, last)) ** 2) for f in (unit, unit * blaschke)]
        return diagnostics(self, sums[0], sums[1], axes)


def _given_noise(noise: ArrayLike | None, count: int) -> NDArray:
    given = _checks.numbers(0 if noise is None else noise, "noise", real=True)
    if given.shape not in ((), (count,)):
        raise ValueError(f"noise must be one number or {count}, but has shape {given.shape}")
    if np.any(given < 0):
        raise ValueError("noise is a standard deviation, so it must not be negative")
    return np.broadcast_to(given, count)


def _verdict(confirmed: int, doubtful: list[Candidate], against: str) -> tuple[str, str]:
    if confirmed:
        reason = f"The samples confirm {confirmed} pole{'s' * (confirmed > 1)}"
        if doubtful:
            reason += f", and leave {len(doubtful)} more in doubt"
        return "poles", reason + "."
    if doubtful:
        best = min(doubtful, key=lambda each: each.location_error)
        return "inconclusive", f"The fit needs a singularity near {_place(best)}, but {best.doubt}."
    if against:
        return "inconclusive", against
    return "analytic", "A function with no singularity in the half-plane fits within the noise."


def find_poles(
    samples: ArrayLike | Samples,
    *,
    start: float = 0.5,
    step: float = 1.0,
    noise: ArrayLike | None = None,
) -> FoundPoles:
    """Find every pole in Re z > start - step/2 that equally spaced samples support.

    The samples are fitted by poles plus a background that is analytic in the half-plane.
    A pole is confirmed only if they also show it to be a point, not a cut or a cluster.

    Parameters
    ----------
    samples : array_like or Samples
        f(start + step * N) for N = 0, 1, ..., real or complex; from 8 to 5,000 values.
        A `Samples` brings its own start, step and noise.
    start, step : float
        The first sample point, and the positive spacing.
    noise : float or array_like, optional
        The standard deviation of each sample (for a complex one, of the error's modulus).
        Left out, it is estimated. If the samples scatter clearly more than this, the
        estimate is used instead; the result's `noise` says what was used.

    Raises
    ------
    ValueError
        If the samples or an option are invalid.

    Examples
    --------
    >>> x = 2 + 0.5 * np.arange(40)
    >>> found = find_poles(1 / ((x + 1) * (x - 7 - 0.3j)), start=2, step=0.5)
    >>> found.verdict, found.poles.round(9)
    ('poles', array([7.+0.3j]))
    """
    x_error = 0.0
    if isinstance(samples, Samples):
        if (start, step) != (0.5, 1.0):
            raise ValueError("a Samples has its own start and step; pass its values to set others")
        start, step, x_error = samples.start, samples.step, samples.x_error
        noise = samples.noise if noise is None else noise
        samples = samples.values
    values = _checks.samples(samples, fewest=FEWEST_SAMPLES)
    if values.size > MOST_SAMPLES:
        raise ValueError(
            f"too many samples: got {values.size}, and the limit is {MOST_SAMPLES}; "
            "pass a part of the range, or every n-th sample with a larger step"
        )
    start, step = _checks.real(start, "start"), _checks.real(step, "step", above=0)
    x = start + step * np.arange(values.size)
    if not np.all(np.diff(x) > 0):
        raise ValueError(f"step {step:g} is too small beside start {start:g}: sample points repeat")
    unit = 2.0 ** np.floor(np.log2(abs(values.view(float)).max()))
    given = _given_noise(noise, values.size) / unit

    with np.errstate(all="ignore"):  # a trial that overflows just loses to the others
        found, final, against = decide(values / unit, given)
    for index, each in enumerate(found):
        units = unit * step ** np.arange(1, each.laurent.size + 1)
        found[index] = Candidate(
            start + step * (each.location - 0.5),
            float(np.hypot(step * each.location_error, x_error + 1e-16 * abs(start))),
            each.laurent * units,
            np.hypot(each.laurent_errors, abs(each.laurent) * 2 * x_error / np.ptp(x)) * units,
            each.doubt,
        )
    confirmed, doubtful = [c for c in found if not c.doubt], [c for c in found if c.doubt]
    fitted = values - unit * final.residuals[0]
    sigma = final.problem.sigma * final.variance**0.5
    if np.all(sigma < 1.5 * given):
        sigma = given
    verdict, reason = _verdict(len(confirmed), doubtful, against)
    return FoundPoles(
        poles=np.array([c.location for c in confirmed], complex),
        residues=np.array([c.laurent[0] for c in confirmed], complex),
        pole_errors=np.array([c.location_error for c in confirmed]),
        residue_errors=np.array([c.laurent_errors[0] for c in confirmed]),
        orders=np.array([c.laurent.size for c in confirmed], int),
        laurent=tuple(c.laurent for c in confirmed),
        laurent_errors=tuple(c.laurent_errors for c in confirmed),
        verdict=verdict,
        reason=reason,
        doubtful=tuple(doubtful),
        noise=sigma * unit,
        x=x,
        samples=values,
        fitted=fitted.real if final.problem.real else fitted,
    )
