"""Branch cuts against the stated widths, changed last bits, and long records."""

import tracemalloc
from collections import Counter

import numpy as np
from tqdm import tqdm

import polerecov as pr
from support.cases import CASES, random_cut

from .common import Part, percent, table, target, warm

LONG = {
    "one pole": CASES["f2"].f,
    "three poles": CASES["three"].f,
    "exponential decay": CASES["exp"].f,
    "a cut": CASES["branch"].f,
    "oscillating": lambda z: np.cos(z) / ((z + 2) * (z - 6.3 - 0.7j)),
}
CUTS_FOR_EACH_DRAW = 8


def cuts(count: int, rng: np.random.Generator) -> Counter:
    """Count the outcomes for random cuts."""
    outcomes = Counter()
    for _ in tqdm(range(count), "cuts"):
        samples, length = random_cut(rng)
        found = pr.find_poles(samples)
        outcomes["wider" if np.any(found.widths < length) else found.verdict] += 1
    return outcomes


def last_bits(tries: int, rng: np.random.Generator) -> list[bool]:
    """Say for each try whether the verdict and orders survive a change of the last bits."""
    same = []
    for case in tqdm(CASES.values(), "last bits"):
        clean = case.samples()
        first = pr.find_poles(clean)
        for _ in range(tries):
            parts = np.ascontiguousarray(clean).view(float)
            nudged = parts + np.spacing(parts) * rng.integers(-1, 2, parts.size)
            found = pr.find_poles(nudged.view(clean.dtype))
            same.append((found.verdict, *found.orders) == (first.verdict, *first.orders))
    return same


def long_record(name: str, eps: float, repeats: int) -> tuple[float, float, int]:
    """Return the seconds for 500 and for 5,000 samples, and the bytes for 5,000."""
    short, long = (pr.add_noise(LONG[name](np.arange(n) + 0.5), eps) for n in (500, 5000))
    tracemalloc.start()
    pr.find_poles(long)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return *(warm(pr.find_poles, each, repeats=repeats) for each in (short, long)), peak


def measure(draws: int, seed: int) -> Part:
    """Run the three trials."""
    rng = np.random.default_rng(seed)
    outcomes, same = cuts(CUTS_FOR_EACH_DRAW * draws, rng), last_bits(draws, rng)
    keys = [(name, eps) for name in LONG for eps in (0, 1e-6, 1e-2)][: 1 + 2 * draws]
    records = {key: long_record(*key, min(draws, 2)) for key in tqdm(keys, "long records")}
    growth = max(long / short for short, long, _ in records.values())
    peak = max(peak for *_, peak in records.values()) / 1e6
    wider = outcomes["wider"]
    targets = [
        target("cuts confirmed though wider than the stated width", "0", str(wider), not wider),
        target(
            "same verdict and orders when the last bits change",
            "≥ 99.5 %",
            percent(same),
            np.mean(same) >= 0.995,
        ),
        target("time for 5,000 samples / for 500, worst", "≤ 12", f"{growth:.1f}", growth <= 12),
        target("memory allocated for 5,000 samples", "< 300 MB", f"{peak:.0f} MB", peak < 300),
    ]
    rows = [
        [name, f"{eps:g}", f"{short:.2f}", f"{long:.2f}", f"{peak / 1e6:.0f}"]
        for (name, eps), (short, long, peak) in records.items()
    ]
    section = f"""## Cuts, last bits and long records

Of {outcomes.total()} random branch cuts, 0.003 to 3 steps long and under noise from 1e-12 to 1e-2,
{outcomes["inconclusive"]} were `inconclusive`. {outcomes["poles"]} passed for a pole whose stated
width takes in the cut, and {wider} for one whose width does not. {outcomes["analytic"]} were
`analytic`.

The clean samples of each made-up function were changed by up to one unit in the last place, in
{len(same)} tries; the verdict or the orders differed in {same.count(False)}.

{table("long record;eps;500 samples, s;5,000 samples, s;MB", rows)}"""
    return Part(targets, section)
