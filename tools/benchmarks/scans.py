"""Noisy scans of one resonance, beside least squares that is told the formula."""

import numpy as np
from tqdm import tqdm

import polerecov as pr
from support.beyond import methods, physics

from . import rivals
from .common import Part, percent, table, target, typical, versus

# The noise, the turns of delay, and the lag-1 correlation of the noise.
WHITE = [(noise, turns, 0) for noise in (1e-3, 1e-2, 3e-2) for turns in (0, 1, 5)]
CORRELATED = [(3e-4, 0, 0.8), (1e-2, 1, 0.5), (1e-2, 0, 0.9), (3e-2, 5, 0.9)]
COUNTS = 1, 2, 3  # of poles, for the rivals
RIVALS = "AAA + least squares", "vector fitting"


def runs(rng: np.random.Generator, setting: tuple, draws: int) -> dict[str, np.ndarray]:
    """Return our error over that of each other method, and the score of each confirmed pole."""
    rows, scores = [], []
    for _ in range(draws):
        scan = physics.scan(rng, *setting)
        found = pr.find_poles(scan.values, x=scan.x)
        level = scan.values * np.exp(1j * np.pi * scan.turns * scan.x)
        answers = [found.poles, methods.proposed(found), [scan.oracle()]]
        answers += [methods.refined_aaa(scan.x, level, setting[0], count) for count in COUNTS]
        answers += [rivals.vector_fitting(scan.x, level, count) for count in COUNTS]
        rows.append(np.divide(rivals.misses(answers, scan.pole), scan.pole.imag))
        scores += list(abs(found.poles - scan.pole) / found.pole_errors)
    _, ours, oracle, *others = np.median(rows, axis=0)
    aaa, fitting = np.reshape(others, (2, -1)).min(axis=1)
    return {
        "confirmed": np.array(rows)[:, 0] < 1,
        "oracle": ours / oracle,
        "AAA + least squares": ours / aaa,
        "vector fitting": ours / fitting,
        "scores": np.array(scores),
        "covered": np.array(scores) < 2,
    }


def measure(draws: int, seed: int) -> Part:
    """Run every setting."""
    rng = np.random.default_rng(seed)
    results = {each: runs(rng, each, draws) for each in tqdm(WHITE + CORRELATED, "scans")}
    confirmed = np.concatenate([results[each]["confirmed"] for each in WHITE])
    worst = max(results[each]["oracle"] for each in WHITE)
    covered = np.concatenate([results[each]["covered"] for each in CORRELATED])
    targets = [
        target(
            "with white noise: confirmed", "≥ 95 %", percent(confirmed), confirmed.mean() >= 0.95
        ),
        target(
            "with white noise: error / that of the told fit, worst setting",
            "≤ 2",
            f"{worst:.2f}",
            worst <= 2,
        ),
        target(
            "with correlated noise: within 2 errors",
            "≥ 90 %",
            percent(covered),
            covered.mean() >= 0.9,
        ),
    ]
    rows = [
        [f"{100 * noise:g} %", str(turns), str(correlation), percent(r["confirmed"])]
        + [f"{r[name]:.2f}" for name in ("oracle", *RIVALS)]
        + [percent(r["covered"])]
        for (noise, turns, correlation), r in results.items()
    ]
    header = (
        "noise;turns;correlation;confirmed;error / told fit's;/ that of AAA + least squares;"
        "/ vector fitting's;within 2 errors"
    )
    section = f"""## Resonance scans

Each row is {draws} random scans of (1 + s x + a / (x − p)) exp(−iπ t x) on 201 points from −1 to 1,
with Im p from 0.04 to 0.15, a slope |s| of up to 0.3, t turns of delay and complex Gaussian noise.
The rivals get the samples with the true delay taken out, while `find_poles` has to find it. Each
rival gets the best of one to three poles for each row. Ratios are of median errors, with
candidates.

{table(header, rows)}"""
    white = [results[each] for each in WHITE]
    ratios = {name: float(typical(r[name] for r in white)) for name in RIVALS}
    scores = np.concatenate([r["scores"] for r in white])
    return Part(
        targets,
        section,
        (versus("scans of one resonance, white noise", confirmed, ratios, scores),),
    )
