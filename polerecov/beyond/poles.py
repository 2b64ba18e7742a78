"""Two operations on a set of poles, which `estimate_poles` and `find_poles` both need."""

import numpy as np
from numpy.typing import NDArray


def blaschke(z: NDArray, poles: NDArray, orders: NDArray) -> NDArray:
    """Return the factor that cancels the poles, and has modulus 1 on the imaginary axis."""
    return np.prod(((z[:, None] - poles) / (z[:, None] + poles.conj())) ** orders, axis=1)


def paired_with_conjugates(poles: NDArray) -> tuple[NDArray, NDArray]:
    """Average each pole with the nearest of all their conjugates, which may be its own.

    Also return the index of that partner. The poles of real samples come in such pairs.
    """
    partner = abs(poles[:, None] - poles.conj()).argmin(axis=1)
    return (poles + poles[partner].conj()) / 2, partner
