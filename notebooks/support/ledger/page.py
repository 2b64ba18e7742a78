"""Write figures/README.md: the verdict, the paper's claims, the gallery, and every number."""

import sys
from pathlib import Path
from urllib.parse import quote

from . import claims, differences, gallery, summary, verdicts
from .published import CAUSES, PRINTED, Printed
from .summary import Results
from .tables import markdown_table
from .verdicts import RULES, VERDICTS

PAGE = """\
# Figures and ledger

{verdict}

This page has the [claims](#the-claims), the [differences](#the-differences-ranked), the
[figures](#gallery) and [every printed number](#ledger). `make figures` writes it. The
[report](report.pdf) is the same verdict as an article, and the
[notation page](../docs/notation.md) defines the symbols.

## The method in brief

{method}

## The claims

{claims_counted} Each verdict is computed, and links to the cell that shows it.

{claims}
## The differences, ranked

{outputs}

{kinds}
{constants}

The [ledger](#ledger) below defines these verdicts. Here are the numbers that differ or need other
settings, in groups. The order, and the last column, are our judgement.

{differences}
A difference gets a cause only if a test in `tests/notebooks/test_errata.py` shows it. The
[errata](../docs/errata.md) say what else was tried.

{causes}
## What we could not check

{not_checked}
## Gallery

{gallery}
## Ledger

Each number that the paper prints counts once, and gets one of these verdicts:

{verdicts}
What counts as near depends on the kind of number:

{rules}
In the tables, L_p is the length of a range, and eps bounds the relative noise. The parameters q
and eta belong to the test functions. {all_samples}

{tables}"""


def link(claim: claims.Claim) -> str:
    """Return the address of the heading above a claim's cell, in the form that Jupyter gives it."""
    return f"../notebooks/{claim.notebook}.ipynb#{quote(claim.heading.replace(' ', '-'))}"


def _claims(results: Results) -> str:
    blocks = []
    for topic, group in claims.by_topic(results).items():
        rows = [("the paper's claim", "verdict", "evidence")]
        for claim in group:
            verdict = f"[{claim.verdict}]({link(claim)})"
            rows.append((f"{claim.text} ({claim.where})", verdict, claim.evidence))
        blocks += [f"### {topic}\n", markdown_table(rows)]
    return "\n".join(blocks)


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


def _tables(results: Results) -> str:
    blocks = []
    for name in PRINTED:
        rows = [("quantity", "paper", "ours", "verdict", "why", "note")]
        for printed, ours, verdict in verdicts.rows(name, results[name]):
            why, note = _why(printed, verdict), verdicts.remark(printed)
            if verdict in differences.NOT_AS_STATED and differences.group_of(printed).grave:
                why += "; **changes a conclusion**"
            rows.append((printed.name, printed.text, ours, verdict, why, note))
        blocks += [f"### Numbers of {gallery.title(name)}\n", markdown_table(rows)]
        if name == "fig6_f3_cancellation":
            blocks.append(markdown_table(verdicts.inferred_figure_6(results[name])))
            blocks.append(f"{verdicts.INFERRED}\n")
    return "\n".join(blocks)


def markdown(folder: Path) -> str:
    """Return the page for the results in `folder`."""
    results = summary.load(folder)
    causes = ""
    for number, (text, test) in enumerate(CAUSES.values(), start=1):
        causes += f"{number}. {text} (`{test}`)\n"
    return PAGE.format(
        verdict=" ".join(summary.verdict(results)),
        method="\n\n".join(summary.METHOD.values()),
        claims_counted=summary.claims_counted(results),
        claims=_claims(results),
        outputs=summary.outputs_counted(results),
        kinds=markdown_table(summary.outputs_by_kind(results)),
        constants=summary.constants_counted(results),
        differences=markdown_table(differences.ranked(results)),
        causes=causes,
        not_checked="".join(f"- {item}\n" for item in summary.NOT_CHECKED),
        gallery=gallery.markdown(),
        verdicts="".join(f"- *{name}*: {meaning}\n" for name, meaning in VERDICTS.items()),
        rules="".join(f"- *{rule}*: {reason}\n" for rule, reason in RULES.values()),
        all_samples=verdicts.ALL_SAMPLES,
        tables=_tables(results),
    )


def write(folder: Path) -> None:
    """Write the page beside the results that it is about."""
    (folder / "README.md").write_text(markdown(folder), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write(Path(sys.argv[1]))
