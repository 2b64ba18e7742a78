"""Short and accurate records, where the fit has few samples to spare for its background."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

import polerecov as pr
from support.beyond import methods

from .common import Part, percent, table, target, typical, versus
from .several import NEAR, with_poles

LEVELS = (0, 1e-13, 1e-10, 1e-7, 1e-4)
FEWEST, MOST = 20, 40  # samples
FUNCTIONS_FOR_EACH_DRAW = 2
ROUNDING = 1e-15  # a smaller miss is luck
TIE, FAR_BEHIND = 1.25, 100


class Misses(NamedTuple):
    """How far each method is from each true pole, and miss / error for each confirmed pole."""

    confirmed: NDArray
    ours: NDArray
    aaa: NDArray
    tuned: NDArray
    scores: NDArray


def level(rng: np.random.Generator, eps: float, count: int) -> Misses:
    """Measure `count` random functions at one noise level."""
    tolerances = [None, *(max(eps, 1e-13) * 10.0**power for power in range(-3, 2))]
    rows, scores = [], []
    for _ in range(count):
        truth = with_poles(rng, (1,) * rng.integers(1, 4))
        clean = truth.f(np.arange(rng.integers(FEWEST, MOST + 1)) + 0.5)
        samples = pr.add_noise(clean, eps, seed=int(rng.integers(2**32)))
        found = pr.find_poles(samples)
        answers = [found.poles, methods.proposed(found)]
        answers += [methods.aaa(samples, rtol) for rtol in tolerances]
        rows += [[methods.miss(poles, true) for poles in answers] for true in truth.poles]
        scores += list([methods.miss(truth.poles, p) for p in found.poles] / found.pole_errors)
    confirmed, ours, aaa, *tuned = np.clip(rows, ROUNDING, 1).T
    best = min([aaa, *tuned], key=lambda misses: np.log(misses).mean())
    return Misses(confirmed, ours, aaa, best, np.array(scores))


def measure(draws: int, seed: int) -> Part:
    """Run every noise level."""
    rng, count = np.random.default_rng(seed), FUNCTIONS_FOR_EACH_DRAW * draws
    levels = {eps: level(rng, eps, count) for eps in tqdm(LEVELS, "short records")}
    pooled = Misses(*map(np.concatenate, zip(*levels.values(), strict=True)))
    worst = max(float(typical(each.ours / each.aaa)) for each in levels.values())
    behind = pooled.ours > FAR_BEHIND * pooled.aaa
    within, beyond = pooled.scores < 2, pooled.scores > 5
    targets = [
        target("error / default AAA's, at the worst eps", f"≤ {TIE}", f"{worst:.2f}", worst <= TIE),
        target(
            "poles placed two digits worse than by default AAA",
            "≤ 1 %",
            percent(behind),
            behind.mean() <= 0.01,
        ),
        target("confirmed poles within 2 errors", "≥ 95 %", percent(within), within.mean() >= 0.95),
        target(
            "confirmed poles beyond 5 errors", "≤ 0.5 %", percent(beyond), beyond.mean() <= 0.005
        ),
    ]
    rows = [
        [
            f"{eps:g}",
            percent(each.confirmed < NEAR),
            f"{np.median(each.ours):.0e}",
            typical(each.ours / each.aaa),
            typical(each.ours / each.tuned),
            percent(each.scores < 2),
            str(np.sum(each.scores > 5)),
        ]
        for eps, each in levels.items()
    ]
    header = "eps;confirmed;median error;error / default AAA's;/ AAA's at its best `rtol`;"
    header += "within 2 errors;beyond 5"
    section = f"""## Short, accurate records

Each row has {count} random functions with one to three simple poles, on {FEWEST} to {MOST} samples.
They are drawn like those for `estimate_poles` below. Error ratios are geometric means over the true
poles, with candidates, and a pole that a method lacks counts as one step off. AAA's best `rtol` is
chosen for each row with hindsight.

{table(header, rows)}"""
    ratios = {"AAA at its best `rtol`": float(typical(pooled.ours / pooled.tuned))}
    cases = f"{FEWEST} to {MOST} samples, eps ≤ 1e-4"
    return Part(targets, section, (versus(cases, pooled.confirmed < NEAR, ratios, pooled.scores),))
