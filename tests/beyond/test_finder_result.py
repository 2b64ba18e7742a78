"""How the result of `find_poles` prints and draws."""

import dataclasses
import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from finding import F2, find

import polerecov as pr
from support.beyond.cases import CASES


def test_candidates_come_strongest_first_and_show_their_digits():
    x = 5.92 + 1e-5 * np.arange(100)
    u = x - 5.9205 - 1e-4j
    found = find(pr.add_noise(np.log((u + 1e-4) / (u - 1e-4)), 1e-4), x=x)
    evidence = [abs(each.laurent[-1]) / each.laurent_errors[-1] for each in found.doubtful]
    assert found.verdict == "inconclusive" and "; " in found.reason
    assert len(evidence) > 1 and evidence[0] > 0.99 * max(evidence)
    printed = re.search(r"near (\S+) \+ (\S+)i", found.reason).groups()
    first = found.doubtful[0]
    assert abs(complex(*map(float, printed)) - first.location) < first.location_error


def test_analytic_names_the_half_plane():
    x = 2 + np.arange(40) / 4
    assert "Re z > 1.875" in find(1 / (x + 0.2 + 0.3j), x=x).reason


def test_the_result_is_frozen_and_prints_as_a_table():
    samples = CASES["double"].samples()
    found = find(samples)
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.verdict = "analytic"
    assert samples.flags.writeable and not found.poles.flags.writeable
    lines = str(found).splitlines()
    assert lines[0] == "poles: The samples confirm 1 pole."
    assert lines[3].startswith("  term in 1/(z - pole)^2")
    assert "<th>residue</th>" in found._repr_html_()


def test_the_plot_shows_the_sum_flatten_once_the_pole_is_removed():
    figure = pr.find_poles(F2.samples()).plot()
    before, after = (line.get_ydata() for line in figure.axes[3].lines)
    plt.close(figure)
    assert before[100] > 1e6 * before[20]
    assert after[100] == pytest.approx(after[60], rel=0.02)
