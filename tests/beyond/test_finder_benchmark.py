"""The benchmark's page shows every miss in its one table, and its report shows every target."""

from benchmarks import pages
from benchmarks.common import Part, target

MET, MISSED = target("speed", "< 1 s", "0.3 s"), target("cover", "≥ 95 %", "91 %", met=False)
PART = Part([MET, MISSED], "## Trial\n\nText.\n", (target("lines", "", "a tie"),))


def test_the_summary_has_the_headline_and_the_miss():
    assert pages.summary([PART]).splitlines()[2:] == [
        "| **Trial** |  | 1 of 2 targets met |",
        "| lines |  | a tie |",
        "| cover | ≥ 95 % | **91 %: missed** |",
    ]


def test_a_missed_headline_is_listed_once():
    assert pages.summary([PART._replace(headline=(MISSED,))]).count("missed") == 1


def test_the_report_keeps_the_targets_that_are_met():
    assert "| speed | < 1 s | 0.3 s |" in pages.section(PART)
