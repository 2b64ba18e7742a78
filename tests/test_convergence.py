import numpy as np
import pytest

import polerecov as pr


@pytest.mark.parametrize("seed", range(30))
def test_range_against_trying_every_run(seed):
    curve = 5 + np.cumsum(np.random.default_rng(seed).normal(0, 0.02, 60))
    runs = [
        (low, high)
        for low in range(60)
        for high in range(low, 60)
        if np.ptp(run := curve[low : high + 1]) <= 0.02 * (run.max() + run.min()) / 2
    ]
    assert pr.convergence_range(curve, band=0.02) == max(runs, key=lambda r: r[1] - r[0])


def test_nan_ends_a_run():
    assert pr.convergence_range([1, 1, np.nan, 1, 1, 1]) == (3, 5)


def test_no_range():
    with pytest.raises(pr.NoConvergenceError):
        pr.convergence_range([1, 2, 3])


@pytest.mark.parametrize(
    "eta, n_min, n_max", [(1e-4, 23, 364), (1e-5, 36, 327), (1e-6, 55, 296), (1e-7, 93, 257)]
)
def test_table_1(eta, n_min, n_max):
    inside = np.flatnonzero(abs(pr.location_curve(pr.f4(eta=eta).samples()) - 5) <= 2.5e-4)
    run = max(np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1), key=len)
    assert run[0] == n_min
    assert run[-1] == pytest.approx(n_max, rel=0.1)
