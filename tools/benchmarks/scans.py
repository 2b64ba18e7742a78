"""Noisy scans of one resonance, beside least squares that is told the formula."""

import numpy as np
from tqdm import tqdm

import polerecov as pr
from support import methods, physics

from .common import Part, percent, table, target

# The noise, the turns of delay, and the lag-1 correlation of the noise.
WHITE = [(noise, turns, 0) for noise in (1e-3, 1e-2, 3e-2) for turns in (0, 1, 5)]
CORRELATED = [(3e-4, 0, 0.8), (1e-2, 1, 0.5), (1e-2, 0, 0.9), (3e-2, 5, 0.9)]


def runs(rng: np.random.Generator, setting: tuple, draws: int) -> dict[str, np.ndarray]:
    """Return the misses of the three methods, and the score of each confirmed pole."""
    rows, scores = [], []
    for _ in range(draws):
        scan = physics.scan(rng, *setting)
        found, step = pr.find_poles(scan.values, x=scan.x), scan.x[1] - scan.x[0]
        rival = scan.x[0] + step * (methods.aaa(scan.values, 3 * setting[0]) - 0.5)
        estimates = found.poles, methods.proposed(found), [scan.oracle()], rival
        rows.append([methods.miss(poles, scan.pole) / scan.pole.imag for poles in estimates])
        scores += list(abs(found.poles - scan.pole) / found.pole_errors)
    confirmed, ours, oracle, aaa = np.transpose(rows)
    return {
        "confirmed": confirmed < 1,
        "oracle": np.median(ours) / np.median(oracle),
        "aaa": np.median(ours) / np.median(aaa),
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
            "resonance scans: confirmed", "≥ 95 %", percent(confirmed), confirmed.mean() >= 0.95
        ),
        target(
            "their error / that of the told fit, worst setting", "≤ 2", f"{worst:.2f}", worst <= 2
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
        + [f"{r['oracle']:.2f}", f"{r['aaa']:.2f}", percent(r["covered"])]
        for (noise, turns, correlation), r in results.items()
    ]
    header = "noise;turns;correlation;confirmed;error / told fit's;error / AAA's;within 2 errors"
    section = f"""## Resonance scans

Each row is {draws} random scans of (1 + s x + a / (x − p)) exp(−iπ t x) on 201 points from −1 to 1,
with Im p from 0.04 to 0.15, a slope |s| of up to 0.3, t turns of delay and complex Gaussian noise.
The told fit is least squares on this very formula, started at the truth. AAA gets three times the
noise as its `rtol`. Ratios are of median errors, with candidates.

{table(header, rows)}"""
    return Part(targets, section)
