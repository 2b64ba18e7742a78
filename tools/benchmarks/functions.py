"""The made-up functions of `support.beyond.cases`, under the paper's noise."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from tqdm import tqdm

import polerecov as pr
from support.beyond import methods
from support.beyond.cases import CASES, Case

from . import rivals
from .common import Part, Rows, Target, percent, table, target, timed, typical, versus, warm

LEVELS = (0, 1e-8, 1e-4, 1e-2)
COUNTS = 2, 4, 8  # of poles, for vector fitting
Cell = dict[str, np.ndarray]
Cells = dict[tuple[str, float], Cell]


def cell(case: Case, eps: float, draws: int) -> Cell:
    """Return each measurement of one case at one noise level, over the draws."""
    seen, clean = defaultdict(list), case.samples()
    for seed in range(draws if eps else min(draws, 5)):  # clean draws differ only in their time
        samples = pr.add_noise(clean, eps, seed=seed)
        found, seconds = timed(pr.find_poles, samples)
        row = {
            "time": seconds,
            "aaa time": warm(methods.aaa, samples, eps, repeats=2 if eps else 1),
        }
        row["false"] = methods.false_poles(found, case.poles) > 0
        row["analytic"], row["any"] = found.verdict == "analytic", found.poles.size > 0
        if case.kind == "single":
            row["ours"] = methods.miss(methods.proposed(found), case.poles[0])
            row["aaa"] = methods.miss(methods.aaa(samples), case.poles[0])
            draw = np.random.default_rng(seed).normal(size=2 * clean.size).view(complex)
            rounded = clean * (1 + eps * (draw if np.iscomplexobj(clean) else draw.real))
            answers = methods.proposed(pr.find_poles(rounded)), methods.aaa(rounded)
            row["round"] = [methods.miss(poles, case.poles[0]) for poles in answers]
            tolerances = [max(eps, 1e-13) * 10.0**power for power in range(-3, 2)]
            row["tuned"] = [
                methods.miss(methods.aaa(samples, t), case.poles[0]) for t in tolerances
            ]
            if eps:
                x, noise = np.arange(clean.size) + 0.5, eps * abs(samples) / np.sqrt(3)
                answers = [methods.refined_aaa(x, samples, noise)]
                answers += [rivals.vector_fitting(x, samples, count) for count in COUNTS]
                row["rivals"] = rivals.misses(answers, case.poles[0])
            row["confirmed"] = methods.miss(found.poles, case.poles[0]) < 0.5
        if case.kind == "several":
            mirrored = np.iscomplexobj(samples) or set(found.poles) == set(found.poles.conj())
            row["count"] = mirrored and found.orders.tolist() == [case.order] * len(case.poles)
        for name, value in row.items():
            seen[name].append(value)
        for index, pole in enumerate(found.poles if case.poles else []):
            true = abs(np.array(case.poles) - pole).argmin()
            seen["actual"].append(
                [abs(pole - case.poles[true]), abs(found.residues[index] - case.residues[true])]
            )
            seen["stated"].append([found.pole_errors[index], found.residue_errors[index]])
    return {name: np.array(values) for name, values in seen.items()}


def cover(results: list[Cell]) -> tuple[float, np.ndarray]:
    """Return the share of poles with both errors covered, and median stated / median actual."""
    actual, stated = (
        np.vstack([r[name] for r in results if name in r]) for name in ("actual", "stated")
    )
    with np.errstate(divide="ignore"):
        ratio = np.median(stated, 0) / np.median(actual, 0)
    return (actual <= 2 * stated).all(axis=1).mean(), ratio


def targets(cells: Cells) -> list[Target]:
    """Return the rows that compare the measurements with their targets."""

    def chosen(kind: str = "", low: float = 0, high: float = 1) -> list[Cell]:
        return [
            r
            for (name, eps), r in cells.items()
            if CASES[name].kind.startswith(kind) and low <= eps <= high
        ]

    def share(what: str, name: str, results: list[Cell], least: int = 0, most: int = 100) -> Target:
        flags = np.concatenate([r[name] for r in results])
        goal = {100: "100 %", 0: f"≤ {most} %" if most else "0"}.get(least, f"≥ {least} %")
        return target(what, goal, percent(flags), least <= 100 * flags.mean() <= most)

    def against(rival: Callable) -> str:
        return typical(np.median(r["ours"]) / rival(r) for r in chosen("single", 1e-9))

    ratio = against(lambda r: np.median(r["aaa"]))
    clean = max(r["ours"][0] / max(1e-9, 10 * r["aaa"][0]) for r in chosen("single", 0, 0))
    covered, caution = zip(*(cover(chosen("", eps, eps)) for eps in LEVELS), strict=True)
    slower = [np.median(r["time"]) / np.median(r["aaa time"]) for r in cells.values()]
    f2 = CASES["f2"].samples()
    # Call them in turn: a machine's speed drifts, and two separate runs would measure the drift.
    paper = np.median(
        [timed(pr.estimate_pole, f2)[1] / timed(methods.aaa, f2)[1] for _ in range(200)]
    )
    return [
        target("error under noise / AAA's", "≤ 0.6", ratio, float(ratio) <= 0.6),
        target(
            "error under noise / that of AAA at its best `rtol`",
            "",
            against(lambda r: np.median(r["tuned"], 0).min()),
        ),
        target(
            "error under round noise / AAA's",
            "",
            typical(np.divide(*np.median(r["round"], 0)) for r in chosen("single", 1e-9)),
        ),
        target(
            "clean samples: worst error / max(1e-9, 10 × AAA's)", "≤ 1", f"{clean:.2f}", clean <= 1
        ),
        target(
            "pole and residue within 2 errors, at eps = 0, 1e-8, 1e-4, 1e-2",
            "≥ 90 %",
            ", ".join(f"{100 * each:.0f} %" for each in covered),
            min(covered) >= 0.9,
        ),
        target(
            "median stated / median actual error, at eps = 0, 1e-8, 1e-4, 1e-2",
            "≤ 5",
            ", ".join(f"{each.max():.1f}" for each in caution),
            np.max(caution) <= 5,
        ),
        share("runs with a false confirmed pole", "false", chosen(), most=2),
        share("single pole confirmed, eps ≤ 1e-4", "confirmed", chosen("single", 0, 1e-4), 95),
        share("single pole confirmed, eps = 1e-2", "confirmed", chosen("single", 1e-2), 90),
        share("no pole: verdict `analytic`", "analytic", chosen("none"), 95),
        share(
            "several poles: right count and orders, eps ≤ 1e-8",
            "count",
            chosen("several", 0, 1e-8),
            100,
        ),
        share("branch cut: verdict `analytic`", "analytic", chosen("branch"), most=0),
        share("branch cut: a confirmed pole", "any", chosen("branch"), most=0),
        target(
            "time / that of AAA with `rtol=eps`: median case; worst",
            "≤ 12; ≤ 60",
            f"{np.median(slower):.1f}; {max(slower):.0f}",
            np.median(slower) <= 12 and max(slower) <= 60,
        ),
        target("time of `estimate_pole` / default AAA, on f2", "≤ 2", f"{paper:.1f}", paper <= 2),
    ]


def headline(cells: Cells) -> Target:
    """Return the main figure: single poles under noise."""
    noisy = [r for r in cells.values() if "rivals" in r]
    medians = {
        "AAA at its best `rtol`": [np.median(r["tuned"], 0).min() for r in noisy],
        "AAA + least squares": [np.median(r["rivals"], 0)[0] for r in noisy],
        "vector fitting": [np.median(r["rivals"], 0)[1:].min() for r in noisy],
    }
    ours = np.array([np.median(r["ours"]) for r in noisy])
    ratios = {name: float(typical(ours / theirs)) for name, theirs in medians.items()}
    scores = np.concatenate([r["actual"][:, 0] / r["stated"][:, 0] for r in noisy if "actual" in r])
    hits = np.concatenate([r["confirmed"] for r in noisy])
    return versus("single poles under the paper's noise", hits, ratios, scores)


def details(cells: Cells) -> Rows:
    """Return one row for each case with a pole and each noise level."""
    rows = []
    for (name, eps), r in cells.items():
        if CASES[name].poles:
            errors, bars = ["", "", ""], ["", ""]
            if "ours" in r:
                errors = [f"{np.median(r[key], 0).min():.1e}" for key in ("ours", "aaa", "tuned")]
            if "actual" in r:
                covered, ratio = cover([r])
                bars = [f"{100 * covered:.0f}", f"{ratio[0]:.1f}"]
            right = f"{100 * r.get('confirmed', r.get('count')).mean():.0f}"
            rows.append(
                [name, f"{eps:g}", *errors, right, *bars, f"{1e3 * np.median(r['time']):.0f}"]
            )
    return rows


def measure(draws: int, seed: int) -> Part:
    """Run every case at every noise level. The functions are fixed, so `seed` is not used."""
    pr.find_poles(CASES["f2"].samples())
    keys = [(name, eps) for name in CASES for eps in LEVELS]
    cells = {(name, eps): cell(CASES[name], eps, draws) for name, eps in tqdm(keys, "functions")}
    header = "case;eps;our error;AAA;AAA, best `rtol`;confirmed %;cover %;stated / actual;ms"
    section = f"""## Made-up functions

The table lists those with a pole among the {len(CASES)} functions of
`notebooks/support/beyond/cases.py`, which has their formulas. Each is taken on 61 samples, with
{draws} draws of the paper's relative noise at each of eps = 0, 1e-8, 1e-4 and 1e-2. `find_poles` is
not told the noise level. They are fixed, and `find_poles` was developed on them.

The paper's noise changes a sample's modulus and not its phase. `find_poles` measures that, and
gains by it. So the targets also give the ratio under *round* noise, alike in every direction.

An error ratio is the geometric mean, over the single-pole cases and noise levels, of the ratio of
median errors, with candidates. AAA's best `rtol` is chosen with hindsight from eps/1000 to 10 eps,
and the number of poles for vector fitting from 2, 4 and 8.
*Cover* is the share of confirmed poles that lie within two errors of the truth.
A false pole has no true one within 5 errors. For several poles,
"confirmed" means the right count and orders. On clean samples all draws are the same, and an error
at rounding level makes stated / actual erratic.

{table(header, details(cells))}"""
    return Part(targets(cells), section, (headline(cells),))
