"""Choices that the paper leaves to the reader, made once for all figure notebooks."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import newton

import polerecov as pr


def widening(samples: NDArray, band: float, n_max: int = 600) -> pr.PoleEstimate:
    """Return the estimate in `band`, or else in the first band 3, 10, 30, ... times as wide."""
    for step in range(24):
        wider = band * (3 if step % 2 else 1) * 10 ** (step // 2)
        try:
            return pr.estimate_pole(samples, band=wider, n_max=n_max)
        except pr.NoConvergenceError:
            if wider > 0.05:
                raise
    raise pr.NoConvergenceError(f"no range of convergence in any band up to {wider:g}")


def pole_of(estimate: pr.PoleEstimate) -> dict[str, complex]:
    """Return the keywords that hand an estimate to the package's other functions."""
    return {"location": estimate.location, "residue": estimate.residue}


def plateau(curve: NDArray, band: float) -> tuple[int, int, float]:
    """Return the first m, last m and median height of a sum's longest flat stretch."""
    try:
        first, last = pr.convergence_range(curve, band=band)
    except pr.NoConvergenceError:
        first = last = 0
    return first, last, float(np.median(curve[first : last + 1]))


def estimate_numbers(estimate: pr.PoleEstimate) -> dict[str, float]:
    """Return an estimate's numbers under the names that the ledger uses."""
    numbers = {}
    for symbol, mean, spread, ranges in (
        ("z_p", estimate.location, estimate.location_spread, estimate.location_ranges),
        ("R_p", estimate.residue, estimate.residue_spread, estimate.residue_ranges),
    ):
        for name, part, span in (("Re", np.real, ranges[0]), ("Im", np.imag, ranges[1])):
            numbers[f"{name} {symbol}"] = part(mean)
            numbers[f"{name} {symbol}, spread"] = part(spread)
            numbers[f"{name} {symbol}, L_p"] = span.length
    numbers["n_min"], numbers["n_max"] = estimate.location_ranges[0]
    return numbers


def delta_numbers(
    samples: NDArray, m_max: int, shown: int, prefix: str = "", **pole: complex
) -> dict[str, float]:
    """Return the best truncation and its delta, over all samples and over the plotted ones."""
    numbers = {}
    for name, count in (("Eq. 89", None), ("plotted samples", min(shown, samples.size))):
        best = pr.best_truncation(samples, m_max, count=count, **pole)
        numbers |= {f"{prefix}m_t, {name}": best.m, f"{prefix}delta, {name}": best.delta}
    return numbers


def centred_range(curve: NDArray, pole: complex, band: float) -> tuple[int, int]:
    """Return the longest run of n within a band centred on `pole`, or (0, -1) if there is none."""
    inside = np.flatnonzero(abs(curve - pole) <= band / 2 * abs(pole))
    run = max(np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1), key=len)
    return (int(run[0]), int(run[-1])) if run.size else (0, -1)


def zero_of_f4(pole: complex, eta: float, q: float, shift: float) -> complex:
    """Return the zero of f4 beside its pole, as a real number if it is one."""
    zero = complex(newton(lambda z: z - pole + eta * (z + shift) ** q, complex(pole), tol=1e-13))
    return zero if abs(zero.imag) > 1e-12 else zero.real
