"""The walkthrough's live picture, and the self-checks of its exercises."""

from collections.abc import Callable

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import polerecov as pr

from . import draw


def explore(real: float = 6.2, imag: float = 0.15, digits: int = 16, count: int = 61) -> None:
    """Draw the paper's curve and the answer of find_poles, for samples good to `digits` digits."""
    pole, x = complex(real, imag), np.arange(count) + 0.5
    if pole in x:
        print("The pole sits on a sample point, so that sample is infinite. Move the pole.")
        return
    samples = pr.add_noise((x + 5) ** -3 / (x - pole), 10.0**-digits)
    curve, found = pr.location_curve(samples, 400), pr.find_poles(samples)
    figure, (left, right) = plt.subplots(1, 2, figsize=(8.6, 3.1), layout="none")
    figure.subplots_adjust(0.08, 0.17, 0.98, 0.89, wspace=0.25)  # faster than automatic layout
    left.plot(np.log10(abs(curve - pole) + 1e-16))
    left.set(
        xlabel="n",
        ylabel="log10 of the error",
        xlim=(0, 400),
        ylim=(-16, 3),
        title="The ratio of two sums",
    )
    right.plot(x, 0 * x, "|", color="0.6")
    right.plot(real, imag, "ko", ms=11, mfc="none", label="true")
    right.plot(found.poles.real, found.poles.imag, "o", color=draw.BLUE, ms=5, label="confirmed")
    doubtful = [each.location for each in found.doubtful]
    right.plot(np.real(doubtful), np.imag(doubtful), "x", color=draw.RED, ms=7, label="doubtful")
    right.set(
        xlabel="Re z",
        ylabel="Im z",
        xlim=(0, 30),
        ylim=(-7, 9),
        title=f"find_poles: {found.verdict}",
    )
    right.legend(loc="upper center", ncols=3)
    plt.show()


def sliders(*names: str) -> ipywidgets.interactive:
    """Return `explore` with sliders for the named arguments."""
    common = {"continuous_update": False, "style": {"description_width": "initial"}}
    controls = {
        "real": ipywidgets.FloatSlider(
            6.2, min=0.2, max=29, step=0.2, description="Re pole", **common
        ),
        "imag": ipywidgets.FloatSlider(
            0.15, min=-6, max=6, step=0.05, description="Im pole", **common
        ),
        "digits": ipywidgets.IntSlider(16, min=1, max=16, description="good digits", **common),
        "count": ipywidgets.IntSlider(61, min=8, max=100, description="samples", **common),
    }
    fixed = {name: ipywidgets.fixed(control.value) for name, control in controls.items()}
    return ipywidgets.interactive(explore, **(fixed | {name: controls[name] for name in names}))


def mystery() -> NDArray:
    """Return the samples of exercise 4."""
    return pr.add_noise(pr.f2(pole=8.3 - 0.6j, q=2, shift=3).samples(40), 1e-7)


def _ratio(answer: Callable) -> bool:
    samples = pr.f2(pole=4.4 + 1j).samples()
    return all(np.isclose(answer(samples, n), pr.location_curve(samples)[n]) for n in (3, 40))


def _residue(answer: Callable) -> bool:
    f = pr.f2(pole=4.4 + 1j)
    return np.isclose(answer(f.samples(), 60, f.poles[0]), f.residues[0], rtol=1e-4)


def _second_pole(answer: Callable) -> bool:
    x = np.arange(61) + 0.5
    samples = (x + 5) ** -3 / ((x - 8.2 - 0.3j) * (x - 3.4 - 0.5j))
    return abs(answer(samples, 8.2 + 0.3j) - 3.4 - 0.5j) < 1e-3


def _stationary_n(answer: Callable) -> bool:
    trials = [pr.add_noise(pr.f5().samples(), eps, seed=1) for eps in (1e-12, 1e-7, 1e-3)]
    errors = [abs(pr.location_curve(s)[answer(s)] - 5.2 - 0.2j) for s in trials]
    return bool(np.all(np.less(errors, [1e-9, 1e-5, 1e-2])))


_CHECKS = {
    0: (_ratio, "Your function should return pr.location_curve(samples)[n]."),
    1: (lambda answer: answer(4, 4) == 321 and answer(2, 5) == 61, "D(2, 2) is 13."),
    2: (lambda answer: np.isclose(answer, np.pi), "Where does sin(a (z - 1/2)) vanish?"),
    3: (_residue, "Is the Gamma factor there, and does P_n still carry its power of -i?"),
    4: (lambda answer: abs(answer - 8.3 + 0.6j) < 1e-4, "The plateau is flatter than that."),
    5: (_second_pole, "After the first pole is cancelled, one pole is left."),
    6: (_stationary_n, "The tail is flat too; keep away from it."),
}


def check(number: int, answer: object) -> str:
    """Say whether `answer` solves an exercise. Number 0 is the estimator of section 4."""
    if answer is ...:
        return "Not tried yet."
    test, hint = _CHECKS[number]
    try:
        return "Correct." if test(answer) else f"Not yet. {hint}"
    except NotImplementedError:
        return "Not tried yet."
