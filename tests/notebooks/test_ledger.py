import json
import re

import pytest

import polerecov as pr
from support.figures import steps
from support.ledger import page, verdicts
from support.ledger.published import CAUSES, PRINTED, SETTINGS, Printed

COUNTS = "outputs of its method"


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
        ("60", "about", 60, "consistent"),
        ("50", "draws", list(range(40, 100)), "consistent"),
        ("50", "draws", list(range(100)), "undecided"),
        ("20", "draws", [-1] * 10 + list(range(15, 70)), "undecided"),
        ("1.7e-4", "draws", [1e-4] + [1.697e-4] * 99, "consistent"),
        ("99", "draws", list(range(100)), "differs"),
    ],
)
def test_verdicts(text, rule, ours, verdict):
    assert verdicts.judge(Printed("x", text, rule), ours, 1e-5)[1] == verdict


@pytest.mark.parametrize(
    "text, ours, written",
    [("1.433941e-2", 0.014339412, "1.433941e-2"), ("5.1951", 5.19, "5.1900"), ("23", 24.0, "24")],
)
def test_our_number_is_written_as_the_papers(text, ours, written):
    assert verdicts.judge(Printed("x", text, "exact"), ours, 0)[0] == written


def test_agreement_under_other_settings_is_not_counted_as_agreement():
    printed = Printed("x", "400", "range", settings="a wider band")
    judged = [verdicts.judge(printed, ours, 0)[1] for ours in (400, 390, 300)]
    assert judged == ["other settings", "other settings", "differs"]


def test_a_row_with_other_settings_says_so(root):
    rows = page.markdown(root / "figures").splitlines()
    for printed in (each for numbers in PRINTED.values() for each in numbers if each.settings):
        start = f"| {printed.name} | {printed.text} |"
        assert printed.settings in next(row for row in rows if row.startswith(start))


def test_the_rows_of_figure_8_name_the_band_that_they_took():
    settings = SETTINGS["fig8_f5_noise"]
    for printed in PRINTED["fig8_f5_noise"]:
        if printed.rule == "draws" and "centred" not in printed.name:
            eps = float(printed.name.split()[2].rstrip(":"))
            band = steps.band_for_noise(eps, settings["band"], settings["band_per_eps"])
            assert bool(printed.settings) == (band != pytest.approx(settings["band"]))


def test_constants_are_counted_apart(root):
    numbers = [each for numbers in PRINTED.values() for each in numbers]
    for each in numbers:
        assert each.constant == bool(re.search(r"true|zero|distance|edge", each.name))
    outputs = sum(not each.constant for each in numbers)
    counts = next(line for line in page.markdown(root / "figures").splitlines() if COUNTS in line)
    total, *parts = map(int, re.findall(r"\d+", counts))
    assert total == sum(parts) == outputs


@pytest.mark.parametrize("name", PRINTED)
def test_every_printed_number_is_judged_once(root, name):
    rows = verdicts.rows(name, json.loads((root / f"figures/{name}.json").read_text()))
    assert len(rows) == len({printed.name for printed in PRINTED[name]})
    assert {printed.cause for printed in PRINTED[name]} <= {"", *CAUSES}


def test_the_ledger_and_the_readme_are_current(root):
    text = page.markdown(root / "figures")
    assert text == (root / "figures/README.md").read_text("utf-8")
    totals = next(line for line in text.splitlines() if COUNTS in line)
    assert totals in " ".join((root / "README.md").read_text("utf-8").split())


@pytest.mark.parametrize(
    "change, named",
    [
        ({"N0": 40}, "N0"),
        ({"m_max": 30}, "m_max"),
        ({"f": pr.f5()}, "the function"),
        ({"samples": pr.add_noise(pr.f2().samples(), 1e-9)}, "the function"),
    ],
)
def test_another_experiment_is_not_compared(change, named):
    name, numbers = "fig5_f2_validation", {"m_t, Eq. 89": 40}
    papers = SETTINGS[name] | {"f": pr.f2(), "samples": pr.f2().samples()}
    assert "verdict" in verdicts.comparison(name, numbers, papers)
    assert f"changed: {named}" in verdicts.comparison(name, numbers, papers | change)
