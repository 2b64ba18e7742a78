"""Lesson 3's moving pictures, and the self-checks of its exercises. Reading on spoils them."""

from collections.abc import Callable
from textwrap import fill

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import factorial, gamma

import polerecov as pr

from .checks import as_numbers, verdict

X = np.arange(61) + 0.5
FIXED = 6 + 1j  # the pole, or the end of the cut, that the sliders do not move
MYSTERY = 4.3 - 0.6j, 9.1 + 0.8j  # a simple pole and a double one
TOLERANCE = 1e-3  # the exercises ask for three decimals
NEAR = 0.1  # an answer this close to what a mistake gives is put down to that mistake
HIGHEST_FIRST = "np.roots wants the coefficient of the highest power first."


def _show(samples: NDArray, digits: float, truth: list[complex], joined: bool) -> None:
    """Draw the curves of `estimate_poles`, and its poles beside the truth."""
    if not np.isfinite(samples).all():
        print("A sample point lies on the singularity, so that sample is infinite. Move it.")
        return
    try:
        found = pr.estimate_poles(pr.add_noise(samples, 10.0**-digits))
    except pr.NoConvergenceError as error:
        print(fill(f"No answer: {error}", 100))
        return
    figure, (left, right) = plt.subplots(1, 2, figsize=(9.4, 3.4))
    found.plot(left)
    if joined:
        style, label = "ko-", "the cut"
    else:
        style, label = "ko", "true"
    right.plot(np.real(truth), np.imag(truth), style, ms=11, mfc="none", label=label)
    right.plot(found.poles.real, found.poles.imag, "x", ms=8, mew=2, label="found")
    right.set(xlabel="Re $z$", ylabel="Im $z$")
    right.margins(0.3)
    right.axis("equal")
    figure.legend(loc="outside right center")
    plt.show()
    print(f"orders: {found.orders.tolist()}; passed: {found.passed}")


def two_poles(real: float, imag: float, digits: float) -> None:
    """Show the answer for one pole at FIXED, and another at real + i imag."""
    pole = complex(real, imag)
    _show((X + 5) ** -3 / ((X - FIXED) * (X - pole)), digits, [FIXED, pole], joined=False)


def cut(real: float, imag: float, digits: float) -> None:
    """Show the answer for a logarithm whose cut runs from FIXED to real + i imag."""
    end = complex(real, imag)
    if abs(end - FIXED) < 1e-9:
        print("The cut has no length, so the function is zero. Move its end.")
        return
    _show((X + 5) ** -3 * np.log((X - FIXED) / (X - end)), digits, [FIXED, end], joined=True)


def two_roots(samples: NDArray, n: int) -> NDArray:
    """Return the two roots of section 3, so that the lesson runs before the reader has them."""
    N = np.arange(X.size)
    w = (-1) ** N * abs(pr.pollaczek(n, -1j * X)) / factorial(N) * samples
    m = [np.sum(X**k * w) for k in range(4)]
    s, t = np.linalg.solve([[m[1], -m[0]], [m[2], -m[1]]], [m[2], m[3]])
    return np.roots([1, -s, t])


def mystery() -> NDArray:
    """Return the samples of exercise 4, taken at x = 0, 0.5, 1, ..."""
    x = 0.5 * np.arange(61)
    return pr.add_noise(np.exp(-x / 4) / ((x - MYSTERY[0]) * (x - MYSTERY[1]) ** 2), 1e-9)


def _samples(poles: ArrayLike) -> NDArray:
    return (X + 5) ** -5 / np.prod(X[:, None] - poles, axis=1)


def _row(answer: object, count: int) -> NDArray | None:
    """Return an answer as a row of `count` numbers, or None if it is something else."""
    array = as_numbers(answer)
    if array is None or array.size != count:
        return None
    return array.ravel()


def _same(row: NDArray, truth: ArrayLike) -> bool:
    """Say whether `row` holds the numbers in `truth`, in any order."""
    return all(abs(row - value).min() < TOLERANCE for value in truth)


def _both_roots(answer: Callable) -> str | None:
    poles = np.array([5 + 1j, 8 - 0.5j])
    roots = _row(answer(_samples(poles), 80), 2)
    if roots is None:
        return "Return both roots, as a list or an array."
    if _same(roots, poles):
        return None
    if _same(roots, -poles):
        return "Those are minus the poles. The polynomial is z^2 - s z + t."
    if _same(roots, [poles.sum(), poles.prod()]):
        return "Those are s and t. Return the roots of z^2 - s z + t."
    if _same(roots, 1 / poles):
        return HIGHEST_FIRST
    return "Check the signs in the two equations, and in z^2 - s z + t."


def _next_moment(answer: object) -> str | None:
    given = _row(answer, 1)
    if given is None:
        return "Give the one number m_4."
    if _same(given, [97]):
        return None
    return "Find s and t first. Then m_4 = s m_3 - t m_2."


def _any_count(answer: Callable) -> str | None:
    for poles in ([7 + 1j], [5 + 1j, 8 - 0.5j], [5 + 1j, 8 - 0.5j, 11 + 0.3j]):
        K = len(poles)
        roots = _row(answer(_samples(poles), 120, K), K)
        if roots is None:
            return f"For K = {K}, return a list or an array of length {K}."
        if _same(roots, poles):
            continue
        q = np.poly(poles)[1:]  # the unknown coefficients, from the highest power down
        if _same(roots, np.roots([1, *-q])):
            return "The term of the highest power changes its sign when it moves to the right side."
        if _same(roots, np.roots([1, *q[::-1]])) or _same(roots, 1 / np.array(poles)):
            return HIGHEST_FIRST
        return f"It fails for K = {K}. Each equation has the moments of the last, moved on by one."
    return None


def _residues(answer: Callable) -> str | None:
    poles, n = np.array([5 + 1j, 8 - 0.5j]), 81  # at a multiple of 4, a lost i^n would not show
    other_factor = poles - poles[::-1]
    right = (poles + 5) ** -5 / other_factor
    terms = right * gamma(0.5 - poles) * 1j**n * pr.pollaczek(n, -1j * poles)
    given = _row(answer(_samples(poles), n, poles), 2)
    if given is None:
        return "Return two residues, in the order of the poles."
    if np.allclose(given, right, rtol=TOLERANCE, atol=0):
        return None
    mistakes = {
        "Those are in the wrong order.": right[::-1],
        "Those are the terms a_j. Divide each by Gamma(1/2 - z_j) p_n(z_j).": terms,
        "Divide by p_n(z_j), which is i^n times P_n(-i z_j).": right * 1j**n,
        "The moment m_0 is the sum of both terms. Use m_1 too.": right * terms.sum() / terms,
        "Those belong to f times the other pole's factor. Divide by it.": right * other_factor,
    }
    for message, values in mistakes.items():
        if np.allclose(given, values, rtol=TOLERANCE, atol=0):
            return message
    return "Find a_1 and a_2 from m_0 and m_1. Then divide each by Gamma(1/2 - z_j) p_n(z_j)."


def _double_pole(answer: object) -> str | None:
    simple, double = MYSTERY
    given = _row(answer, 1)
    if given is None:
        return "Give one number: the pole whose order is 2."
    if _same(given, [double]):
        return None
    mistakes = {
        "That is close. Give three decimals.": double,
        "That is the complex conjugate. The pole lies above the axis.": double.conjugate(),
        "That is the real part alone.": double.real,
        "That is the simple pole. Look at the orders.": simple,
        "That is its place on the paper's grid. Give start and step.": 2 * double + 0.5,
        "The first sample is at x = 0. Give start too.": double + 0.5,
        "The samples are 0.5 apart. Give step too.": 2 * double,
    }
    for message, value in mistakes.items():
        if abs(given[0] - value) < NEAR:
            return message
    return "Tell estimate_poles where the samples lie, and take the pole whose order is 2."


# Each returns what is wrong with an answer, or None.
_CHECKS = {0: _both_roots, 1: _next_moment, 2: _any_count, 3: _residues, 4: _double_pole}


def check(number: int, answer: object) -> str:
    """Say whether `answer` solves an exercise. Number 0 is the lesson's own estimator."""
    return verdict(_CHECKS[number], answer)
