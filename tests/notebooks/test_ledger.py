import json
import re
from urllib.parse import unquote

import nbformat
import pytest
import report
from reruns import ROOT

import polerecov as pr
from support.figures import steps
from support.ledger import claims, differences, experiment, page, summary, verdicts
from support.ledger.published import CAUSES, PRINTED, SETTINGS, Printed

RESULTS = summary.load(ROOT / "figures")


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
    total, *parts = map(int, re.findall(r"(?<!Table )\b\d+", summary.outputs_counted(RESULTS)))
    assert total == sum(parts) == outputs


@pytest.mark.parametrize("name", PRINTED)
def test_every_printed_number_is_judged_once(root, name):
    rows = verdicts.rows(name, json.loads((root / f"figures/{name}.json").read_text("utf-8")))
    assert len(rows) == len({printed.name for printed in PRINTED[name]})
    assert {printed.cause for printed in PRINTED[name]} <= {"", *CAUSES}


def test_the_ledger_and_the_readmes_verdict_are_current(root):
    assert page.markdown(root / "figures") == (root / "figures/README.md").read_text("utf-8")
    readme = " ".join((root / "README.md").read_text("utf-8").split())
    assert all(sentence in readme for sentence in summary.verdict(RESULTS))


def test_the_committed_report_is_current_and_short(root):
    pdf = (root / "figures/report.pdf").read_bytes()
    assert report.fingerprint(root / "figures").encode() in pdf, "run make report"
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", pdf)) <= 10


def test_a_moved_number_outdates_the_report(root, tmp_path):
    for path in root.glob("figures/*.json"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    assert report.fingerprint(tmp_path) == report.fingerprint(root / "figures")
    moved = RESULTS["fig4_f2_recovery"] | {"n_max": 300}
    (tmp_path / "fig4_f2_recovery.json").write_text(json.dumps(moved))
    assert report.fingerprint(tmp_path) != report.fingerprint(root / "figures")


def test_each_claim_links_to_a_heading_with_a_cell_under_it(root):
    for claim in claims.every(RESULTS):
        file, anchor = page.link(claim).split("#")
        text = ""
        for cell in nbformat.read(root / "figures" / file, 4).cells:
            text += f"\n{cell.source}" if cell.cell_type == "markdown" else "\nCELL"
        sections = dict(re.findall(r"^#+ ([^\n]+)(.*?)(?=^#|\Z)", text, re.M | re.S))
        (section,) = (
            sections[each] for each in sections if each.replace(" ", "-") == unquote(anchor)
        )
        assert "CELL" in section


@pytest.mark.parametrize(
    "figure, change, claim, verdict",
    [
        ("fig2", {"plateau height": 60}, "squared norm", claims.FAILS),
        ("fig3", {"end by digits": [286, 286, 286]}, "plateau lasts without end", claims.FAILS),
        ("fig3", {"power of the squared terms": 10}, "power 2 N0", claims.FAILS),
        ("fig3", {"delta within the plateau, plotted samples": [1, 2]}, "critical", claims.HOLDS),
        ("fig4", {"end, cut inside": 200}, "a cut", claims.FAILS),
        ("fig4", {"end, cut outside": 0}, "a cut", claims.FAILS),
        ("fig4", {"end, stated band": 230}, "plateau returns", claims.HOLDS),
        ("fig5", {"f4: delta by miss": [1, 2, 3, 4]}, "delta measures", claims.HOLDS),
        ("fig5", {"delta, pole from the wider band": 1e-3}, "very well", claims.HOLDS),
        ("section7", {"with poles: roughly flat": 1}, "tells whether", claims.FAILS),
        ("fig8", {"median arrival by level": [8, 60]}, "hardly its start", claims.FAILS),
        ("fig8", {"eps = 0.1: relative error of Re z_p": [0.1]}, "10 %", claims.FAILS),
        ("table1", {"Pade: nearer": 0}, "Padé", claims.HOLDS),
        ("section7", {"strength: miss": [1e-3] * 4}, "a Yukawa", claims.HOLDS),
        ("section7", {"place: found": [75.2]}, "outside the range", claims.FAILS),
    ],
)
def test_other_numbers_give_another_verdict(figure, change, claim, verdict):
    def judged(results):
        (found,) = (each for each in claims.every(results) if claim in each.text)
        return found.verdict

    (name,) = (name for name in RESULTS if name.startswith(figure))
    assert judged(RESULTS | {name: RESULTS[name] | change}) == verdict != judged(RESULTS)


def test_every_difference_is_weighed_and_the_grave_ones_come_first():
    _, *rows = differences.ranked(RESULTS)
    judged = [row[2] for name in PRINTED for row in verdicts.rows(name, RESULTS[name])]
    assert sum(int(row[1]) for row in rows) == sum(map(judged.count, differences.NOT_AS_STATED))
    assert differences.OTHERS.what not in [row[0] for row in rows]
    grave = [group.grave for group in differences.GROUPS]
    assert grave == sorted(grave, reverse=True)


@pytest.mark.parametrize(
    "samples, others, changed",
    [
        (pr.f2().samples(), {}, []),
        (pr.f2().samples(), {"m_max": 30}, ["m_max"]),
        (pr.f2().samples(), {"formulas_agree": False}, ["the formulas"]),
        (pr.f2().samples(40), {}, ["the samples"]),
        (pr.f5().samples(), {}, ["the samples"]),
        (pr.f2().samples(digits=30), {}, ["the samples"]),
        (pr.add_noise(pr.f2().samples(), 1e-15), {}, ["the samples"]),
    ],
)
def test_another_experiment_is_told_by_what_it_used(samples, others, changed):
    name = "fig5_f2_validation"
    used = experiment.Used(samples, **SETTINGS[name] | others)
    assert experiment.changes(name, used) == changed
