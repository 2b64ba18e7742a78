"""Two LAPACK calls, made directly: at these sizes NumPy's checks cost more than the work."""

from functools import cache
from types import ModuleType

import numpy as np
from numpy.typing import NDArray


@cache
def _lapack() -> ModuleType:
    from scipy.linalg import lapack  # slow to import, and not every program needs it

    return lapack


@cache
def _upper(size: int) -> NDArray:
    return np.triu(np.ones((size, size), complex))


def factor(columns: NDArray) -> NDArray:
    """Return the square R of the QR factorisation of a tall complex matrix."""
    size = columns.shape[1]
    return _lapack().zgeqrf(columns)[0][:size] * _upper(size)


def inverse(r: NDArray) -> NDArray:
    """Return the inverse of an upper triangular matrix."""
    result, failed = _lapack().ztrtri(r) if r.size else (r, 0)
    if failed:
        raise np.linalg.LinAlgError("singular matrix")
    return result
