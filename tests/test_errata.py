"""The evidence for each row of docs/errata.md."""

import re

import mpmath
import numpy as np
import pytest
from scipy.special import gamma

import polerecov as pr
from support.published import PRINTED
from support.steps import centred_range


def printed(notebook, name):
    rows = next(rows for key, rows in PRINTED.items() if key.startswith(notebook))
    return next(float(row.text) for row in rows if row.name == name)


def test_the_page_and_this_file_name_the_same_tests(root):
    named = set(re.findall(r"`(test_\w+)`", (root / "docs/errata.md").read_text("utf-8")))
    here = {name for name in globals() if name.startswith("test_") and "this_file" not in name}
    assert named == here


def test_sign_of_the_integral():
    f, k, y = pr.f2(), 3, np.arange(-14, 14, 0.05)
    samples, sign = f.samples(2000), (-1.0) ** np.arange(2001)
    h = (1j * y - k - 0.5) * f(1j * y)
    integral = 0.05 / 2 * np.sum(h / ((k + 0.5 - 1j * y) * np.cosh(np.pi * y)))
    rest = (
        sign @ samples - sign[k] * samples[k] - np.pi * f.residues[0] / np.cos(np.pi * f.poles[0])
    )
    assert -sign[k] * (rest + integral) == pytest.approx(samples[k], rel=1e-8)
    assert abs(-sign[k] * (rest - integral) / samples[k] - 1) > 1


def test_shift_of_f2():
    residue = complex(printed("fig4", "true Re R_p"), printed("fig4", "true Im R_p"))
    assert pr.f2(shift=5).residues[0] == pytest.approx(residue, abs=1e-6)
    assert abs(pr.f2(shift=3).residues[0] - residue) > 5


def test_start_of_the_range():
    estimate = pr.estimate_pole(pr.f2().samples())
    assert abs(estimate.location_curve[10] - (6.2 + 0.15j)) == pytest.approx(2e-3, rel=0.05)
    assert estimate.location_ranges[0].n_min == 15


def test_spread_of_f2():
    estimate = pr.estimate_pole(pr.f2().samples())
    spread, count = estimate.location_spread.real, estimate.location_ranges[0].length + 1
    assert (spread, spread / count**0.5) == pytest.approx((4.5e-6, 2.3e-7), rel=0.02)


def test_further_poles_of_f3():
    u = mpmath.findroot(lambda u: mpmath.sinh(u) - u, 2.8 + 7.5j)
    assert complex(u) == pytest.approx(2.76868 + 7.49768j, abs=1e-5)
    assert abs(pr.f3()(9.45 + 0.37j + complex(u) + 1e-9)) > 1e6


def test_f4_breaks_the_hypotheses():
    # z f(z) tends to eta, so the sum of |f_N| diverges and h_k(iy) does not decay.
    z = np.array([1e6, 1e6j])
    assert z * pr.f4()(z) == pytest.approx(1e-4, rel=1e-4)


def test_zero_of_f4():
    f = pr.f4(eta=1e-5)
    assert f(4.966475) > 0 > f(4.966485)
    assert printed("table1", "eta = 1e-05: zero") < 4.9664


def test_width_of_the_band():
    curve = pr.location_curve(pr.f4(eta=1e-7).samples())
    assert centred_range(curve, 5, 1e-4)[0] == printed("table1", "eta = 1e-07: n_min")
    assert centred_range(curve, 5, 2e-4)[0] < 93


@pytest.mark.parametrize("eps", [5e-3, 1e-2, 5e-2])
def test_band_of_figure_8(eps):
    assert printed("fig8", f"eps = {eps}: Re z_p, spread") > 1e-4 * 5.2


@pytest.mark.parametrize("eps", [1e-4, 1e-2])
def test_ends_of_figure_8(eps):
    assert printed("fig8", f"eps = {eps}: n_max") < printed("fig8", f"eps = {eps}: Re z_p, L_p")


def test_plateau_needs_more_digits():
    samples = pr.f2().samples()
    z, r = (complex(printed("fig4", f"Re {s}_p"), printed("fig4", f"Im {s}_p")) for s in "zR")
    sharp = pr.estimate_pole(samples, band=1e-11)
    good = pr.analyticity_sum(samples, location=sharp.location, residue=sharp.residue)
    assert good[230] == pytest.approx(good[60], rel=0.01)
    assert pr.analyticity_sum(samples, location=z, residue=r)[100] > 4000 * good[100]


@pytest.mark.parametrize("f, figure", [(pr.f2(), "fig4"), (pr.f3(), "fig6")])
def test_printed_lengths_need_more_samples(f, figure):
    few, many = (pr.estimate_pole(f.samples(N0), n_max=900) for N0 in (60, 100))
    length = printed(figure, "Re R_p, L_p")
    assert few.residue_ranges[0].length < 0.8 * length < length <= many.residue_ranges[0].length


def test_further_poles_end_the_range():
    f = pr.f3()
    for N0 in (60, 100):
        estimate = pr.estimate_pole(f.samples(N0))
        assert estimate.location_ranges[1].n_max == 241
    shares = f.residues * gamma(0.5 - f.poles) * pr.pollaczek(242, -1j * f.poles)
    assert estimate.location_curve[242] == pytest.approx(shares @ f.poles / shares.sum(), abs=1e-10)


def test_a_spread_is_no_error_bar():
    miss = abs(printed("fig6", "Im R_p") - pr.f3().residues[0].imag)
    assert round(miss / printed("fig6", "Im R_p, spread")) == 11


def test_delta_covers_the_plotted_samples():
    samples, delta = pr.f1().samples(), printed("fig2", "delta, Eq. 89")
    assert pr.best_truncation(samples).delta / delta == pytest.approx(100, rel=0.05)
    assert pr.best_truncation(samples, count=20).delta / delta == pytest.approx(5, rel=0.05)
