"""Noise that has a direction: in the modulus more than in the phase, or the reverse.

A drifting gain moves each sample along its own direction in the complex plane, and so does the
paper's noise. Jitter in a clock moves it across. The fit takes both for round noise. If its
residuals show otherwise, one more linear step gives the quiet direction its proper weight.
"""

import numpy as np
from numpy.typing import NDArray

from .fit import Fit, triangle

# The logarithm of the ratio of the two directions' powers must be this many of its standard
# deviations, which round noise reaches less than once in 1,000 records.
LOPSIDED = 4
# Real noise is seldom purely of one kind, so the quiet direction weighs at most this much more.
MOST_TRUST = 2
BLOCK = 1000  # samples; all of a long record at once would double the memory of the search


def refined(fit: Fit) -> tuple[NDArray, NDArray]:
    """Return the change of the fit's unknowns, and a square root of their covariance."""
    (fresh, freedom), problem = fit.residuals, fit.problem
    unchanged = np.zeros(len(fit.solution)), fit.r_inverse * fit.variance**0.5
    if problem.record.real or problem.noise.correlation or fit.variance <= problem.least_variance:
        return unchanged
    # Turn the residuals so that the loud direction lies along one axis: either that of each
    # sample's own value, or one for all, as when the real part alone is noisy.
    angles = np.angle(fit.values), np.full(fresh.size, np.angle(fresh @ fresh) / 2)
    back = max((np.exp(-1j * a) for a in angles), key=lambda b: abs(np.sum((fresh * b) ** 2).real))
    turned = fresh * back
    powers = np.array([np.sum(turned.real**2), np.sum(turned.imag**2)])
    if not LOPSIDED * 2 / np.sqrt(freedom.sum()) < abs(np.log(powers[0] / powers[1])) < np.inf:
        return unchanged
    # The unknowns are the fit's own, and the weights of the background's functions, which have
    # a prior. Real and imaginary parts are solved for apart.
    count, kept = len(fit.solution), fit.background.kept[fit.strength]
    columns = np.hstack([fit.columns[:, :-1], fit.background.u[:, kept < 1]]) * back[:, None]
    prior = np.diag(np.append(np.zeros(count), np.sqrt(kept / (1 - kept))[kept < 1]))
    powers = np.maximum(powers, powers.max() / MOST_TRUST**2)
    along, across = np.sqrt(powers.mean() / powers)
    # The fit is at its optimum for equal weights, so only their change pulls on it. That pull is
    # the last column. Only the triangle r is kept, and it takes in the samples a block at a time.
    r = np.hstack([np.kron(np.eye(2), prior), np.zeros((2 * len(prior), 1))])
    for first in range(0, fresh.size, BLOCK):
        block, miss = columns[first : first + BLOCK], turned[first : first + BLOCK, None]
        rows_along = along * np.hstack([block.real, -block.imag, (1 - along**-2) * miss.real])
        rows_across = across * np.hstack([block.imag, block.real, (1 - across**-2) * miss.imag])
        r = triangle(np.vstack([rows_along, rows_across, r])).real
    real, imag = np.split(np.linalg.inv(r[:-1, :-1]), 2)
    root = real[:count] + 1j * imag[:count]
    return root @ r[:-1, -1], root * (fit.variance / 2) ** 0.5
