"""Rational functions in barycentric form: r(z) = sum(w f / (z - s)) / sum(w / (z - s)).

Whatever the weights w are, r takes the values f at the support points s. To take the other
samples too, w must be a null vector of their Loewner matrix of divided differences.
"""

import numpy as np
from numpy.typing import NDArray

REWEIGHTINGS = 3  # the misfit no longer changes after two


def _loewner(z: NDArray, y: NDArray, support: NDArray) -> tuple[NDArray, NDArray]:
    """Return the Cauchy and the Loewner matrix from the support points to the others."""
    cauchy = 1 / (z[~support, None] - z[support])
    return cauchy, (y[~support, None] - y[support]) * cauchy


def interpolant(z: NDArray, y: NDArray, sigma: NDArray) -> tuple[NDArray, NDArray]:
    """Return the poles and residues of the rational function through an odd number of samples."""
    support = np.arange(z.size) % 2 == 0
    points, values, size = z[support], y[support], abs(y) + sigma
    # Scaling rows and columns keeps the digits of samples that are far smaller than the rest.
    loewner = _loewner(z, y, support)[1] / np.sqrt(size[~support, None] * size[support])
    weights = np.linalg.qr(loewner.conj().T, mode="complete")[0][:, -1] / np.sqrt(size[support])
    poles = np.linalg.eigvals(
        np.diag(points[1:]) - weights[1:] * (points[1:] - points[0]) / weights.sum()
    )
    cauchy = 1 / (poles[:, None] - points)
    poles = poles + (cauchy @ weights) / (cauchy**2 @ weights)  # one step of Newton's method
    cauchy = 1 / (poles[:, None] - points)
    # Rounding leaves each pole a little off, which would swamp a weak residue. So the numerator
    # is carried along by the step that remains.
    slope, weighted = cauchy**2 @ weights, weights * values
    remaining = (cauchy @ weights) / slope
    residues = -(cauchy @ weighted - remaining * (cauchy**2 @ weighted)) / slope
    finite = np.isfinite(poles + residues)
    return poles[finite], residues[finite]


def misfit(z: NDArray, y: NDArray, sigma: NDArray, degree: int) -> NDArray:
    """Return the least change of the samples, in units of sigma, that makes them rational."""
    support = np.zeros(z.size, bool)
    support[np.linspace(0, z.size - 1, degree + 1).round().astype(int)] = True
    cauchy, loewner = _loewner(z, y, support)
    weights = 1 / sigma[support]
    effect = np.zeros(loewner.shape[:1] + z.shape, complex)  # of each sample's noise on each row
    for _ in range(REWEIGHTINGS):
        effect[:, ~support] = np.diag(cauchy @ weights * sigma[~support])
        effect[:, support] = -cauchy * weights * sigma[support]
        q, r = np.linalg.qr(effect.conj().T)
        white = np.linalg.solve(r.conj().T, loewner / sigma[support])
        null = np.linalg.svd(white)[2][-1].conj()
        weights = null / sigma[support]
    return q @ (white @ null)
