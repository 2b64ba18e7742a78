"""Measure one pole of a fit, and say what stands against trusting it or the fit."""

import numpy as np
from numpy.typing import NDArray

from .fit import Fit, triangle

UNRESOLVED = "these samples cannot tell it from a branch cut or a cluster of poles"


def measured(fit: Fit, index: int) -> tuple[NDArray, NDArray]:
    """Return [location, c_-1, ..., c_-order] of one pole, and their posterior deviations."""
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
    if abs(fit.shift[index]) < 1e-9:  # a step this small is linear to rounding error
        values = to_values @ fit.solution[unknowns]
        values[0] += pole
    return values, np.linalg.norm(to_values @ fit.r_inverse[unknowns], axis=1) * fit.variance**0.5


def _width(fit: Fit, index: int) -> tuple[float, float]:
    """Return the squared width of a singularity, and its standard deviation.

    Anything spread over a distance w, be it a cut or a cluster, adds w^2 / (z - p)^2 to a
    pole's term, relatively. For a true pole that coefficient is zero.
    """
    extra = fit.columns[:, fit.count + index] * fit.inverse[:, index]
    white = fit.background.whiten(extra[:, None], fit.strength)
    r = triangle(np.hstack([fit.white[:, :-1], white, fit.white[:, -1:]]))
    unit = abs(r[-2, -2] * fit.coefficients[fit.top[index]])
    return abs(r[-2, -1]) / unit, fit.variance**0.5 / unit


def doubt(fit: Fit, index: int, caution: float) -> str:
    """Return why a pole cannot be confirmed, or nothing."""
    pole = fit.poles[index]
    if pole.real > fit.problem.z.size:
        return "it lies beyond the last sample"
    values, deviations = measured(fit, index)
    significant = abs(values[-1]) > 5 * caution * deviations[-1]
    if not significant and abs(fit.inverse[:, index]).max() > 10:
        return "it rests on one sample, which may be an outlier"
    # A fit mimics a cut by a chain of poles, each about a third as wide as their spacing.
    # The edge of the background's domain acts as a mirror: more may hide behind it.
    power, shift = fit.background.kernel
    edge = pole.real
    if power > 1:
        edge = min(
            edge, abs(pole + shift) * np.sin(np.pi / 2 / power - abs(np.angle(pole + shift)))
        )
    spacing = abs(np.delete(fit.poles, index) - pole).min(initial=2 * edge)
    limit = min(0.2 * spacing, max(0.35, 0.12 * abs(pole.imag)))
    if fit.orders[index] > 1:
        limit /= 7  # two simple poles must not pass for a double one
        # Seen from outside, a cluster of radius w is a Laurent series that falls off like w^k.
        if np.any(abs(values[-1] / values[1:-1]) < 0.03 ** np.arange(values.size - 2, 0, -1)):
            return UNRESOLVED
    width, deviation = _width(fit, index)
    if not (
        significant and width < 5 * deviation and np.sqrt(width + 2 * caution * deviation) < limit
    ):
        return UNRESOLVED
    return ""


def objection(fit: Fit) -> str:
    """Return why a fit with no pole in Re z > 0 does not show that f is analytic, or nothing."""
    problem, (residual, _) = fit.problem, fit.residuals
    clear = abs(problem.y - residual) / problem.sigma / fit.variance**0.5
    if np.count_nonzero(clear > 5) < 8:
        return "Fewer than 8 samples stand clear of the noise, which is too few to tell."
    if fit.background.kernel[0] > 1:
        return "The samples suggest singularities or growth off the axis, but resolve no pole."
    scaled = residual / problem.sigma
    power = max(np.vdot(scaled, scaled).real, scaled.size * problem.least_variance)
    if abs(np.vdot(scaled[1:], scaled[:-1])) > 0.85 * power:
        return "No pole was found, but the fit leaves a pattern that is not noise."
    return ""
