"""Weigh the fits against each other, and return each pole with its errors and its doubt."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import search, vetting
from .fit import Fit
from .search import Contest

HORIZON = 3  # beyond this many record lengths, a pole looks like any smooth trend


class Candidate(NamedTuple):
    """A pole of the fit, as `FoundPoles.doubtful` lists them.

    Attributes
    ----------
    location, location_error : complex, float
    laurent, laurent_errors : ndarray
        The coefficients of 1/(z - p), 1/(z - p)^2, ..., the residue first.
    doubt : str
        Why it is not confirmed.
    """

    location: complex
    location_error: float
    laurent: NDArray
    laurent_errors: NDArray
    doubt: str


def _estimate(
    contest: Contest, pole: complex, order: int, caution: float
) -> tuple[NDArray, NDArray] | None:
    """Return the values and errors of the fit's nearest pole, if it has that order."""
    views = []
    for fit in (contest[0], *contest[1]):
        nearest = int(abs(fit.poles - pole).argmin()) if fit.poles.size else -1
        if nearest >= 0 and fit.orders[nearest] == order:
            views.append(vetting.measured(fit, nearest))
        elif not views:
            return None
    values, deviations = views[0]
    disagreement = np.mean([abs(view - values) ** 2 for view, _ in views], axis=0) ** 0.5
    rounding = np.append(1e-16 * abs(values[0]), np.full(order, 2e-15 * abs(values[1:]).max()))
    return values, np.hypot(np.hypot(caution * deviations, disagreement), rounding)


def _floored(values: NDArray, errors: NDArray, peers: list[Fit], caution: float) -> NDArray:
    """Raise a pole's errors to those of equally good fits, with their distance from it."""
    pole, order = values[0], values.size - 1
    views = [view for peer in peers if (view := _estimate((peer, []), pole, order, caution))]
    if views:
        spread = np.mean([abs(v - values) ** 2 + e**2 for v, e in views], axis=0) ** 0.5
        errors = np.maximum(errors, spread)
    # A fit that gives the pole another order has no residue to compare, but it has a location.
    moves = [abs(peer.poles - pole).min() for peer in peers if peer.poles.size]
    if len(moves) > len(views):
        errors = errors * max(1, np.mean(np.square(moves)) ** 0.5 / errors[0])
    return errors


def _caution(fit: Fit) -> float:
    """Return a factor on every error: the noise is an estimate too, poor from few samples."""
    spare = fit.residuals[1].sum()
    return 1.1 + 5 / spare + 30 / spare**2


def _doubts(fit: Fit) -> dict[int, str]:
    """Return the doubt about each pole in view; of a conjugate pair, about the upper one."""
    seen = (fit.poles.real > 0) & (abs(fit.poles) < HORIZON * fit.problem.z.size)
    seen &= (fit.poles.imag >= 0) | (not fit.problem.real)
    caution = _caution(fit)
    doubts = {i: vetting.doubt(fit, i, caution) for i in np.flatnonzero(seen).tolist()}
    # A multiple pole with stray ones around it is how the fit renders a very tight cluster.
    stray = fit.poles[[i for i, doubt in doubts.items() if doubt]]
    for i in doubts:
        if fit.orders[i] > 1 and (abs(stray - fit.poles[i]) < 1).any():
            doubts[i] = doubts[i] or vetting.UNRESOLVED
    return doubts


def _weighed(y: NDArray, given: NDArray) -> tuple[Contest, list[Fit], Contest | None]:
    """Return the fit that decides, others nearly as good, and a rational one with better digits."""
    best = search.with_background(y, given)
    fit, doubts = best[0], _doubts(best[0])
    precision = abs(fit.problem.data).max() ** 2 / fit.variance
    exact = precision > 1e19  # ten digits or more, where a longer search pays
    if not doubts or (all(doubts.values()) and not exact):
        return best, [], None
    crowded = any(doubts.values()) or fit.background.kernel[0] > 1
    # A rational fit that has the better evidence has the better digits. But its error bars
    # are too small unless f is rational, which takes few poles and a wide margin to show:
    # the cost of four more numbers at the samples' precision.
    rational = search.rational(fit) if exact or (precision > 1e7 and not crowded) else best
    if rational[0].cost < fit.cost - 4 * np.log(precision) and rational[0].count <= fit.count + 5:
        return rational, [], None
    others = search.alternatives(fit) if crowded else []
    best = min([best, *others], key=lambda each: each[0].cost)
    peers = [each for each, _ in others if each.cost < best[0].cost + 50]
    return best, peers, rational if rational[0].cost < best[0].cost else None


def decide(y: NDArray, given: NDArray) -> tuple[list[Candidate], Fit, str]:
    """Return the poles in Re z > 0, rightmost first, the fit, and any objection to "analytic".

    The samples are scaled to a maximum near 1, and their noise is at least `given`.
    """
    (fit, rivals), peers, rational = _weighed(y, given)
    final, caution, found = search.refined(fit, given), _caution(fit), []
    for index, doubt in _doubts(fit).items():
        pole, order = final.poles[index], final.orders[index]
        first = _estimate((final, rivals if final is fit else []), pole, order, caution)
        assert first
        values, errors = first
        if peers:
            errors = _floored(values, errors, peers, caution)
            if search.full(fit):  # no larger fit was tried, so the model's error went unmeasured
                doubt = doubt or "f needs more poles than these samples can carry"
        sharper = rational and _estimate(rational, pole, order, 2.5 * caution)
        if sharper and np.all(abs(sharper[0] - values) < 2 * errors):
            values = sharper[0]
            if not peers:  # otherwise their floor stands
                errors = np.minimum(errors, sharper[1])
        if order > 1 and final is not fit:  # the last digits may show it to be several
            doubt = doubt or vetting.doubt(final, index, caution)
        if not errors[0] < 0.1 * max(1, abs(pole.imag) / 3):
            doubt = doubt or "it moves when the model is changed"
        if fit.problem.real and not pole.imag:
            values = values.real + 0j
        for each in (values, values.conj()) if fit.problem.real and pole.imag else (values,):
            found.append(Candidate(complex(each[0]), float(errors[0]), each[1:], errors[1:], doubt))
    found.sort(key=lambda each: (-each.location.real, -each.location.imag))
    return found, final, vetting.objection(fit)
