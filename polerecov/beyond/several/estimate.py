"""Several poles, multiple poles and any step, from the sums of the paper."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ... import _checks
from ..._display import Tabular, rounded
from ...convergence import ConvergenceRange, NoConvergenceError, run_around
from ...expansion import pole_term
from ..poles import blaschke
from .choice import BLINDING_NOISE, MOST_POLES, Choice, choose, gaps, verdict
from .prony import DEGREES, NODES, REACH, sums
from .removal import bump, remove

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BAND = 1e-5  # the paper's W_p; a plateau is at least this wide, relative to its value
CLEAR_HEIGHT = 3  # in steps; a try that passes would have seen a pole this near the real axis
CHANCE = 3  # the excess that noise alone can give a sum
CIRCLE = np.exp(2j * np.pi * (np.arange(16) + 0.5) / 16) / 5  # small enough to hold one pole only


@dataclass(frozen=True, eq=False, repr=False)
class PoleEstimates(Tabular):
    """What `estimate_poles` returns, in the units of its `start` and `step`. It prints as a table.

    Attributes
    ----------
    poles, orders, residues : ndarray
        One entry for each pole, from left to right.
    laurent : tuple of ndarray
        For each pole, the coefficients of 1/(x - pole), 1/(x - pole)^2, ... up to its order.
    slack : ndarray
        How far each pole could move before the check would notice. It is a rough error bar,
        and holds only if the count and the orders are right.
    n, curves : ndarray
        The values of n that were tried, and one row z(n) for each pole, or two for a double one.
    plateaus : tuple of ConvergenceRange
        The run of n over which each curve stands still.
    passed : bool
        Whether the poles are sharp, and the samples show nothing more once they are removed.
    reason : str
        Why, and what a pass leaves open.
    """

    poles: NDArray
    orders: NDArray
    residues: NDArray
    laurent: tuple[NDArray, ...]
    slack: NDArray
    n: NDArray
    curves: NDArray
    plateaus: tuple[ConvergenceRange, ...]
    passed: bool
    reason: str

    def _tables(self) -> list[tuple[str, list[list[str]]]]:
        check = f"{'Passed' if self.passed else 'Not passed'}. {self.reason}"
        if not self.poles.size:
            return [("No pole found.", []), (check, [])]
        rows = [["pole", "slack", "order", "residue", "higher coefficients"]]
        for pole, slack, terms in zip(self.poles, self.slack, self.laurent, strict=True):
            residue, *higher = (rounded(each, abs(each) / 100) for each in terms)
            place = [rounded(pole, slack), f"{slack:.0e}", str(terms.size)]
            rows.append([*place, residue, ", ".join(higher)])
        if self.orders.max() == 1:
            rows = [row[:-1] for row in rows]
        return [("", rows), (check, [])]

    def plot(self, ax: "Axes | None" = None, *, part: str = "real") -> "Axes":
        """Draw the "real" or "imag" part of each curve against n, thick on its plateau."""
        from .plot import plateaus

        return plateaus(ax, part, self.n, self.curves, self.plateaus, self.poles)


def _damping(z: NDArray) -> NDArray:
    """Return a factor with no pole in Re z > 0, which makes up for the powers in Prony's sums."""
    return (z + 8) ** -4  # in trials, stronger damping lost the poles on the right


def _laurent(choice: Choice, index: int) -> NDArray:
    """Return the coefficients of 1/(z - pole), 1/(z - pole)^2, ... by Cauchy's integral."""
    pole, rest = choice.poles[index], choice.rest
    offsets = CIRCLE * min(gaps(choice.poles)[index], 1)
    z = pole + offsets
    # Dividing the remainder by x - z adds a pole whose residue is the remainder's value at z.
    # Eq. 72 gives that residue. It is read at the n where the pole's term stands out most.
    best = np.argmax(abs(pole_term(z[0], DEGREES[-1])[DEGREES]) / rest.allowed)
    divided = rest.samples[:, None] / (NODES[: rest.samples.size, None] - z)
    remainder = sums(divided)[best] / pole_term(z, DEGREES[best])[-1]
    f = remainder / (_damping(z) * blaschke(z, choice.poles, choice.orders))
    return np.array([np.mean(f * offsets ** (k + 1)) for k in range(choice.orders[index])])


def _steady_run(curve: NDArray, anchor: int) -> ConvergenceRange:
    """Return the run of n over which a curve stays about as still as it is around the anchor."""
    drift = abs(curve[anchor - REACH : anchor + REACH + 1] - curve[anchor]).max()
    run = DEGREES[run_around(curve, anchor, max(2 * drift, BAND * abs(curve[anchor])))]
    return ConvergenceRange(int(run[0]), int(run[-1]))


def _answer(values: NDArray, start: float, step: float, count: int | None) -> PoleEstimates | None:
    """Return what up to 80 samples show, in the caller's units, or None if nothing settles."""
    size = max(abs(values).max(), np.finfo(float).tiny)
    choice = choose(values / size * _damping(NODES[: values.size]), count)
    if choice is None:
        return None
    origin = start - step / 2  # x = origin + step z
    order = np.argsort(choice.poles)
    laurent = []
    for index in order:
        terms = _laurent(choice, index) * size * step ** np.arange(1, choice.orders[index] + 1)
        real = np.isrealobj(values) and choice.poles[index].imag == 0
        laurent.append(terms.real + 0j if real else terms)
    passed, reason = verdict(choice)
    return PoleEstimates(
        poles=origin + step * choice.poles[order],
        orders=choice.orders[order],
        residues=np.array([terms[0] for terms in laurent], complex),
        laurent=tuple(laurent),
        slack=step * choice.slack[order],
        n=DEGREES.copy(),
        curves=origin + step * choice.curves.roots,
        plateaus=tuple(_steady_run(curve, choice.curves.anchor) for curve in choice.curves.roots),
        passed=passed,
        reason=reason,
    )


def _misfit(answer: PoleEstimates, values: NDArray, start: float, step: float, stride: int) -> str:
    """Say where the whole record shows more than the poles of one try, if it does."""
    poles, values = NODES[0] + (answer.poles - start) / step, values / abs(values).max()
    orders = answer.orders + 1  # the extra order cancels what a pole's own error leaves
    first = remove(values[: NODES.size] * _damping(NODES), poles, orders)
    if stride > 1 and not (first.excess < CHANCE and first.noise < BLINDING_NOISE):
        return f"in the first {NODES.size} samples"
    index = bump(values, blaschke(NODES[0] + np.arange(values.size), poles, orders))
    return "" if index is None else f"near {start + step * index:g}"


def _answers(values: NDArray, start: float, step: float, count: int | None) -> list[PoleEstimates]:
    """Try the first 80 samples, then every second, every fourth, ... until 80 span the record."""
    halvings = ((values.size - 1) // NODES.size).bit_length()
    answers, passed_stride, passed_count = [], 0, 0
    for stride in (2**power for power in range(halvings + 1)):
        kept = np.arange(stride // 2, values.size, stride)[: NODES.size]
        x = start + step * kept
        answer = _answer(values[kept], x[0], stride * step, count)
        if answer is None or (passed_stride and not answer.poles.size):  # which adds nothing
            continue
        clear = abs(answer.poles.imag) < CLEAR_HEIGHT * passed_stride * step
        if answer.orders[clear].sum() > passed_count:
            continue  # finer samples had a clear view of these places, and passed with fewer
        if kept.size < values.size:
            if answer.passed and (place := _misfit(answer, values, start, step, stride)):
                reason = f"More is left {place}: a missed or inexact pole, a cut or a bad sample."
                answer = replace(answer, passed=False, reason=reason)
            note = f"The sums drew on only {kept.size} of the samples, from {x[0]:g} to {x[-1]:g}."
            answer = replace(answer, reason=f"{answer.reason} {note}")
        if answer.passed:
            passed_stride, passed_count = stride, answer.orders.sum()
        answers.append(answer)
    return answers


def _merit(answer: PoleEstimates) -> tuple:
    """Rank answers: one that passed first, then the fullest, then the sharpest."""
    return answer.passed, answer.orders.sum(), -answer.slack.sum()


def estimate_poles(
    samples: ArrayLike, *, start: float = 0.5, step: float = 1.0, count: int | None = None
) -> PoleEstimates:
    """Recover up to four poles, counted with their orders, from the paper's sums.

    Prony's method turns the sums into one curve z(n) for each pole, and the paper's analyticity
    test checks them. Only the implementation is ours: the authors treat several poles in
    J. Approx. Theory 168 (2013), 33-68, which we have not read and which may hold the same idea.

    Parameters
    ----------
    samples : array_like
        f(start + N step) for N = 0, 1, ..., real or complex; at least 8 values.
    start, step : float
        The sample points. Poles are sought to the right of start - step/2.
    count : int, optional
        The number of poles, from 0 to 4, where a double pole counts twice. Left out, it is chosen.

    Raises
    ------
    NoConvergenceError
        If no curves settle, although `count` or the analyticity test calls for a pole.
    ValueError
        If the samples or an option are invalid.

    Examples
    --------
    >>> x = np.arange(61) + 0.5
    >>> found = estimate_poles(1 / ((x + 5) * (x - 4 - 1j) * (x - 9 + 0.5j) ** 2))
    >>> print(found.poles.round(5), found.orders, found.passed)
    [4.+1.j  9.-0.5j] [1 2] True
    """
    values = _checks.samples(samples, fewest=_checks.FEWEST_SAMPLES)
    start, step = _checks.real(start, "start"), _checks.real(step, "step", above=0)
    if count is not None:
        count = _checks.integer(count, "count", 0, MOST_POLES)

    with np.errstate(all="ignore"):  # roots that mean nothing may be huge, or on a sample point
        answers = _answers(values, start, step, count)
    best = max(reversed(answers), key=_merit, default=None)  # of equals, the one that spans most
    if best is None:
        raise NoConvergenceError(
            f"no range of convergence: the curves for count={count} never settle together. Either "
            "f has another number of poles, or the samples are too few or too noisy for that many"
        )
    if count is None and not best.poles.size and not best.passed:
        raise NoConvergenceError(
            f"no range of convergence for 1 to {MOST_POLES} poles, and no sign that there is none. "
            + best.reason
        )
    return best
