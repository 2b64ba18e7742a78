import json

import pytest

from support import ledger
from support.published import CAUSES, PRINTED, Printed


@pytest.mark.parametrize(
    "text, rule, ours, verdict",
    [
        ("4.68343", "exact", 4.683421, "reproduced"),
        ("4.96637", "exact", 4.966476, "differs"),
        ("23", "exact", 24, "differs"),
        ("400", "range", 361, "consistent"),
        ("400", "range", 359, "differs"),
        ("6.2000000", "band", 6.20006, "consistent"),
        ("6.2000000", "band", 6.20007, "differs"),
        ("1.0e-3", "factor", 3.1e-3, "differs"),
        ("50", "draws", list(range(100)), "consistent"),
        ("99", "draws", list(range(100)), "differs"),
    ],
)
def test_verdicts(text, rule, ours, verdict):
    assert ledger.judge(Printed("x", text, rule), ours, 1e-5)[1] == verdict


@pytest.mark.parametrize("name", PRINTED)
def test_every_printed_number_is_judged_and_every_miss_has_a_cause(root, name):
    rows = ledger.rows(name, json.loads((root / f"figures/{name}.json").read_text()))
    assert len(rows) == len(PRINTED[name])
    assert [
        p.name for p, _, verdict in rows if verdict == "differs" and p.cause not in CAUSES
    ] == []


def test_the_ledger_and_the_readme_are_current(root):
    text = ledger.markdown(root / "figures")
    assert text == (root / "figures/README.md").read_text("utf-8")
    totals = next(line for line in text.splitlines() if line.startswith("Of "))
    assert totals in " ".join((root / "README.md").read_text("utf-8").split())


def test_another_experiment_is_not_compared():
    assert "changed: N0" in ledger.comparison(
        "fig5_f2_validation", {}, {"N0": 40, "eps": 0, "pole": 6.2 + 0.15j, "q": 3, "shift": 5}
    )
