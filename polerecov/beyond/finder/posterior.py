"""Stage 3, first route: read each pole of the best fit, with its errors and its moment."""

import numpy as np
from numpy.typing import NDArray

from . import direction
from .fit import Fit, triangle
from .proposal import NEGLIGIBLE_RESIDUE, Proposal
from .search import Search, last_digits

HORIZON = 3  # beyond this many record lengths, a pole looks like any smooth trend
# A resonance on the left shapes the samples if they begin within this many of its half-widths:
# there it still has a third of its height.
FLANK = 3
# A sharper one counts within three steps of the edge. A pole on the axis must be much nearer,
# since the paper's analytic functions have such poles from z = -1 on.
NEAR_EDGE, NEAR_EDGE_IF_REAL, OFF_AXIS = 3, 0.4, 0.1
# A pole whose residue is under three errors from zero is only a part of the background there. One
# that is surely on the left needs ten: those that merely render a smooth decay reach about six.
CLEAR, CLEAR_ON_THE_LEFT = 3, 10
# The background renders what lies beyond the edge of its region. That acts like a neighbour at
# this many times the pole's distance from the edge.
HIDDEN_BEYOND = 3
# The noise level is itself about 10 % uncertain. With few samples to spare, the errors also grow
# like Student's t at 99 %, which these coefficients of 1/spare and 1/spare^2 follow.
LEAST_CAUTION, STUDENT = 1.1, (5, 30)
# A shift below this, in steps, is so small that its square is lost in rounding.
EXACT_SHIFT = 1e-9
# The rounding of a location, and that of a coefficient after the envelope's ten or so operations.
LOCATION_ROUNDING, LAURENT_ROUNDING = 1e-16, 2e-15


def _measure(fit: Fit, index: int) -> tuple[NDArray, NDArray]:
    """Return [location, c_-1, ..., c_-order] of one pole, and how they depend on the unknowns."""
    order, top, pole = fit.orders[index], fit.top[index], fit.poles[index]
    unknowns = [*range(top - order + 1, top + 1), fit.count + index]
    taylor = fit.problem.envelope.taylor(pole, order + 1)
    to_laurent = np.array([[0] * k + [*taylor[: order + 1 - k]] for k in range(order)])
    laurent = to_laurent[:, :-1] @ fit.coefficients[unknowns[:-1]]
    # The last unknown shifts the pole; a shift by d changes c_-(k+1) by -k c_-k d.
    to_shift = np.eye(order + 1)[-1] / (order * fit.coefficients[top])
    to_laurent -= np.append(0, np.arange(1, order) * laurent[:-1])[:, None] * to_shift
    to_values = np.vstack([to_shift, to_laurent])
    values = np.append(pole, laurent)
    if abs(fit.shift[index]) < EXACT_SHIFT:
        values = to_values @ fit.solution[unknowns]
        values[0] += pole
    return values, to_values @ np.eye(len(fit.solution))[unknowns]


def _factor(fit: Fit, index: int, shape: NDArray) -> tuple[float, float]:
    """Let the pole's term gain a factor 1 + a * shape; return |a| and its error."""
    extra = fit.columns[:, fit.top[index]] * shape
    white = fit.background.whiten(extra[:, None], fit.strength)
    r = triangle(np.hstack([fit.white[:, :-1], white, fit.white[:, -1:]]))
    unit = abs(r[-2, -2] * fit.coefficients[fit.top[index]])
    return abs(r[-2, -1]) / unit, _caution(fit) * fit.variance**0.5 / unit


def _spacing(fit: Fit, index: int) -> float:
    """Return the distance to the next pole that counts, or to any that the background hides."""
    pole, others = fit.poles[index], np.arange(fit.poles.size) != index
    # The residue of the simple pole that would be as large at the nearest sample.
    strength = abs(fit.coefficients[fit.top]) * abs(fit.inverse).max(axis=0) ** (fit.orders - 1)
    counts = others & (strength > NEGLIGIBLE_RESIDUE * strength[index])
    # The mirror image that real samples give a pole is no neighbour, once they resolve the two.
    record = fit.problem.record
    if record.real and abs(pole.imag) > record.nearest(pole)[1]:
        counts &= fit.poles != pole.conjugate()
    hidden = HIDDEN_BEYOND * fit.background.kernel.margin(pole)
    return abs(fit.poles[counts] - pole).min(initial=hidden)


def _caution(fit: Fit) -> float:
    """Return a factor on every error, since the noise is an estimate too."""
    spare = fit.residuals[1].sum()
    return LEAST_CAUTION + STUDENT[0] / spare + STUDENT[1] / spare**2


def _disagreement(values: NDArray, rivals: list[Fit]) -> NDArray:
    """Return the root-mean-square change of a pole's values over the fit and its rivals."""
    views = [values]
    for rival in rivals:
        nearest = int(abs(rival.poles - values[0]).argmin())
        if rival.orders[nearest] == values.size - 1:
            views.append(_measure(rival, nearest)[0])
    return np.mean(abs(np.array(views) - values) ** 2, axis=0) ** 0.5


def _counts(pole: Proposal) -> bool:
    """Say whether a pole lies in the half-plane, or else is a clear feature of the samples."""
    surely_left = pole.location.real < -pole.errors[0]
    return pole.location.real > 0 or pole.evidence > (CLEAR_ON_THE_LEFT if surely_left else CLEAR)


def proposals(found: Search) -> tuple[list[Proposal], Fit]:
    """Return the fit's poles in Re z > 0, and the fit that gave their digits."""
    fit, final, caution = found.fit, last_digits(found.fit), _caution(found.fit)
    near = np.where(abs(fit.poles.imag) > OFF_AXIS, NEAR_EDGE, NEAR_EDGE_IF_REAL)
    seen = fit.poles.real > -np.maximum(FLANK * abs(fit.poles.imag), near)
    seen &= abs(fit.poles) < HORIZON * fit.problem.record.end
    result, (change, root) = [], direction.refined(final)
    for index in np.flatnonzero(seen).tolist():
        values, slopes = _measure(final, index)
        deviations = np.linalg.norm(slopes @ root, axis=1)
        errors = np.hypot(
            caution * deviations, _disagreement(values, found.rivals if final is fit else [])
        )
        errors[0] = np.hypot(errors[0], LOCATION_ROUNDING * abs(values[0]))
        errors[1:] = np.hypot(errors[1:], LAURENT_ROUNDING * abs(values[1:]).max())
        moment = _factor(fit, index, fit.inverse[:, index] ** 2)
        departure = _factor(fit, index, np.log(fit.inverse[:, index]))
        if moment[0] > 2 * moment[1]:  # a shape that is not a pole's pulls on the location too
            pull = (moment[0] - moment[1]) * abs(fit.inverse[:, index]).max()
            errors *= np.hypot(1, pull / errors[0])
        values, spacing = values + slopes @ change, _spacing(fit, index)
        formal = abs(values[-1]) / (caution * deviations[-1])
        result.append(Proposal(values, errors, *moment, spacing, *departure, formal))
    return [pole for pole in result if _counts(pole)], final
