"""The self-check of each exercise in lessons 1 and 2. Reading on spoils the answers.

A check returns what is wrong with an answer, or None. Where it can, it works out what each usual
mistake would give, so that its message names the mistake that was made.
"""

from collections.abc import Callable
from numbers import Integral, Number, Real

import numpy as np
from numpy.typing import NDArray
from scipy.special import factorial, gamma

import polerecov as pr

N = np.arange(61)
X = N + 0.5
MYSTERY_POLE = 8.3 - 0.6j
CORRECT = "Correct."
NOT_TRIED = "Not tried yet."


def verdict(check: Callable[..., str | None], answer: object) -> str:
    """Run one check on an answer, and say how it went."""
    if answer is ...:
        return NOT_TRIED
    try:
        fault = check(answer)
    except NotImplementedError:
        return NOT_TRIED
    if fault:
        return f"Not yet. {fault}"
    return CORRECT


def as_numbers(answer: object) -> NDArray | None:
    """Return an answer as a complex array, or None if it is no number and no array of numbers."""
    try:
        array = np.asarray(answer)
    except ValueError:  # its parts differ in length
        return None
    if not all(isinstance(each, Number) for each in array.flat):
        return None
    return array.astype(complex)


def _fault(
    got: object, right: complex, mistakes: dict[str, complex], otherwise: str, rtol: float = 1e-5
) -> str | None:
    """Return None if `got` is right, or the message of the mistake that gives it."""
    if got is None:
        return "That is None. Does your function end in a return?"
    array = as_numbers(got)
    if array is None:
        return f"That is not one number, but a {type(got).__name__}."
    if array.ndim:
        return f"That is not one number, but an array of shape {array.shape}."
    got = array.item()
    if abs(got - right) <= rtol * abs(right):
        return None
    for message, value in mistakes.items():
        if abs(got - value) <= rtol * abs(value):
            return message
    return otherwise


def _ratio(answer: Callable) -> str | None:
    pole = 4.4 + 1j
    samples = pr.f2(pole=pole).samples()
    for n in (3, 40):
        w = (-1) ** N * abs(pr.pollaczek(n, -1j * X)) / factorial(N) * samples
        right = pr.location_curve(samples)[n]
        mistakes = {
            "The sample points are N + 1/2, not N.": right - 0.5,
            "The weights lack their sign (-1)^N.": np.average(X, weights=w * (-1) ** N),
            "The weights lack their factor 1 / N!.": np.average(X, weights=w * factorial(N)),
            "The ratio is upside down.": 1 / right,
            "That is the real part alone. Keep the samples complex.": right.real,
            "That is the complex conjugate. Nothing in the ratio is conjugated.": right.conjugate(),
            "That is the value at a larger n. Use the n that you are given.": pole,
        }
        otherwise = "Compare your weights with w_N in section 3. Does N run over all samples?"
        fault = _fault(answer(samples, n), right, mistakes, otherwise)
        if fault:
            return fault
    return None


def _delannoy(answer: Callable) -> str | None:
    for n, column, right, no_diagonal in ((0, 3, 1, 1), (2, 5, 61, 21), (4, 4, 321, 70)):
        mistakes = {"The king can also move diagonally.": no_diagonal}
        otherwise = f"D({n}, {column}) is {right}. Along an edge of the grid there is one way."
        fault = _fault(answer(n, column), right, mistakes, otherwise)
        if fault:
            return fault
    return None


def _carlson(answer: float) -> str | None:
    mistakes = {
        "That does vanish at every sample point, but a smaller a does too.": 2 * np.pi,
        "That vanishes only at every second sample point.": np.pi / 2,
    }
    if isinstance(answer, Real) and answer <= 0:
        return "The question asks for a > 0."
    return _fault(answer, np.pi, mistakes, "What is the function worth at z = 3/2?", rtol=1e-3)


def _residue(answer: Callable) -> str | None:
    f, n = pr.f2(pole=4.4 + 1j), 61  # at a multiple of 4, a lost factor i^n would not show
    pole, right = f.poles[0], f.residues[0]
    exact = 1j**n * pr.pollaczek(n, -1j * pole)
    rough = (2 * n) ** (pole - 0.5) / gamma(pole + 0.5)
    mistakes = {
        "Divide by the Gamma factor too.": right * gamma(0.5 - pole),
        "The Gamma factor is taken at 1/2 - z_p.": right * gamma(0.5 - pole) / gamma(0.5 + pole),
        "Divide by p_n(z_p), which is i^n times P_n(-i z_p).": right * 1j**n,
        "The sign is wrong.": -right,
        "The factor 2 sqrt(pi) belongs to c_n, not to the pole's term.": right * 2 * np.sqrt(np.pi),
        "Use p_n itself. Its formula for large n is too rough here.": right * exact / rough,
    }
    otherwise = "Divide the sum of the w_N by every factor of the pole's term except R_p."
    return _fault(answer(f.samples(), n, pole), right, mistakes, otherwise, rtol=1e-4)


def _mystery(answer: complex) -> str | None:
    mistakes = {
        "The pole lies on the other side of the axis.": MYSTERY_POLE.conjugate(),
        "The sample points are N + 1/2, not N.": MYSTERY_POLE - 0.5,
        "That is the real part alone.": MYSTERY_POLE.real,
    }
    otherwise = "Is your n on the plateau? There the first four decimals do not change with n."
    return _fault(answer, MYSTERY_POLE, mistakes, otherwise, rtol=1e-4 / abs(MYSTERY_POLE))


def _second_pole(answer: Callable) -> str | None:
    first, second = 8.2 + 0.3j, 3.4 + 0.5j
    got = answer((X + 5) ** -3 / ((X - first) * (X - second)), first)
    if isinstance(got, Number) and abs(got - first) < 0.5:
        return "That is still the first pole. Does your factor vanish there, with z = N + 1/2?"
    otherwise = "Once the first pole is gone, take the ratio at an n on the plateau, such as 60."
    return _fault(got, second, {}, otherwise, rtol=3e-4)


def _good_n(answer: Callable) -> str | None:
    # Each trial has a function, its last sample, its noise, and the error that is allowed. In the
    # last two the plateau is so rough that the tail changes less from one n to the next.
    near, high = pr.f5(), pr.f2(pole=4.4 + 1j)
    trials = [
        (near, 60, 1e-12, 1e-6),
        (near, 60, 1e-7, 1e-4),
        (near, 60, 1e-3, 1e-2),
        (high, 11, 1e-4, 0.05),
        (high, 15, 1e-2, 0.2),
    ]
    for f, N0, eps, allowed in trials:
        samples = pr.add_noise(f.samples(N0), eps, seed=1)
        n = answer(samples)
        if not isinstance(n, Integral) or n < 0:
            return "Return the index n itself, a whole number."
        if n == 0:
            return "You chose n = 0. There 2n equals n, so nothing can change. Start from n = 1."
        location, next_location = pr.location_curve(samples, n + 1)[n:]
        if abs(location - f.poles[0]) < allowed:
            continue
        trial = f"For {N0 + 1} samples with noise {eps:g} you chose n = {n}"
        if abs(location.real - (N0 + 0.5)) < 2:
            return f"{trial}, in the tail. It hardly moves from n to n + 1, but it is no plateau."
        if abs(next_location - f.poles[0]) < allowed:
            return f"{trial}, but {n + 1} would do. Did you return a position in a list, and not n?"
        return f"{trial}, which is off by {abs(location - f.poles[0]):.0e}. Another n does better."
    return None


def _hidden_length(answer: Callable) -> str | None:
    distance = abs(X - (6.2 + 0.8j)).min()
    for eps in (1e-4, 1e-8):
        right = 2 * distance * np.sqrt(3 * eps)
        mistakes = {
            "That is half the length. The cut reaches out on both sides of its centre.": right / 2,
            "The second term of the logarithm's series has a factor 1/3.": right / np.sqrt(3),
        }
        otherwise = "The relative difference goes like the length squared. Where is it largest?"
        fault = _fault(answer(eps), right, mistakes, otherwise, rtol=0.08)
        if fault:
            return fault
    return None


def _sum_of_squares(answer: Callable) -> str | None:
    samples, k, m = pr.f1(C=600 + 800j).samples(), 3, 9
    c = pr.coefficients(samples, m, k=k)
    right = np.sum(abs(c) ** 2)
    without_modulus = right * (0.6 + 0.8j) ** 2  # 0.6 + 0.8j is the phase of every sample
    of_f = pr.coefficients(samples, m)
    off_by_a_half = pr.coefficients((N - k - 0.5) * samples, m)
    mistakes = {
        "The sum includes the term n = m.": np.sum(abs(c[:-1]) ** 2),
        "Each coefficient is 2 sqrt(pi) times S_n.": right / (4 * np.pi),
        "The factor 2 sqrt(pi) is squared too.": right / (2 * np.sqrt(np.pi)),
        "Square each modulus.": np.sum(abs(c)),
        "The samples are complex, so take the modulus before you square.": without_modulus,
        "Those are the sums of f. Take those of h_k.": np.sum(abs(of_f) ** 2),
        "At z = N + 1/2, the factor z - k - 1/2 is N - k.": np.sum(abs(off_by_a_half) ** 2),
    }
    otherwise = "The samples of h_k are (N - k) f_N. Add up |c|^2 for n = 0, ..., m."
    return _fault(answer(samples, k, m), right, mistakes, otherwise)


def _h_residue(answer: Callable) -> str | None:
    pole, residue = 3 + 1j, 2j
    for k in (7, 0):
        right = (pole - k - 0.5) * residue
        mistakes = {
            "The factor vanishes at k + 1/2, not at k.": (pole - k) * residue,
            "The sign is wrong.": -right,
        }
        otherwise = "What is the factor z - k - 1/2 worth at the pole?"
        fault = _fault(answer(pole, residue, k), right, mistakes, otherwise)
        if fault:
            return fault
    return None


def _q_integral(answer: Callable) -> str | None:
    for n, x in ((0, 0.5), (3, 2.5)):
        right = pr.q_integral(n, x)
        y = np.arange(-10, 10, 0.1)
        with_a_plus = 0.1 * np.sum(pr.psi(n, y) / (2 * (x + 1j * y) * np.cosh(np.pi * y)))
        mistakes = {
            "The integral has a factor 1/2 in front.": 2 * right,
            "The denominator has x - iy, with a minus.": with_a_plus,
        }
        otherwise = (
            "Compare your integrand with the formula, and multiply the sum by the step. A grid "
            "from y = -10 to 10 with a step of 0.1 is fine enough."
        )
        fault = _fault(answer(n, x), right, mistakes, otherwise, rtol=1e-4)
        if fault:
            return fault
    return None


def _bad_sample(answer: Callable) -> str | None:
    for bad in (5, 2, 0, 9):
        samples = pr.f1().samples()
        samples[bad] *= 1.01
        mistakes = {
            "The indices start at 0.": bad + 1,
            "That is the sample point. Return its index N.": bad + 0.5,
        }
        otherwise = "Look for the one k whose sum stays small, at an m such as 100."
        fault = _fault(answer(samples), bad, mistakes, otherwise)
        if fault:
            return fault
    return None


def _right_claim(answer: object) -> str | None:
    letter = str(answer).upper()
    if letter == "B":
        return None
    if letter in ("A", "C"):
        return f"Remove the pole of claim {letter}, and the analyticity sum still runs away."
    return 'Answer with one letter in quotes: "A", "B" or "C".'


CHECKS = {
    0: _ratio,
    1: _delannoy,
    2: _carlson,
    3: _residue,
    4: _mystery,
    5: _second_pole,
    6: _good_n,
    7: _hidden_length,
    8: _sum_of_squares,
    9: _h_residue,
    10: _q_integral,
    11: _bad_sample,
    12: _right_claim,
}
