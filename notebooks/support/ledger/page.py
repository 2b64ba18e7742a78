"""Write figures/README.md: the paper's claims, the gallery, and the ledger of its numbers."""

import json
import re
import sys
from collections import Counter
from pathlib import Path

import numpy as np

from . import gallery, verdicts
from .published import CAUSES, PRINTED, Printed
from .tables import markdown_table
from .verdicts import RULES, VERDICTS

Judged = list[tuple[Printed, str, str]]  # each printed number, with ours and the verdict
# An output belongs to the first kind whose pattern its name has, and else to POLES.
KINDS = {
    "truncations m_t and errors delta": r"m_t|delta",
    "spreads": r"spread",
    "starts, ends and lengths of ranges": r"n_m|L_p|plateau",
}
POLES = "poles and residues"
PAGE = """\
# Figures and ledger

`make figures` writes this page and the paper's figures beside it. The
[notation page](../docs/notation.md) defines the symbols.

## The method in brief

The method is given *samples*: the values of a function at 1/2, 3/2, 5/2 and so on. It forms an
alternating sum of them for each n = 0, 1, 2, ... A ratio of two such sums, z_p(n), settles at the
function's pole z_p. A second curve, R_p(n), settles at the pole's residue R_p.

A *band* is a narrow interval of values. Its width W_p is given as a fraction of its centre. The
longest run of n over which a curve stays in a band is its *range of convergence*. The estimate is
the mean over that range, and the *spread* is the standard deviation there.

There are two checks. The *analyticity sum* adds up the squares of the sums as far as n = m. If no
pole is left, it levels off to a *plateau*. Its height is then the *squared norm*: the integral of
a squared modulus along the imaginary axis. In the figures, that is the modulus of the function
times z - k - 1/2, a factor that leaves out the sample with the index k.

The second check *rebuilds* each sample from all the others, with a relative error delta. Its
formula is cut off at the term that makes delta least. That term is the *truncation* m_t.

## What holds

{claims}
{outputs}

{kinds}
The [ledger](#ledger) below defines these verdicts. {explained}
Most of the unexplained ones belong to the check that rebuilds the samples. The
[errata](../docs/errata.md) say what was tried.

{constants}

## Gallery

{gallery}
## Ledger

Each number that the paper prints counts once, and gets one of these verdicts:

{verdicts}
What counts as near depends on the kind of number:

{rules}
A number that differs gets a cause only if a test in `tests/notebooks/test_errata.py` shows it:

{causes}
In the tables, a range of convergence runs from n_min to n_max, and L_p is its length. N0 is the
index of the last sample, and eps bounds the relative noise. The parameters q and eta belong to the
test functions f1 to f5, which the [notation page](../docs/notation.md) lists. Rows marked Eq. 89
take delta over all 61 samples, as that equation does.

{tables}"""


def _claims(results: dict[str, dict]) -> list[tuple[str, str, str]]:
    """Return each claim of the paper, whether this run bears it out, and by which number."""
    f1, f2 = results["fig2_f1_analytic"], results["fig4_f2_recovery"]
    f3, f5 = results["fig6_f3_cancellation"], results["fig8_f5_noise"]
    level = abs(f1["plateau height"] / f1["squared norm"] - 1)
    removed = abs(f2["plateau height"] / f2["squared norm"] - 1)
    miss = max(f2["miss of z_p"], f3["miss of z_p"])
    weakest = results["table1_f4_near_zero"]["eta = 1e-07: L_p"]
    noisy = np.median(f5["eps = 0.1: relative error of Re z_p"])
    spreads = f3["miss of R_p"] / np.hypot(f3["Re R_p, spread"], f3["Im R_p, spread"])

    def outcome(holds: bool, wording: str = "holds") -> str:
        return wording if holds else "does not hold"

    return [
        (
            "Without a pole, the analyticity sum levels off at the squared norm",
            outcome(level < 0.01),
            f"The plateau's height is off by {level:.0e} of that norm (Figure 2).",
        ),
        (
            "61 exact samples give a pole to five digits or more",
            outcome(miss < 1e-5),
            f"The poles of Figures 4 and 6 are off by at most {miss:.0e}.",
        ),
        (
            "With the pole removed, the plateau returns",
            outcome(removed < 0.01, "holds with other settings"),
            "The pole must come from a band of 1e-11, where the paper states 1e-5 (Figure 4d).",
        ),
        (
            "A zero beside the pole does little harm",
            outcome(weakest > 100),
            f"With the closest zero of Table 1, {weakest:.0f} values of n stay in the band.",
        ),
        (
            "Noise of 10 % still gives the pole's real part to about 1 %",
            outcome(noisy < 0.01, "holds with other settings"),
            f"The median error is {100 * noisy:.1f} %, with a band of 1e-2 or more, where the "
            "paper states 1e-4 (Figure 8).",
        ),
        (
            "The spread serves as an uncertainty",
            outcome(spreads < 2),
            f"The error of our residue in Figure 6 is {spreads:.1f} times its spread.",
        ),
    ]


def _kind(printed: Printed) -> str:
    for kind, pattern in KINDS.items():
        if re.search(pattern, printed.name):
            return kind
    return POLES


def _outputs(outputs: Judged) -> str:
    """Return the count of the method's outputs, which the README quotes."""
    counts = Counter(verdict for _, _, verdict in outputs)
    return (
        f"The paper prints {len(outputs)} outputs of its method. We get {counts['reproduced']} of "
        f"them to the last digit, and come close to {counts['consistent']} more. Another "
        f"{counts['other settings']} come close with other settings than the stated ones, "
        f"{counts['undecided']} depend too much on random noise to judge, and "
        f"{counts['differs']} differ."
    )


def _kinds(outputs: Judged) -> str:
    counts = Counter((_kind(printed), verdict) for printed, _, verdict in outputs)
    rows = [("kind of output", *VERDICTS)]
    for kind in (POLES, *reversed(KINDS)):
        rows.append((kind, *(str(counts[kind, verdict]) for verdict in VERDICTS)))
    return markdown_table(rows)


def _explained(outputs: Judged) -> str:
    causes = [printed.cause for printed, _, verdict in outputs if verdict == "differs"]
    unexplained = causes.count("")
    return (
        f"A test shows the cause of {len(causes) - unexplained} of the differences, and "
        f"{unexplained} are not explained."
    )


def _constants(constants: Judged) -> str:
    counts = Counter(verdict for _, _, verdict in constants)
    return (
        f"The paper also prints {len(constants)} constants: true residues, zeros, and the edges of "
        "a band. Anyone can compute those from the test functions, so they say nothing about the "
        f"method. Of these, {counts['reproduced']} are reproduced and {counts['differs']} differ."
    )


def _why(printed: Printed, verdict: str) -> str:
    if verdict in ("consistent", "other settings"):
        return RULES[printed.rule][0]
    if verdict == "undecided":
        return "our draws vary too widely"
    if verdict == "reproduced":
        return ""
    if printed.cause:
        return f"cause {list(CAUSES).index(printed.cause) + 1}"
    return "not explained"


def _tables(results: dict[str, dict]) -> str:
    blocks = []
    for name, numbers in results.items():
        rows = [("quantity", "paper", "ours", "verdict", "why", "note")]
        for printed, ours, verdict in verdicts.rows(name, numbers):
            why, note = _why(printed, verdict), verdicts.remark(printed)
            rows.append((printed.name, printed.text, ours, verdict, why, note))
        blocks += [f"### Numbers of {gallery.title(name)}\n", markdown_table(rows)]
        if name == "fig6_f3_cancellation":
            blocks.append(markdown_table(verdicts.inferred_figure_6(numbers)))
            blocks.append(f"{verdicts.INFERRED}\n")
    return "\n".join(blocks)


def markdown(folder: Path) -> str:
    """Return the page for the results in `folder`."""
    results = {name: json.loads((folder / f"{name}.json").read_text()) for name in PRINTED}
    outputs, constants = [], []
    for name, numbers in results.items():
        for printed, ours, verdict in verdicts.rows(name, numbers):
            group = constants if printed.constant else outputs
            group.append((printed, ours, verdict))
    causes = ""
    for number, (text, test) in enumerate(CAUSES.values(), start=1):
        causes += f"{number}. {text} (`{test}`)\n"
    return PAGE.format(
        claims=markdown_table([("the paper's claim", "in our run", "evidence"), *_claims(results)]),
        outputs=_outputs(outputs),
        kinds=_kinds(outputs),
        explained=_explained(outputs),
        constants=_constants(constants),
        gallery=gallery.markdown(),
        verdicts="".join(f"- *{name}*: {meaning}\n" for name, meaning in VERDICTS.items()),
        rules="".join(f"- *{rule}*: {reason}\n" for rule, reason in RULES.values()),
        causes=causes,
        tables=_tables(results),
    )


if __name__ == "__main__":
    output = Path(sys.argv[1])
    (output / "README.md").write_text(markdown(output), encoding="utf-8")
