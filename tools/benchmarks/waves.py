"""Partial waves of random scatterers, rounded and read from a file."""

from typing import NamedTuple

import numpy as np
from tqdm import tqdm

import polerecov as pr
from support.beyond import methods, physics

from .common import Part, Target, percent, table, target, timed, typical, versus

DECIMALS = (12, 8, 5)
WELL_PLACED, PLACED = 0.01, 0.1  # by AAA, in units of l
DRAWS_FOR_EACH_SCATTERER = 6  # the true poles of a smooth well take seconds


class Run(NamedTuple):
    """One file. The misses are for each true pole, and the scores for each confirmed one."""

    kind: str
    decimals: int
    aaa: np.ndarray
    tilted: np.ndarray
    confirmed: np.ndarray
    proposed: np.ndarray
    scores: np.ndarray
    warned: bool
    seconds: float


def run(case: physics.Waves, decimals: int) -> Run:
    """Give one file to each method."""
    found, seconds = timed(pr.find_poles, case.through_a_file(decimals))
    rival = methods.aaa(case.s.round(decimals), 10.0**-decimals) - 0.5
    tilted = methods.tilted_aaa(case.s.round(decimals), 10.0**-decimals)
    misses = [
        np.array([methods.miss(poles, true) for true in case.poles])
        for poles in (rival, tilted, found.poles, methods.proposed(found))
    ]
    scores = np.array([methods.miss(case.poles, pole) for pole in found.poles]) / found.pole_errors
    return Run(case.kind, decimals, *misses, scores, bool(found.warnings), seconds)


def pooled(runs: list[Run]) -> tuple[np.ndarray, ...]:
    """Return which well-placed poles are confirmed, two error ratios to AAA, and the scores."""
    aaa, confirmed, proposed, scores = (
        np.concatenate([getattr(each, name) for each in runs])
        for name in ("aaa", "confirmed", "proposed", "scores")
    )
    placed, ours = aaa < PLACED, confirmed < PLACED
    # A pole that we lack altogether counts as one step off.
    ratios = (confirmed / aaa)[placed & ours], (np.minimum(proposed, 1) / aaa)[placed]
    return ours[aaa < WELL_PLACED], *ratios, scores


def against_each(runs: list[Run]) -> dict[str, float]:
    """Return our error over each rival's, on the poles that this rival places."""
    ours, ratios = np.minimum(np.concatenate([each.proposed for each in runs]), 1), {}
    for name, field in ("AAA", "aaa"), ("tilted AAA", "tilted"):
        theirs = np.concatenate([getattr(each, field) for each in runs])
        if np.any(theirs < PLACED):
            ratios[name] = float(typical((ours / theirs)[theirs < PLACED]))
    return ratios


def headline(label: str, runs: list[Run]) -> Target:
    """Return the main figures of some of the runs."""
    hits, *_, scores = pooled(runs)
    return versus(label, hits, against_each(runs), scores)


def row(label: str, runs: list[Run]) -> list[str]:
    """Return the table's row for some of the runs."""
    hits, confirmed, proposed, scores = pooled(runs)
    counts = [f"{hits.sum()} of {hits.size}", typical(confirmed), typical(proposed)]
    counts.append(f"{against_each(runs).get('tilted AAA', np.nan):.2f}")
    return [label, *counts, str(scores.size), percent(scores < 2), str(np.sum(scores > 5))]


def measure(draws: int, seed: int) -> Part:
    """Run every kind of scatterer at each number of decimals."""
    rng, each = np.random.default_rng(seed), max(1, draws // DRAWS_FOR_EACH_SCATTERER)
    cases = [physics.waves(kind, rng) for kind in tqdm(physics.KINDS * each, "scatterers")]
    runs = [run(case, decimals) for case in cases for decimals in DECIMALS]
    yukawa = [each for each in runs if each.kind == "yukawa"]
    others = [each for each in runs if each.kind != "yukawa"]
    hardest = against_each(yukawa)["AAA"]
    hits, _, ratios, scores = pooled(runs)
    slowest, ratio = max(r.seconds for r in runs), typical(ratios)
    within, beyond = scores < 2, scores > 5
    targets = [
        target(
            "confirmed, of the poles that AAA places within 0.01",
            "≥ 90 %",
            percent(hits),
            hits.mean() >= 0.9,
        ),
        target("error / AAA's", "≤ 0.7", ratio, float(ratio) <= 0.7),
        target("error / AAA's, for Yukawa potentials", "≤ 1", f"{hardest:.2f}", hardest <= 1),
        target("confirmed poles within 2 errors", "≥ 95 %", percent(within), within.mean() >= 0.95),
        target("confirmed poles beyond 5 errors", "≤ 1 %", percent(beyond), beyond.mean() <= 0.01),
        target("the slowest of these runs", "< 1 s", f"{slowest:.2f} s", slowest < 1),
    ]
    rows = [row(kind, [r for r in runs if r.kind == kind]) for kind in physics.KINDS]
    rows += [row(f"{d} decimals", [r for r in runs if r.decimals == d]) for d in DECIMALS]
    header = (
        "cases;confirmed, of AAA's good poles;error / AAA's, confirmed;"
        "the same, with candidates;that, against tilted AAA;all confirmed;within 2 errors;beyond 5"
    )
    section = f"""## Partial waves

`notebooks/support/beyond/physics.py` draws {each} scatterers of each kind. Their S(l) goes through
a file at 12, 8 and 5 decimals, `read_samples` and `partial_waves`. AAA gets S, and the rounding as
its `rtol`. The true poles come from closed forms for the spheres, and from the radial equation for
the rest. Our solver of that equation fails above Im l of about 8, so any pole there is scored as
false. The first five kinds are spheres: impenetrable, a square well, an absorbing well, a
dielectric and a thin shell. The other three are smooth potentials.

A pole of AAA's is good if it lies within {WELL_PLACED} of a true one. The manual's page asks how
many of those we confirm. Error ratios are geometric means over the true poles that the rival places
within {PLACED}; above 1, the rival is the better. That page's ratios include our candidates, and a
pole that we miss counts as an error of one step. The warning on coarse waves came in
{sum(r.warned for r in runs)} of the {len(runs)} runs.

With so few scatterers, the ratio for one kind depends much on the draw. For Yukawa potentials,
it ranges from 0.3 to 1.5 over seven further seeds, and exceeds 1 for one of them.

{table(header, rows)}"""
    opening = (
        headline("spheres and smooth wells", others),
        headline("Yukawa potentials", yukawa),
    )
    return Part(targets, section, opening)
