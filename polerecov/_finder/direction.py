"""Noise that has a direction: in the modulus more than in the phase, or the reverse.

A drifting gain moves each sample along its own direction in the complex plane, and so does the
paper's noise. Jitter in a clock moves it across. The fit takes both for round noise. If its
residuals show otherwise, one more linear step gives the quiet direction its proper weight.
"""

import numpy as np
from numpy.typing import NDArray

from .fit import Fit

# The logarithm of the ratio of the two directions' powers must be this many of its standard
# deviations, which round noise reaches less than once in 1,000 records.
LOPSIDED = 4
# Real noise is seldom purely of one kind, so the quiet direction weighs at most this much more.
MOST_TRUST = 2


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
    weights = np.repeat(np.sqrt(powers.mean() / powers), fresh.size)
    design = np.block([[columns.real, -columns.imag], [columns.imag, columns.real]])
    q, r = np.linalg.qr(np.vstack([design * weights[:, None], np.kron(np.eye(2), prior)]))
    # The fit is at its optimum for equal weights, so only their change pulls on it.
    pull = (weights - 1 / weights) * np.append(turned.real, turned.imag)
    real, imag = np.split(np.linalg.inv(r), 2)
    root = real[:count] + 1j * imag[:count]
    return root @ (pull @ q[: pull.size]), root * (fit.variance / 2) ** 0.5
