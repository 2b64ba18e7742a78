"""`estimate_poles` on random functions, beside AAA and `find_poles`."""

import time
import warnings
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.interpolate import AAA
from tqdm import tqdm

import polerecov as pr

from .common import Part, Rows, Target, percent, table, target, typical

X = np.arange(61) + 0.5
LEVELS = (0, 1e-8, 1e-4, 1e-2)
ORDERS = {
    "no pole": (),
    "one": (1,),
    "two": (1, 1),
    "three": (1, 1, 1),
    "double": (2,),
    "double and simple": (2, 1),
}
NO_POLES = ("cut", "logarithm", "essential")
NEAR = 0.5  # a pole counts as found if an answer lies within half a step of it
RIVAL_EVERY = 3  # the rivals are slow, so they see every third function
Cell = dict[str, list]
Cells = dict[tuple[str, float], Cell]


class Truth(NamedTuple):
    """A function, with its poles, their orders and their residues."""

    f: Callable
    poles: NDArray
    orders: tuple[int, ...]
    residues: NDArray


def background(rng: Generator) -> Callable:
    """Return a random function that is analytic in Re z > 0."""
    a, q, rate = rng.uniform(1, 6), rng.uniform(0.5, 4), rng.uniform(0.05, 0.5)
    kinds = [
        lambda z: (z + a) ** -q,
        lambda z: (z + a + 2j) ** -q,
        lambda z: 1 / ((z + a) ** 2 + 9 * q),
        lambda z: np.exp(-rate * z) / (z + a),
        lambda z: np.exp(-np.sqrt(z + a)),
        lambda z: np.log(z + a + 1) / (z + a) ** 2,
    ]
    return kinds[rng.integers(len(kinds))]


def places(rng: Generator, count: int) -> NDArray:
    """Return random poles that lie at least a step apart."""
    while True:
        heights = rng.uniform(0.1, 1.5, count) * rng.choice([-1, 1], count)
        poles = rng.uniform(2, 13, count) + 1j * heights
        if np.all(abs(poles[:, None] - poles) + np.eye(count) >= 1):
            return poles


def with_poles(rng: Generator, orders: tuple[int, ...]) -> Truth:
    """Return a background divided by the poles' factors, or one with their terms added."""
    smooth, poles, divided = background(rng), places(rng, len(orders)), rng.random() < 0.5
    sizes = [10 ** rng.uniform(-1, 0, k) * np.exp(2j * np.pi * rng.random(k)) for k in orders]

    def f(z: NDArray) -> NDArray:
        value = smooth(z) / abs(smooth(3.0))
        for pole, laurent in zip(poles, sizes, strict=True):
            if divided:
                value = value / (z - pole) ** laurent.size
            else:
                value = value + sum(c / (z - pole) ** k for k, c in enumerate(laurent, 1))
        return value

    circle = 0.05 * np.exp(2j * np.pi * np.arange(32) / 32)
    return Truth(f, poles, orders, np.array([np.mean(f(p + circle) * circle) for p in poles]))


def with_no_poles(rng: Generator, kind: str) -> NDArray:
    """Return the samples of a function whose singularity in Re z > 0 is no pole."""
    end = complex(rng.uniform(2, 13), rng.uniform(0.3, 1.5))
    other = end + 10 ** rng.uniform(-0.5, 0.5) * np.exp(1j * rng.uniform(0, np.pi))
    if kind == "essential":
        strength = rng.uniform(0.3, 2) * np.exp(2j * np.pi * rng.random())
        return background(rng)(X) * np.exp(strength / (X - end))
    singular = np.sqrt if kind == "cut" else np.log
    return background(rng)(X) * singular((X - end) / (X - other))


def estimate(samples: NDArray) -> pr.PoleEstimates | None:
    """Return the answer of `estimate_poles`, or None if it gives none."""
    try:
        return pr.estimate_poles(samples)
    except pr.NoConvergenceError:
        return None


def is_right(found: pr.PoleEstimates | pr.FoundPoles | None, truth: Truth) -> bool:
    """Say whether an answer has every pole, with its order, and no other."""
    if found is None or found.poles.size != truth.poles.size:
        return False
    if not truth.poles.size:
        return True
    nearest = abs(found.poles - truth.poles[:, None]).argmin(axis=1)
    return tuple(found.orders[nearest]) == truth.orders and error(found.poles, truth) < NEAR


def error(poles: NDArray, truth: Truth) -> float:
    """Return the worst distance from a true pole to the nearest of `poles`."""
    return abs(poles - truth.poles[:, None]).min(axis=1, initial=np.inf).max(initial=0)


def aaa_error(samples: NDArray, truth: Truth, rtol: float | None) -> float:
    """Return AAA's error. It splits a double pole, so it is credited with the mean of two."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        poles = AAA(X, samples, rtol=rtol).poles()
    if poles.size < 2:
        return error(poles, truth)
    pairs = zip(truth.poles, truth.orders, strict=True)
    return error(np.array([poles[np.argsort(abs(poles - p))[:k]].mean() for p, k in pairs]), truth)


def cpu_timed(function: Callable, samples: NDArray) -> tuple[object, float]:
    """Return a function's result, and the processor time it took."""
    start = time.process_time()
    return function(samples), time.process_time() - start


def cell(rng: Generator, orders: tuple[int, ...], eps: float, draws: int) -> Cell:
    """Return each measurement of one kind of function at one noise level, over the draws."""
    seen = defaultdict(list)
    for draw in range(draws):
        truth = with_poles(rng, orders)
        samples = pr.add_noise(truth.f(X), eps, seed=int(rng.integers(2**32)))
        found, seconds = cpu_timed(estimate, samples)
        right = is_right(found, truth)
        seen["right"].append(right)
        seen["wrong pass"].append(bool(found and found.passed and not right))
        if right:
            seen["passed"].append(found.passed)
            for pole, residue in zip(truth.poles, truth.residues, strict=True):
                index = abs(found.poles - pole).argmin()
                seen["residue"].append(abs(found.residues[index] / residue - 1) < 0.01)
                seen["slack"].append(abs(found.poles[index] - pole) < found.slack[index])
        if draw % RIVAL_EVERY == 0:
            rival, rival_seconds = cpu_timed(pr.find_poles, samples)
            seen["times"].append([seconds, rival_seconds])
            seen["rival right"].append(is_right(rival, truth))
            if orders:
                proposed = np.append(rival.poles, [each.location for each in rival.doubtful])
                errors = [error(found.poles, truth) if found else np.inf, error(proposed, truth)]
                errors += [aaa_error(samples, truth, rtol) for rtol in (None, max(eps, 1e-14))]
                seen["errors"].append(errors)
    return seen


def passes(rng: Generator, kind: str, eps: float, draws: int) -> list[bool]:
    """Return whether each function with a singularity that is no pole passes the check."""
    seeds = rng.integers(2**32, size=draws).tolist()
    answers = [estimate(pr.add_noise(with_no_poles(rng, kind), eps, seed=s)) for s in seeds]
    return [bool(found and found.passed) for found in answers]


def median_errors(seen: Cell) -> NDArray:
    """Return the median error of ours, of `find_poles`, and of AAA at its better setting."""
    ours, finder, *aaa = np.median(seen["errors"], axis=0)
    return np.array([ours, finder, min(aaa)])


def targets(cells: Cells, impostors: dict[tuple[str, float], list[bool]]) -> list[Target]:
    """Return the rows that compare the measurements with their targets."""

    def pooled(name: str, most_eps: float) -> list:
        return [v for (_, eps), seen in cells.items() if eps <= most_eps for v in seen[name]]

    def share(what: str, flags: list[bool], least: int) -> Target:
        met = 100 * np.mean(flags) >= least
        return target(f"`estimate_poles`: {what}", f"≥ {least} %", percent(flags), met)

    refused = [not v for (_, eps), flags in impostors.items() if eps <= 1e-8 for v in flags]
    at_most_noise = [v for name in ORDERS for v in cells[name, 1e-4]["right"]]
    times = [np.divide(*np.median(seen["times"], axis=0)) for seen in cells.values()]
    rows = [
        share("count and orders right, eps ≤ 1e-4", pooled("right", 1e-4), 95),
        share("count and orders right, at eps = 1e-4 alone", at_most_noise, 95),
        share("right answers that pass, eps ≤ 1e-8", pooled("passed", 1e-8), 90),
        share("residues of right answers within 1 %, eps ≤ 1e-8", pooled("residue", 1e-8), 95),
        share("cuts, logarithms and essential singularities refused, eps ≤ 1e-8", refused, 95),
        target(
            "`estimate_poles`: time / that of `find_poles`: median case; worst",
            "≤ 1",
            f"{np.median(times):.2f}; {max(times):.2f}",
            max(times) <= 1,
        ),
        target("`estimate_poles`: poles within their slack", "", percent(pooled("slack", 1e-4))),
    ]
    for column, rival in ((2, "AAA's"), (1, "that of `find_poles`")):
        ratios = []
        for eps in LEVELS[:3]:
            errors = [median_errors(cells[name, eps]) for name in ORDERS if ORDERS[name]]
            ratio = float(typical(each[0] / each[column] for each in errors))
            ratios.append(np.format_float_positional(ratio, 2, fractional=False, trim="-"))
        what = f"`estimate_poles`: error / {rival}, at eps = 0; 1e-8; 1e-4"
        rows.append(target(what, "", "; ".join(ratios)))
    return rows


def details(cells: Cells) -> Rows:
    """Return one row for each kind of function and each noise level."""
    rows = []
    for (name, eps), seen in cells.items():
        shares = [percent(seen[key]) for key in ("right", "rival right", "passed", "wrong pass")]
        errors = [f"{each:.0e}" for each in median_errors(seen)] if ORDERS[name] else ["", "", ""]
        times = [f"{1e3 * each:.0f}" for each in np.median(seen["times"], axis=0)]
        rows.append([name, f"{eps:g}", *shares, *errors, "; ".join(times)])
    return rows


def measure(draws: int, seed: int) -> Part:
    """Run `draws` random functions of every kind at every noise level."""
    rng = np.random.default_rng(seed)
    for method in (pr.estimate_poles, pr.find_poles):  # the first call loads SciPy
        method(pr.f2().samples())
    keys = [(name, eps) for name in ORDERS for eps in LEVELS]
    cells = {
        (name, eps): cell(rng, ORDERS[name], eps, draws) for name, eps in tqdm(keys, "several")
    }
    impostors = {(kind, eps): passes(rng, kind, eps, draws) for kind in NO_POLES for eps in LEVELS}
    header = "poles;eps;right;`find_poles` right;right answers that pass;wrong, yet passed;"
    header += "error of `estimate_poles`;of `find_poles`;of AAA;ms of the first two"
    fooled = [[kind, *(percent(impostors[kind, eps]) for eps in LEVELS)] for kind in NO_POLES]
    section = f"""## Several poles by the paper's method

This part measures [`estimate_poles`](several-poles.md). Each row has {draws} random functions on
61 samples, under the paper's relative noise. A function has one of six kinds of background. Its
poles have Re z from 2 to 13 and |Im z| from 0.1 to 1.5, and lie at least a step apart. In half of
the functions, the background is divided by the poles' factors. In the other half, their terms are
added to it, with coefficients of modulus 0.1 to 1, and the background has modulus 1 at z = 3.

An answer is right if it has every pole within half a step, with its order, and no other pole.
For `find_poles`, only confirmed poles count towards that. The rivals see every third function, and
errors and times are medians over those. An error is that of the worst-placed pole. There,
`find_poles` is credited with its candidates too. AAA gives no count, and is credited with its poles
nearest the truth, at the better of its default `rtol` and `rtol=eps`. The *slack* is the rough
error bar that `estimate_poles` gives a pole.

{table(header, details(cells))}
The next table gives the share of functions that pass the check although their singularity is no
pole. A cut is 0.3 to 3 steps long. An essential singularity is exp(a/(z - p)), with |a| from 0.3
to 2. Under heavy noise many pass, and the result then says that a pass proves little.

{table("singularity;eps = 0;1e-8;1e-4;1e-2", fooled)}"""
    rows = targets(cells, impostors)
    right, against_aaa = rows[0], rows[-2]
    return Part(rows, section, (right, against_aaa))
