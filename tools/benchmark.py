"""Measure find_poles beside AAA on every case, and write docs/benchmark.md."""

import argparse
import cProfile
import os
import platform
import pstats
import time
import tracemalloc
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy
from tqdm import tqdm

import polerecov as pr
from support import methods
from support.cases import CASES, Case

LEVELS = (0, 1e-8, 1e-4, 1e-2)
Cells = dict[tuple[str, float], dict[str, np.ndarray]]


def timed(function: Callable, *arguments: object) -> tuple[object, float]:
    """Return a function's result, and the seconds it took."""
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def warm(function: Callable, *arguments: object, repeats: int = 3) -> float:
    """Return the least time of several calls."""
    return min(timed(function, *arguments)[1] for _ in range(repeats))


def cell(case: Case, eps: float, draws: int) -> dict[str, np.ndarray]:
    """Return each measurement of one case at one noise level, over the draws."""
    seen, clean = defaultdict(list), case.samples()
    for seed in range(draws):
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
            tolerances = [max(eps, 1e-13) * 10.0**power for power in range(-3, 2)]
            row["tuned"] = [
                methods.miss(methods.aaa(samples, t), case.poles[0]) for t in tolerances
            ]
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


def cover(results: list[dict]) -> tuple[float, np.ndarray]:
    """Return the share of poles with both errors covered, and median stated / median actual."""
    actual, stated = (
        np.vstack([r[name] for r in results if name in r]) for name in ("actual", "stated")
    )
    with np.errstate(divide="ignore"):
        return (actual <= 2 * stated).all(axis=1).mean(), np.median(stated, 0) / np.median(
            actual, 0
        )


def table(header: str, rows: list[list[str]]) -> str:
    """Return a Markdown table."""
    lines = [header.split(";"), ["---"] * len(rows[0]), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def targets(cells: Cells) -> list[list[str]]:
    """Return the rows that compare the measurements with their targets."""

    def chosen(kind: str = "", low: float = 0, high: float = 1) -> list[dict]:
        return [
            r
            for (name, eps), r in cells.items()
            if CASES[name].kind.startswith(kind) and low <= eps <= high
        ]

    def share(name: str, results: list[dict]) -> str:
        return f"{100 * np.concatenate([r[name] for r in results]).mean():.1f} %"

    def versus(rival: Callable) -> str:
        ratios = [np.median(r["ours"]) / rival(r) for r in chosen("single", 1e-9)]
        return f"{np.exp(np.log(ratios).mean()):.2f}"

    clean = max(r["ours"][0] / max(1e-9, 10 * r["aaa"][0]) for r in chosen("single", 0, 0))
    covers = [cover(chosen("", eps, eps)) for eps in LEVELS]
    slower = {key: np.median(r["time"]) / np.median(r["aaa time"]) for key, r in cells.items()}
    worst = max(slower, key=slower.get)
    return [
        [
            "location error under noise, ours / default AAA",
            "≤ 0.8",
            versus(lambda r: np.median(r["aaa"])),
        ],
        [
            "the same, ours / AAA at its best `rtol`",
            "",
            versus(lambda r: np.median(r["tuned"], 0).min()),
        ],
        ["clean samples: worst error / max(1e-9, 10 × AAA's)", "≤ 1", f"{clean:.2f}"],
        [
            "pole and residue within 2 errors, by eps",
            "≥ 90 %",
            ", ".join(f"{100 * c:.0f} %" for c, _ in covers),
        ],
        [
            "median stated / median actual error, by eps",
            "≤ 5",
            ", ".join(f"{r.max():.1f}" for _, r in covers),
        ],
        ["runs with a false confirmed pole", "≤ 2 %", share("false", chosen())],
        [
            "single pole confirmed, eps ≤ 1e-4",
            "≥ 95 %",
            share("confirmed", chosen("single", 0, 1e-4)),
        ],
        ["single pole confirmed, eps = 1e-2", "", share("confirmed", chosen("single", 1e-2))],
        ["no pole: verdict `analytic`", "≥ 95 %", share("analytic", chosen("none"))],
        [
            "several poles: right count and orders, eps ≤ 1e-8",
            "100 %",
            share("count", chosen("several", 0, 1e-8)),
        ],
        [
            "branch cut: `analytic`; a confirmed pole",
            "0; 0",
            f"{share('analytic', chosen('branch'))}; {share('any', chosen('branch'))}",
        ],
        [
            "time / that of AAA with `rtol=eps`: median case; worst",
            "≤ 60",
            f"{np.median(list(slower.values())):.0f}; {slower[worst]:.0f} "
            "({}, eps = {:g})".format(*worst),
        ],
    ]


def scaling() -> list[list[str]]:
    """Return the rows on longer records, and on the paper's method."""
    ratios, peak = [], 0
    for case in (CASES[name] for name in ("f2", "f3", "exp", "three", "root")):
        for eps in (0, 1e-4):
            short, long = (pr.add_noise(case.samples(N0), eps) for N0 in (60, 609))
            tracemalloc.start()
            pr.find_poles(long)
            peak = max(peak, tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
            ratios.append(warm(pr.find_poles, long) / warm(pr.find_poles, short))
    f2 = CASES["f2"].samples()
    # Call them in turn: a machine's speed drifts, and two separate runs would measure the drift.
    paper = np.median(
        [timed(pr.estimate_pole, f2)[1] / timed(methods.aaa, f2)[1] for _ in range(200)]
    )
    return [
        [
            "time for 610 samples / for 61: median; worst",
            "≤ 15",
            f"{np.median(ratios):.1f}; {max(ratios):.1f}",
        ],
        ["memory allocated for 610 samples", "< 500 MB", f"{peak / 1e6:.0f} MB"],
        [
            "time of `estimate_pole` / default AAA, f2: median of 200 pairs of calls",
            "≤ 2",
            f"{paper:.1f}",
        ],
    ]


def details(cells: Cells) -> list[list[str]]:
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
            right = r.get("confirmed", r.get("count")).mean()
            rows.append(
                [
                    name,
                    f"{eps:g}",
                    *errors,
                    f"{100 * right:.0f}",
                    *bars,
                    f"{1e3 * np.median(r['time']):.0f}",
                ]
            )
    return rows


def profile() -> list[list[str]]:
    """Return the share of the time that each stage takes, over all cases at eps = 1e-4."""
    inputs = [pr.add_noise(case.samples(), 1e-4) for case in CASES.values()]
    with cProfile.Profile() as profiler:
        for samples in inputs:
            pr.find_poles(samples)
    spent = pstats.Stats(profiler).get_stats_profile().func_profiles
    stages = {
        "relocated": "vector fitting",
        "descended": "Gauss-Newton steps",
        "retuned": "choosing the background, with its SVDs",
        "fit_envelopes": "the envelope",
        "_doubts": "vetting",
    }
    shares = {
        label: spent[name].cumtime / spent["find_poles"].cumtime for name, label in stages.items()
    }
    shares["the rest"] = 1 - sum(shares.values())
    return [[label, f"{100 * share:.0f} %"] for label, share in shares.items()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=50)
    parser.add_argument("--output", type=Path, default=Path("docs/benchmark.md"))
    arguments = parser.parse_args()
    pr.find_poles(CASES["f2"].samples())
    keys = [(name, eps) for name in CASES for eps in LEVELS]
    cells = {
        (name, eps): cell(CASES[name], eps, arguments.draws)
        for name, eps in tqdm(keys, mininterval=1)
    }
    summary = table("what;target;measured", targets(cells) + scaling())
    header = "case;eps;our error;AAA;AAA, best `rtol`;confirmed %;cover %;stated / actual;ms"
    text = f"""# Benchmark

`make benchmark` writes this page. It runs the {len(CASES)} functions of
`notebooks/support/cases.py` on 61 samples, with {arguments.draws} draws of the paper's relative
noise at each of eps = 0, 1e-8, 1e-4 and 1e-2. `find_poles` is not told the noise level.

Machine: {platform.machine()}, {os.cpu_count()} cores, one BLAS thread; Python
{platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}.

## Targets

{summary}
An error ratio is the geometric mean, over the single-pole cases and noise levels, of the ratio of
median errors. AAA is credited with its pole nearest the truth, and its best `rtol` is chosen with
hindsight from eps/1000 to 10 eps. We are credited with our nearest pole too, confirmed or doubtful.
Cover counts confirmed poles only. A false pole has no true one within 5 errors.

## Each case

Errors are medians. For several poles, "confirmed" means the right count and orders. On clean
samples all draws are the same, and an error at rounding level makes stated / actual erratic.

{table(header, details(cells))}
## Where the time goes

{table("stage;share at eps = 1e-4", profile())}"""
    arguments.output.write_text(text, encoding="utf-8")
    print(summary)


if __name__ == "__main__":
    main()
