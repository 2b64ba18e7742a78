"""Each self-check accepts the hinted solution, and names the usual mistakes."""

import re
from math import comb

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from scipy.special import factorial, gamma

import polerecov as pr
from support.lessons import lesson, several
from support.lessons.checks import CHECKS

N = np.arange(61)
X = N + 0.5
SIGN, FACTORIAL = (-1.0) ** N, factorial(N)
NEAREST = abs(6.5 - (6.2 + 0.8j))  # from the cut of exercise 7 to the nearest sample point


def p(n, z):
    return 1j**n * pr.pollaczek(n, -1j * z)


def S(n, samples, weights=SIGN / FACTORIAL):
    return np.sum(weights * p(n, X) * samples)


def ratio(samples, n, points=X, **options):
    return S(n, points * samples, **options) / S(n, samples, **options)


def delannoy(n, m):
    return sum(comb(n, k) * comb(m, k) * 2**k for k in range(min(n, m) + 1))


def stillest(later, first, last=300):
    def choose(samples):
        curve, n = pr.location_curve(samples), np.arange(first, last + 1)
        return n[np.argmin(abs(curve[later(n)] - curve[n]))]

    return choose


def sums(samples, k, m):
    return np.array([S(n, (N - k) * samples) for n in range(m + 1)])


def q(n, x, step=0.1, reach=10):
    y = np.arange(-reach, reach, step)
    return step / 2 * np.sum(pr.psi(n, y) / ((x - 1j * y) * np.cosh(np.pi * y)))


def ends(samples):
    return pr.analyticity_sum(samples, 100, k=np.arange(10))[:, -1]


RIGHT = [
    (0, ratio),
    (1, delannoy),
    (2, np.pi),
    (2, 3.1416),
    (3, lambda s, n, z: S(n, s) / (gamma(0.5 - z) * p(n, z))),
    (4, pr.location_curve(lesson.mystery())[50]),
    (5, lambda s, z: ratio(s * (X - z), 60)),
    (5, lambda s, z: pr.estimate_pole(s * (X - z)).location),
    (6, stillest(lambda n: 2 * n, first=1)),
    (6, stillest(lambda n: 2 * n, first=5, last=100)),
    (6, stillest(lambda n: 3 * n // 2 + 1, first=1)),
    (7, lambda eps: 2 * NEAREST * np.sqrt(3 * eps)),
    (7, lambda eps: 2 * 0.8 * np.sqrt(3 * eps)),
    (8, lambda s, k, m: 4 * np.pi * np.sum(abs(sums(s, k, m)) ** 2)),
    (9, lambda z, r, k: (z - k - 0.5) * r),
    (10, q),
    (11, lambda s: ends(s).argmin()),
    (12, "B"),
    (12, "b"),
]
WRONG = [
    (0, lambda s, n: ratio(s, n, points=N), "N + 1/2"),
    (0, lambda s, n: ratio(s, n, weights=1 / FACTORIAL), "sign"),
    (0, lambda s, n: ratio(s, n, weights=SIGN), "1 / N!"),
    (0, lambda s, n: 1 / ratio(s, n), "upside down"),
    (0, lambda s, n: ratio(s, n).real, "real part"),
    (0, lambda s, n: ratio(s.conj(), n), "conjugate"),
    (0, lambda s, n: ratio(s, 60), "n that you are given"),
    (0, lambda s, n: None, "return"),
    (0, lambda s, n: X * s, "an array of shape (61,)"),
    (1, lambda n, m: comb(n + m, n), "diagonally"),
    (1, lambda n, m: 0, "edge"),
    (2, 2 * np.pi, "smaller"),
    (2, np.pi / 2, "every second"),
    (2, 1, "3/2"),
    (2, 0, "a > 0"),
    (2, -np.pi, "a > 0"),
    (2, "pi", "not one number"),
    (3, lambda s, n, z: S(n, s) / p(n, z), "Gamma factor too"),
    (3, lambda s, n, z: S(n, s) / (gamma(0.5 + z) * p(n, z)), "1/2 - z_p"),
    (3, lambda s, n, z: S(n, s) / (gamma(0.5 - z) * pr.pollaczek(n, -1j * z)), "i^n"),
    (3, lambda s, n, z: -S(n, s) / (gamma(0.5 - z) * p(n, z)), "sign"),
    (3, lambda s, n, z: 2 * np.sqrt(np.pi) * S(n, s) / (gamma(0.5 - z) * p(n, z)), "to c_n"),
    (3, lambda s, n, z: S(n, s) * gamma(0.5 + z) / gamma(0.5 - z) / (2 * n) ** (z - 0.5), "rough"),
    (4, 8.3 + 0.6j, "other side"),
    (4, 7.8 - 0.6j, "N + 1/2"),
    (4, 8.3, "real part"),
    (4, pr.location_curve(lesson.mystery())[10], "plateau"),
    (4, pr.location_curve(lesson.mystery())[600], "plateau"),
    (5, lambda s, z: ratio(s, 60), "still the first"),
    (5, lambda s, z: ratio(s / (X - z), 60), "still the first"),
    (5, lambda s, z: ratio(s * (N - z), 60), "still the first"),
    (5, lambda s, z: ratio(s * (X - z), 3), "plateau"),
    (6, stillest(lambda n: n + 1, first=1), "tail"),
    (6, stillest(lambda n: n + 1, first=0, last=599), "tail"),
    (6, stillest(lambda n: n + 1, first=5, last=100), "tail"),
    (6, stillest(lambda n: 2 * n, first=0), "Start from n = 1"),
    (6, lambda s: stillest(lambda n: 2 * n, first=1)(s) - 1, "position in a list"),
    (6, lambda s: 10, "off by"),
    (6, lambda s: pr.location_curve(s)[40], "index"),
    (7, lambda eps: NEAREST * np.sqrt(3 * eps), "half the length"),
    (7, lambda eps: 2 * NEAREST * np.sqrt(eps), "1/3"),
    (7, lambda eps: 2 * eps, "length squared"),
    (8, lambda s, k, m: 4 * np.pi * np.sum(abs(sums(s, k, m - 1)) ** 2), "n = m"),
    (8, lambda s, k, m: np.sum(abs(sums(s, k, m)) ** 2), "times S_n"),
    (8, lambda s, k, m: 2 * np.sqrt(np.pi) * np.sum(abs(sums(s, k, m)) ** 2), "squared too"),
    (8, lambda s, k, m: 2 * np.sqrt(np.pi) * np.sum(abs(sums(s, k, m))), "Square each"),
    (8, lambda s, k, m: 4 * np.pi * np.sum(sums(s, k, m) ** 2), "complex"),
    (8, lambda s, k, m: 4 * np.pi * sum(abs(S(n, s)) ** 2 for n in range(m + 1)), "sums of f"),
    (8, lambda s, k, m: 4 * np.pi * np.sum(abs(sums(s, k + 0.5, m)) ** 2), "is N - k"),
    (9, lambda z, r, k: (z - k) * r, "not at k"),
    (9, lambda z, r, k: (k + 0.5 - z) * r, "sign"),
    (9, lambda z, r, k: r, "worth at the pole"),
    (10, lambda n, x: 2 * q(n, x), "1/2"),
    (10, lambda n, x: -q(n, -x), "with a minus"),
    (10, lambda n, x: q(n, x) / 0.1, "multiply the sum by the step"),
    (10, lambda n, x: q(n, x, step=0.5), "step of 0.1"),
    (10, lambda n, x: q(n, x, reach=1), "-10 to 10"),
    (11, lambda s: ends(s).argmin() + 1, "start at 0"),
    (11, lambda s: ends(s).argmin() + 0.5, "its index"),
    (11, lambda s: ends(s).argmax(), "stays small"),
    (12, "A", "claim A"),
    (12, "C", "claim C"),
    (12, 2, "letter"),
]


@pytest.mark.parametrize("number, answer", RIGHT)
def test_a_right_answer_passes(number, answer):
    assert lesson.check(number, answer) == "Correct."


@pytest.mark.parametrize("number, answer, words", WRONG)
def test_a_usual_mistake_is_named(number, answer, words):
    message = lesson.check(number, answer)
    assert message.startswith("Not yet.") and words in message


@pytest.mark.parametrize(
    "value", [None, "7", [], [1.5], [None, None], ["a", "b"], (1, [2, 3]), {1: 2}, np.nan], ids=repr
)
def test_an_answer_of_the_wrong_kind_gets_advice_and_no_traceback(value):
    for module, count, plain in (lesson, len(CHECKS), {2, 4, 12}), (several, 5, {1, 4}):
        for number in range(count):
            answer = value if number in plain else lambda *given: value
            assert module.check(number, answer).startswith("Not yet.")


def test_every_exercise_is_tried_both_ways():
    assert {each[0] for each in RIGHT} == {each[0] for each in WRONG} == set(CHECKS)


def test_the_wrong_claims_do_run_away():
    samples, claims = lesson.claims()
    for name, (pole, residue) in claims.items():
        sums = pr.analyticity_sum(samples, 200, location=pole, residue=residue)
        assert (sums[200] < 1.01 * sums[50]) == (name == "B")


def test_the_digits_of_a_plain_sum():
    for n, x in ((0, 0.5), (3, 2.5), (50, 0.5)):
        assert q(n, x, reach=12) == pytest.approx(pr.q_integral(n, x), rel=3e-10)
    for n, x in ((0, 0.5), (3, 2.5)):
        assert 1e-6 < abs(q(n, x, step=0.2) / pr.q_integral(n, x) - 1) < 1e-4
    assert q(0, 0.1) != pytest.approx(pr.q_integral(0, 0.1), rel=1e-3)


def stored_text(cell):
    return "".join(out.get("text", "") for out in cell.get("outputs", []))


@pytest.mark.parametrize("name, count", [("02_solutions", 8), ("04_solutions", 5)])
def test_the_worked_solutions_pass(root, name, count):
    cells = nbformat.read(root / f"notebooks/{name}.ipynb", 4).cells
    assert "".join(map(stored_text, cells)).count("Correct.") == count


def test_the_puzzles_answer_shows_only_when_asked_for(root, capsys, monkeypatch):
    cells = nbformat.read(root / "notebooks/01_walkthrough.ipynb", 4).cells
    for cell in cells:
        unfolded = re.sub(r"(?s)<details>.*?</details>", "", cell.source) + stored_text(cell)
        assert not re.search(r"\b7\.(3|29)", unfolded)
        if "solve_puzzle" in cell.source:
            assert [out.output_type for out in cell.outputs] == ["stream"]

    folded = next(cell.source for cell in cells if "A worked solution" in cell.source)
    names = {"np": np, "factorial": factorial, "delannoy": lambda n, N: p(n, N + 0.5).real}
    exec(re.search(r"```python\n(.*?)```", folded, re.S)[1], names)
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    lesson.solve_puzzle(lambda samples, n: 1)
    assert "z_p" not in capsys.readouterr().out
    lesson.solve_puzzle(names["my_estimate"])
    assert "z_p(60) = 7.300000+2.000000j" in capsys.readouterr().out
