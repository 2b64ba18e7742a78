"""Prony's method on the sums: K curves z(n) for K poles. See docs/beyond/several-poles.md."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...sums import rounded_weights

# The sum at n draws on a window of samples around N = sqrt(2n). In equal steps of n^(1/4),
# that window moves by equal shares of its width. The last window ends before the last node.
DEGREES = np.unique((np.arange(0, 6.7, 0.04) ** 4).round().astype(int))
NODES = np.arange(80) + 0.5
WEIGHTS = rounded_weights(DEGREES, NODES.size)
REACH = 3  # drift is measured over this many DEGREES each way: about 15 % of n on a plateau
MOST_DRIFT = 1  # in steps; a root that noise rules drifts by more
WIDEST_POLE = 0.5  # in steps; roots that lie further from their mean are not one multiple pole


class Curves(NamedTuple):
    """K roots at each of the DEGREES, indexed [root, n], and the index where they drift least."""

    roots: NDArray
    anchor: int


def sums(samples: NDArray) -> NDArray:
    """Return the paper's weighted sum at each of the DEGREES, for each column of `samples`."""
    return WEIGHTS[:, : len(samples)] @ samples


def from_node(z: NDArray) -> NDArray:
    """Return the distance to the nearest sample point."""
    return abs(z - np.floor(z.real) - 0.5)


def prony_roots(samples: NDArray, count: int) -> NDArray:
    """Return the `count` roots at each of the DEGREES, indexed [root, n]."""
    from scipy.optimize import linear_sum_assignment

    powers = NODES[: samples.size, None] ** np.arange(2 * count)
    moments = sums(samples[:, None] * powers)
    # For one pole the root is the paper's ratio of two sums. For more, the roots are the
    # eigenvalues of a ratio of two matrices, which hold the moments i + j + 1 and i + j.
    index = np.add.outer(np.arange(count), np.arange(count))
    above, below = moments[:, index + 1], moments[:, index]
    below[np.linalg.slogdet(below).sign == 0] = np.eye(count)  # a singular one must not stop all
    roots = np.linalg.eigvals(np.nan_to_num(np.linalg.solve(below, above))).astype(complex)
    for n in range(1, DEGREES.size):  # roots come in no order, so each continues the nearest curve
        _, order = linear_sum_assignment(abs(roots[n - 1, :, None] - roots[n]))
        roots[n] = roots[n, order]
    return roots.T


def settled_curves(samples: NDArray, count: int) -> Curves | None:
    """Return the curves for `count` poles, or None if they never stand still among the samples."""
    roots = prony_roots(samples, count)
    n = np.arange(REACH, DEGREES.size - REACH)
    here = roots[:, n]
    drift = np.max([abs(roots[:, n + shift] - here) for shift in range(-REACH, REACH + 1)], axis=0)
    inside = (here.real > 0) & (here.real < samples.size - 1)
    # In the tail, the roots creep towards sample points. That looks steady, and means nothing.
    steady = drift < np.minimum(from_node(here), MOST_DRIFT)
    worst = np.where(inside & steady, drift, np.inf).max(axis=0, initial=0)
    if np.isinf(worst).all():
        return None
    anchor = int(n[worst.argmin()])
    return Curves(roots[np.argsort(roots[:, anchor])], anchor)


def readings(roots: NDArray) -> list[tuple[NDArray, NDArray]]:
    """Return poles with their orders: all simple, then with the nearest two merged, and so on.

    The roots of a multiple pole straddle it, and their mean is far better than any of them.
    """
    groups = [[root] for root in roots]
    poles = roots
    found = [(poles, np.ones(roots.size, int))]
    while len(groups) > 1:
        pairs = list(combinations(range(len(groups)), 2))
        first, second = pairs[np.argmin([abs(poles[i] - poles[j]) for i, j in pairs])]
        groups[first] += groups.pop(second)
        poles = np.array([np.mean(group) for group in groups])
        if abs(groups[first] - poles[first]).max() > WIDEST_POLE:
            break
        found.append((poles, np.array([len(group) for group in groups])))
    return found
