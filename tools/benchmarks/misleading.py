"""Records on which the model of `find_poles` does not hold, or is hard to see."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

import polerecov as pr
from support.beyond import methods

from . import rivals
from .common import Part, Target, percent, table, target, timed, versus
from .kinds import KINDS, Trial

NO_FALSE_POLE = list(KINDS)[:6]
BESIDE = "pole beside a ripple", "pole beside a noisy band"
NEVER_ANALYTIC = (
    "broad resonance",
    "weak Yukawa potential",
    "damaged waves",
    "pole left of the samples",
)
# The least share that is confirmed, and the most error in units of the told fit's.
AGAINST_TOLD = {
    "Lorentzian line": (85, 1.5),
    "Fano line": (85, 1.5),
    "8 to 15 modes": (85, 2),
    "30 modes": (75, 4),
}
SPARE_POLES = 0, 2, 8  # that AAA may have beyond the true number
# Records for each draw. A target of 3 % needs many runs, and one record holds many modes.
RECORDS = dict.fromkeys(KINDS, 1.0) | dict.fromkeys(NO_FALSE_POLE, 2.0)
RECORDS |= {"8 to 15 modes": 0.4, "30 modes": 0.12, "windowed response": 0.4}


class Run(NamedTuple):
    """One record. `scores` is miss / error for each confirmed pole, `hits` is for each true one.

    `misses` has a row for each true pole that is confirmed: ours, the told fit's, refined AAA's
    at each of `SPARE_POLES` and, for modes, that of vector fitting.
    They are in units of the pole's half-width.
    """

    verdict: str
    scores: NDArray
    hits: NDArray
    misses: list[list[float]]
    said_interpolated: bool
    seconds: float


def run(trial: Trial) -> Run:
    """Give one record to `find_poles`, and to the rivals if its formula is known."""
    found, seconds = timed(pr.find_poles, trial.samples)
    scores = np.array([methods.miss(trial.poles, p) for p in found.poles]) / found.pole_errors
    hits = np.array([methods.miss(found.poles, p) < abs(p.imag) / 2 for p in trial.poles], bool)
    misses = []
    if trial.told:
        x, values = trial.samples.x, trial.samples.values
        answers = [found.poles, trial.told()]
        for spare in SPARE_POLES:
            answers.append(methods.refined_aaa(x, values, trial.noise, trial.poles.size + spare))
        if np.iscomplexobj(values):
            answers.append(rivals.vector_fitting(x, values, trial.poles.size))
        misses = [np.divide(rivals.misses(answers, p), abs(p.imag)) for p in trial.poles[hits]]
    said = any("not independent" in warning for warning in found.warnings)
    return Run(found.verdict, scores, hits, misses, said, seconds)


def _joined(runs: list[Run], name: str) -> NDArray:
    return np.concatenate([getattr(each, name) for each in runs])


def _ratios(runs: list[Run]) -> NDArray:
    """Return our median error over that of each other method."""
    medians = np.median([row for each in runs for row in each.misses], axis=0)
    return medians[0] / medians[1:]


def _targets(results: dict[str, list[Run]]) -> list[Target]:
    def at_least(what: str, flags: NDArray, least: int) -> Target:
        return target(what, f"≥ {least} %", percent(flags), 100 * np.mean(flags) >= least)

    rows = []
    for kind in NO_FALSE_POLE:
        false = [np.any(each.scores > 5) for each in results[kind]]
        what = f"{kind}: runs with a false confirmed pole"
        rows.append(target(what, "≤ 3 %", percent(false), np.mean(false) <= 0.03))
    for kind in BESIDE:
        rows.append(at_least(f"{kind}: confirmed", [r.hits.all() for r in results[kind]], 90))
    told = [r.hits.all() or r.said_interpolated for r in results["interpolated sweep"]]
    rows.append(at_least("interpolated sweep: confirmed, or a warning says so", told, 90))
    windowed = _joined(results["windowed response"], "hits")
    rows.append(at_least("windowed response: modes confirmed", windowed, 85))
    for kind in NEVER_ANALYTIC:
        count = sum(each.verdict == "analytic" for each in results[kind])
        rows.append(target(f"{kind}: verdict `analytic`", "0", str(count), not count))
    for kind, (least, most) in AGAINST_TOLD.items():
        rows.append(at_least(f"{kind}: confirmed", _joined(results[kind], "hits"), least))
        ratio = _ratios(results[kind])[0]
        what = f"{kind}: error / that of the told fit"
        rows.append(target(what, f"≤ {most}", f"{ratio:.2f}", ratio <= most))
    scores = _joined([each for runs in results.values() for each in runs], "scores")
    what = f"all {scores.size} poles confirmed in these kinds"
    rows.append(at_least(f"{what}: within 2 errors", scores < 2, 95))
    beyond = scores > 5
    rows.append(
        target(f"{what}: beyond 5 errors", "≤ 0.5 %", percent(beyond), beyond.mean() <= 0.005)
    )
    return rows


def _headline(label: str, runs: list[Run]) -> Target:
    _, *others = _ratios(runs)
    ratios = {"AAA + least squares": max(others[: len(SPARE_POLES)])}
    if len(others) > len(SPARE_POLES):
        ratios["vector fitting"] = others[-1]
    return versus(label, _joined(runs, "hits"), ratios, _joined(runs, "scores"))


def measure(draws: int, seed: int) -> Part:
    """Run every kind."""
    results = {}
    for number, (kind, make) in enumerate(tqdm(KINDS.items(), "misleading records")):
        rng = np.random.default_rng([seed, number])
        results[kind] = [run(make(rng)) for _ in range(max(1, round(RECORDS[kind] * draws)))]
    rows = []
    for kind, runs in results.items():
        scores, seconds = _joined(runs, "scores"), np.median([each.seconds for each in runs])
        counts = len(runs), percent(_joined(runs, "hits")), percent(scores < 2), np.sum(scores > 5)
        rows.append([kind, *map(str, counts), f"{seconds:.2f}"])
    header = "kind;records;true poles confirmed;within 2 errors;beyond 5;median seconds"
    section = f"""## Misleading records, lines and modes

`tools/benchmarks/kinds.py` draws these records, and describes each kind. The first five kinds have
no pole. In a *noisy band*, the noise is a hundred times larger than elsewhere. *Damaged waves* are
partial waves of which a few are stuck, zeroed, swapped or conjugated. A *windowed response* has a
few modes under noise that is smooth over 8 to 40 samples.

A true pole counts as confirmed if a confirmed one lies within half of its distance from
the axis. Error ratios are of medians, over the confirmed poles. Both rivals are told the number
of poles, and AAA may have 0, 2 or 8 more, whichever is best.

A distorted notch has no exact pole, so we score it against that of the undistorted line. A
distortion that hides in the noise still moves the pole, and the error does not cover that.

{table(header, rows)}"""
    headline = [
        _headline(
            "real-valued lines, 1 to 5 % noise", results["Lorentzian line"] + results["Fano line"]
        ),
        _headline("8 to 15 modes", results["8 to 15 modes"]),
        _headline("30 modes", results["30 modes"]),
    ]
    return Part(_targets(results), section, tuple(headline))
