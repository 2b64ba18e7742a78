"""The sentences and tables that the ledger's page, the report and the README share."""

import json
import re
from collections import Counter
from pathlib import Path

import numpy as np

from . import claims, verdicts
from .published import PRINTED, Printed
from .tables import rough

Results = dict[str, dict]  # the numbers that each notebook wrote
# An output belongs to the first kind whose pattern its name has, and else to POLES.
KINDS = {
    "truncations m_t and errors delta": r"m_t|delta",
    "spreads": r"spread",
    "starts, ends and lengths of ranges": r"n_m|L_p|plateau",
}
POLES = "poles and residues"

METHOD = {
    "sums": "The method is given *samples*: the values of a function f at 1/2, 3/2, 5/2 and so on, "
    "up to N0 + 1/2. It assumes that f has one simple pole z_p in the half-plane Re z > 0, with "
    "the residue R_p. For each n = 0, 1, 2, ... it forms an alternating sum of the samples. As n "
    "grows, the pole's part of that sum outgrows the rest.",
    "curves": "A ratio of two such sums, z_p(n), therefore settles at the pole. A second curve, "
    "R_p(n), settles at the residue. Both leave again, when the errors of the samples take over.",
    "range": "A *band* is a narrow interval, whose width is given as a fraction of its centre. The "
    "longest run of n over which a curve stays in a band is its *range*, from n_min to n_max. The "
    "estimate is the mean over that range, and the *spread* is the standard deviation there.",
    "plateau": "There are two checks. Both use f times z - k - 1/2, a factor that leaves out the "
    "sample with the index k. The *analyticity sum* adds up the squares of that product's sums, as "
    "far as n = m. If no pole is left, it levels off to a *plateau*. Its height is then the "
    "*squared norm*: the integral of the product's squared modulus along the imaginary axis.",
    "delta": "The second check *rebuilds* each sample from all the others. The root mean square "
    "of its relative errors is called delta. Its formula is cut off at the term that makes delta "
    "least, and that term is the *truncation* m_t. The paper defines delta over all samples. Its "
    "figures draw the first 20, which we call the *plotted samples*, and delta is smaller "
    "on those.",
    "functions": "The paper tries five functions. Of these, f1 has no pole, and f2 and f5 have "
    "one. The pole of f3 is left over by a cancellation, and that of f4 has a zero beside it. "
    "Only f5 gets noise.",
}
NOT_CHECKED = [
    "We had the paper's text and captions, but not its pictures. So our figures follow the "
    "captions, and we could compare only printed numbers.",
    "We found no code of the authors', and we have not asked them about any difference. A setting "
    "that the paper leaves out could explain what we cannot.",
    "The paper's noise is one unknown draw. We can say only whether its numbers lie among those "
    "of our draws.",
    "We checked the formulas numerically, and did not check the proofs line by line. For a pole "
    "with Re z_p < 1/2 the pole's part does not grow, and we see no argument for that case.",
    "We tried Padé's method only in the form that takes samples. The paper cites the form that "
    "takes Taylor coefficients.",
    "We have not read the authors' sequel on several poles, and we cite it at second hand.",
]


def load(folder: Path) -> Results:
    """Return the numbers that the notebooks of the paper wrote to `folder`."""
    names = [*PRINTED, "section7_remarks"]
    return {name: json.loads((folder / f"{name}.json").read_text("utf-8")) for name in names}


def verdict(results: Results) -> list[str]:
    """Return the verdict on the paper, in three sentences."""
    figures = "fig4_f2_recovery", "fig6_f3_cancellation", "fig7_f4_near_zero"
    noisy = results["fig8_f5_noise"]
    miss = max(noisy["eps = 0: miss of z_p"], *(results[name]["miss of z_p"] for name in figures))
    typical = np.median(noisy["eps = 0.1: relative error of Re z_p"])
    yukawa = results["section7_remarks"]["strength: miss"]
    return [
        "For one simple pole the method works: 61 samples in double precision place the paper's "
        f"poles to about {rough(miss)} or better, and under 10 % relative noise the real part is "
        f"typically good to {100 * typical:.1f} %.",
        "It gives no error bar, since neither the flatness of its curve nor its check on the "
        "samples tells the error, and on accurate samples a rational fit is more precise.",
        "Outside its assumptions it fails soon: additive noise of 1 % of the largest sample "
        "can defeat it, and on Yukawa partial waves, which have several poles, it misses the "
        f"rightmost one by {rough(min(yukawa))} to {rough(max(yukawa))}.",
    ]


def claims_counted(results: Results) -> str:
    """Say how many of the claims got each verdict."""
    counts = Counter(claim.verdict for claim in claims.every(results))
    failed = counts[claims.FAILS]
    return (
        f"We find {counts.total()} claims in words in Sections 5 to 7 of the paper. Of these, "
        f"{counts[claims.HOLDS]} hold as stated, {counts[claims.OTHER]} hold with other settings, "
        f"{counts[claims.PARTLY]} hold in part, and {failed} {'does' if failed == 1 else 'do'} not "
        "hold."
    )


def _judged(results: Results, constant: bool) -> list[tuple[Printed, str]]:
    rows = (row for name in PRINTED for row in verdicts.rows(name, results[name]))
    return [(printed, verdict) for printed, _, verdict in rows if printed.constant == constant]


def outputs_counted(results: Results) -> str:
    """Say how the printed outputs of the method fare."""
    outputs = _judged(results, constant=False)
    counts = Counter(verdict for _, verdict in outputs)
    starts = sum("n_min" in each.name for each, verdict in outputs if verdict == "reproduced")
    share = "all" if starts == counts["reproduced"] else starts
    return (
        f"The paper prints {len(outputs)} outputs of its method. We get {counts['reproduced']} of "
        f"them to the last digit. That is easier than it sounds, since {share} of them are whole "
        f"numbers: the starts of Table 1's ranges. We come close to {counts['consistent']} more. "
        f"Another {counts['other settings']} come close with other settings than the stated ones, "
        f"{counts['undecided']} depend too much on random noise to judge, and "
        f"{counts['differs']} differ."
    )


def constants_counted(results: Results) -> str:
    """Say how the printed constants fare."""
    counts = Counter(verdict for _, verdict in _judged(results, constant=True))
    return (
        f"The paper also prints {counts.total()} constants: true residues, zeros, and the edges of "
        "a band. Anyone can compute those from the test functions, so they say nothing about the "
        f"method. Of these, {counts['reproduced']} are reproduced and {counts['differs']} differ."
    )


def _kind(printed: Printed) -> str:
    for kind, pattern in KINDS.items():
        if re.search(pattern, printed.name):
            return kind
    return POLES


def outputs_by_kind(results: Results) -> list[tuple[str, ...]]:
    """Return the table of how many outputs of each kind got each verdict."""
    counts = Counter((_kind(each), verdict) for each, verdict in _judged(results, constant=False))
    rows = [("kind of output", *verdicts.VERDICTS)]
    for kind in (POLES, *reversed(KINDS)):
        rows.append((kind, *(str(counts[kind, verdict]) for verdict in verdicts.VERDICTS)))
    return rows
