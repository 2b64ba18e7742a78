"""Potential scattering at complex angular momentum: the truth that Regge poles are checked against.

The radial equation is u'' = (l (l + 1) / r^2 + U(r) - k^2) u. Nothing here uses polerecov.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import constants
from scipy.integrate import solve_ivp

Potential = Callable[[float], complex]


def yukawa(g: float) -> Potential:
    """Return U(r) = -g exp(-r) / r."""
    return lambda r: -g * np.exp(-r) / r


def _two_mu(mass: float) -> float:
    """Return 2 mu / hbar^2 in 1 / (MeV fm^2), for a mass of 1 u on a target of `mass` u."""
    unit = constants.value("atomic mass constant energy equivalent in MeV")
    return (
        2
        * unit
        * mass
        / (mass + 1)
        / constants.value("reduced Planck constant times c in MeV fm") ** 2
    )


def woods_saxon(
    mass: float, depth: float, absorption: float, a: float = 0.65, a_imag: float = 0.5
) -> Potential:
    """Return the optical potential of a nucleon on a nucleus; depths in MeV, lengths in fm."""
    radius, factor = 1.2 * (mass ** (1 / 3) + 1), -_two_mu(mass)
    return lambda r: (
        factor
        * (
            depth / (1 + np.exp((r - radius) / a))
            + 1j * absorption / (1 + np.exp((r - radius) / a_imag))
        )
    )


def wave_number(mass: float, energy: float) -> float:
    """Return k in 1/fm for a nucleon of that laboratory energy in MeV."""
    return np.sqrt(_two_mu(mass) * energy * mass / (mass + 1))


def _free_wave(ell: NDArray, x: NDArray, sign: int) -> tuple[NDArray, NDArray]:
    """Return the Riccati-Hankel function ~ exp(sign i (x - l pi / 2)), and its derivative in x."""
    steps = np.maximum(np.floor(ell.real), 0)
    order = ell - steps + np.array([-1, 0]).reshape(2, *[1] * ell.ndim)
    # The asymptotic series is exact to rounding at these low orders; recur upwards from there.
    term = np.exp(sign * 1j * (x - order * np.pi / 2))
    total = term.copy()
    for j in range(1, 40):
        term = term * sign * 1j * (order + j) * (order - j + 1) / (2 * j * x)
        total += term
    below, here = total
    for j in range(int(steps.max())):
        above = (2 * (order[1] + j) + 1) / x * here - below
        below, here = np.where(j < steps, [here, above], [below, here])
    return here, below - ell / x * here


def s_matrix(potential: Potential, k: ArrayLike, ell: ArrayLike, rtol: float = 1e-12) -> NDArray:
    """Return S(l) for Re l > -1/2. `k` and `ell` broadcast; U must vanish by r = 32."""
    k, ell = np.broadcast_arrays(k, np.asarray(ell, complex))
    reach = max(32, 20 / k.min())
    k2, damping = k.ravel() ** 2, 2 * ell.ravel() + 1

    def slope(t: float, state: NDArray) -> NDArray:  # for w = u / r^(l + 1), in t = log r
        (w, dw), r = state.reshape(2, -1), np.exp(t)
        return np.concatenate([dw, r * r * (potential(r) - k2) * w - damping * dw])

    r = 1e-7
    start = np.concatenate([np.ones(k.size), r * r * (potential(r) - k2) / (damping + 1)])
    span = np.log([r, reach])
    end = solve_ivp(slope, span, start, "DOP853", t_eval=span[1:], rtol=rtol, atol=1e-300).y
    w, dw = end.reshape(2, *k.shape)
    du = (dw + (ell + 1) * w) / (k * reach)
    (incoming, d_in), (outgoing, d_out) = (_free_wave(ell, k * reach, sign) for sign in (-1, 1))
    return (w * d_in - du * incoming) / (w * d_out - du * outgoing)


def regge_poles(potential: Potential, k: ArrayLike, guesses: ArrayLike) -> tuple[NDArray, NDArray]:
    """Return the pole of S that Newton's method reaches from each guess, and its residue.

    Both are NaN where it does not converge.
    """
    ell, h = np.array(guesses, complex), 1e-4
    for _ in range(10):
        here, right, left = 1 / s_matrix(potential, k, np.stack([ell, ell + h, ell - h]))
        residue = 2 * h / (right - left)
        step = here * residue
        ell -= step / np.maximum(1, 2 * abs(step))
        ell.real = np.maximum(ell.real, -0.4)
        if abs(step).max() < 1e-6:
            break
    converged = abs(step) < 1e-6
    return np.where(converged, ell, np.nan), np.where(converged, residue, np.nan)


def scan(potential: Potential, k: float, width: float, height: float) -> tuple[NDArray, NDArray]:
    """Return the poles of S in a box above the axis, rightmost first, and their residues."""
    grid = np.arange(0, width, 0.25) + 1j * np.arange(0.05, height, 0.25)[:, None]
    size = np.log(abs(s_matrix(potential, k, grid, rtol=1e-6)))
    # log |S| is harmonic except at zeros and poles, so its Laplacian marks them.
    peak = (
        4 * size[1:-1, 1:-1] - size[:-2, 1:-1] - size[2:, 1:-1] - size[1:-1, :-2] - size[1:-1, 2:]
    )
    poles, residues = regge_poles(potential, k, grid[1:-1, 1:-1][peak > 0.8])
    _, first = np.unique(poles.round(4), return_index=True)
    first = first[np.isfinite(poles[first])][::-1]
    return poles[first], residues[first]
