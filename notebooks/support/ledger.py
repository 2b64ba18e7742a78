"""Judge our numbers against the paper's, and write the gallery and ledger in figures/."""

import json
import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

import numpy as np

from .published import CAUSES, PRINTED, SETTINGS, Printed

RULES = {
    "band": "within the band W_p: two means of one plateau can differ by its width",
    "range": "within 10 %: the end of a range moves that much with the rounding of the sums",
    "factor": "within a factor of 3: spreads and delta swing that much with their end points",
    "about": "within 25 %: the paper gives it as approximate, read from a plot",
    "draws": "inside the central 95 % of our noise draws: the paper's own draw is unknown",
}


def judge(printed: Printed, ours: float | list[float], band: float) -> tuple[str, str]:
    """Return our value as text, and the verdict. A list of values is one for each noise draw."""
    paper, written = float(printed.text), Decimal(printed.text).as_tuple()
    digits = max(len(written.digits), 3 if written.exponent == 0 else 2)
    if printed.rule == "draws":
        low, high = np.percentile(ours, [2.5, 97.5])
        verdict = "consistent" if low <= paper <= high else "differs"
        return f"{low:.{digits}g} to {high:.{digits}g}", verdict
    # The paper truncates some values and rounds others, so allow one unit in the last place.
    text = f"{ours:{'#' if written.exponent else ''}.{digits}g}"
    if abs(ours - paper) < 10.0**written.exponent:
        return text, "reproduced"
    relative = abs(ours / paper - 1)
    close = {
        "exact": False,
        "band": relative <= band,
        "range": relative <= 0.1,
        "factor": 1 / 3 <= ours / paper <= 3,
        "about": relative <= 0.25,
    }
    return text, "consistent" if close[printed.rule] else "differs"


def rows(name: str, numbers: dict) -> list[tuple[Printed, str, str]]:
    """Return (printed number, ours, verdict) for each of a notebook's numbers in the paper."""
    return [
        (printed, *judge(printed, numbers[key], SETTINGS[name].get("band", 0)))
        for printed in PRINTED[name]
        if (key := printed.name.removesuffix(" (in the text)")) in numbers
    ]


def comparison(name: str, numbers: dict, parameters: dict) -> str:
    """Return the lines that a notebook prints: the paper's numbers beside ours."""
    if name not in PRINTED:
        return ""
    changed = [key for key, value in SETTINGS[name].items() if parameters[key] != value]
    if changed:
        return f"Not the paper's experiment (changed: {', '.join(changed)}), so no comparison.\n"
    table = [("", "paper", "ours", "verdict")]
    table += [(printed.name, printed.text, *rest) for printed, *rest in rows(name, numbers)]
    width = max(len(row[0]) for row in table)
    return "".join(f"{a:{width}}  {b:13}{c:20}{d}\n" for a, b, c, d in table)


def markdown(folder: Path) -> str:
    """Return the gallery and the ledger for the results in `folder`."""
    totals, causes, tables, gallery = Counter(), {}, [], []
    for name in ["fig1_contour", *PRINTED]:
        links = [f"[notebook](../notebooks/{name}.ipynb)", f"[PDF]({name}.pdf)"]
        links += [f"[plotted data]({name}_data.csv)"]
        if name.startswith("table"):
            links += [f"[Markdown]({name}.md)", f"[CSV]({name}.csv)"]
        gallery += [f"### {name}", "", f"![{name}]({name}.png)", "", " · ".join(links), ""]
    for name in PRINTED:
        tables += [f"### Numbers of {name}", "", "| quantity | paper | ours | verdict | why |"]
        tables += ["|---|---|---|---|---|"]
        for printed, ours, verdict in rows(name, json.loads((folder / f"{name}.json").read_text())):
            totals[verdict] += 1
            why = RULES[printed.rule].split(":")[0] if verdict == "consistent" else ""
            if verdict == "differs":
                why = f"cause {causes.setdefault(printed.cause, len(causes) + 1)}"
            tables.append(f"| {printed.name} | {printed.text} | {ours} | {verdict} | {why} |")
        tables.append("")
    return "\n".join(
        [
            "# Figures and ledger",
            "",
            "`make figures` writes this page and the paper's figures beside it.",
            "",
            f"Of {totals.total()} comparisons with the paper's printed numbers, "
            f"{totals['reproduced']} are reproduced, {totals['consistent']} are consistent "
            f"and {totals['differs']} differ.",
            "",
            "## Gallery",
            "",
            *gallery,
            "## Ledger",
            "",
            "*Reproduced* means equal to less than one unit in the last printed digit. "
            "*Consistent* means one of these:",
            "",
            *[f"- {rule[0].upper()}{rule[1:]}." for rule in RULES.values()],
            "",
            "A number that *differs* has one of these causes. "
            "The [errata](../docs/errata.md) give the evidence for misprints.",
            "",
            *[f"{n}. {CAUSES.get(key, 'Not explained.')}" for key, n in causes.items()],
            "",
            "Each delta is compared twice: as Eq. 89 defines it, and over the plotted samples.",
            "",
            *tables,
        ]
    )


if __name__ == "__main__":
    output = Path(sys.argv[1])
    (output / "README.md").write_text(markdown(output), encoding="utf-8")
