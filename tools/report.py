"""Write figures/report.pdf, the replication article, from the numbers that the notebooks wrote.

The sentences and tables that it shares with the ledger come from `support.ledger`. The rest of
its text, and its layout, are in report.typ.
"""

import hashlib
import json
from pathlib import Path

import nbformat

import polerecov
from support.ledger import claims, differences, gallery, summary
from support.ledger.published import CAUSES
from support.ledger.tables import rough

ROOT = Path(__file__).resolve().parent.parent
TEMPLATE = ROOT / "tools/report.typ"
LAW = "beyond_error_law"
PICTURES = "fig2_f1_analytic", "fig4_f2_recovery", "fig8_f5_noise", "section7_remarks"


def _law(folder: Path) -> dict:
    numbers = json.loads((folder / f"{LAW}.json").read_text("utf-8"))
    kinds = "printed", "measured", "predicted"
    ranges = [("eta", *kinds)]
    for eta in (1e-4, 1e-5, 1e-6, 1e-7):
        spans = ("{:.0f} to {:.0f}".format(*numbers[f"eta = {eta:g}: {kind}"]) for kind in kinds)
        ranges.append((rough(eta), *spans))
    digits = [("digits", *(f"{each:.0f}" for each in numbers["digits"]))]
    for what, write in (("n_max", "{:.0f}".format), ("least error", rough)):
        for kind in kinds[1:]:
            digits.append((f"{what}, {kind}", *map(write, numbers[f"{kind} {what}"])))
    contest = []
    for label, key in (
        ("relative noise", "noise"),
        ("least error of z_p(n)", "least error"),
        ("error of the Padé fit", "fit"),
    ):
        contest.append((label, *map(rough, numbers[f"contest: {key}"])))
    gap = f"{numbers['gap between the maps']:.1f}"
    return {"ranges": ranges, "digits": digits, "contest": contest, "gap": gap}


def content(folder: Path) -> dict:
    """Return every sentence, table and number that the template fills in."""
    results = summary.load(folder)
    return {
        "version": polerecov.__version__,
        "verdict": summary.verdict(results),
        "method": summary.METHOD,
        "claims_counted": summary.claims_counted(results),
        "claims": {
            topic: [claim._asdict() for claim in group]
            for topic, group in claims.by_topic(results).items()
        },
        "outputs_counted": summary.outputs_counted(results),
        "outputs_by_kind": summary.outputs_by_kind(results),
        "constants_counted": summary.constants_counted(results),
        "differences": differences.ranked(results),
        "causes": [text for text, _ in CAUSES.values()],
        "captions": {name: gallery.caption(name) for name in PICTURES},
        "additive": [
            round(n) for n in results["fig8_f5_noise"]["additive noise: draws, and failures"]
        ],
        "law": _law(folder),
        "not_checked": summary.NOT_CHECKED,
    }


def fingerprint(folder: Path) -> str:
    """Return a digest of all that the report is made from. The PDF keeps it as a keyword.

    It takes in the code that draws the pictures. Their bytes would differ between machines.
    """
    parts = [json.dumps(content(folder)), TEMPLATE.read_text("utf-8")]
    for path in sorted(ROOT.glob("notebooks/support/figures/draw/*.py")):
        parts.append(path.read_text("utf-8"))
    for name in (*PICTURES, LAW):
        cells = nbformat.read(ROOT / f"notebooks/{name}.ipynb", 4).cells
        parts += [cell.source for cell in cells if cell.cell_type == "code"]
    return hashlib.sha256("".join(parts).encode()).hexdigest()[:20]


def main() -> None:
    """Typeset the report. Typst's own fonts keep it the same on every machine."""
    import typst  # here, so that the tests can check the committed report without it

    folder = ROOT / "figures"
    inputs = {"content": json.dumps(content(folder)), "fingerprint": fingerprint(folder)}
    pdf = typst.compile(str(TEMPLATE), root=str(ROOT), sys_inputs=inputs, ignore_system_fonts=True)
    (folder / "report.pdf").write_bytes(pdf)


if __name__ == "__main__":
    main()
