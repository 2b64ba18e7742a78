"""Changed and rerun, a notebook ends in its picture, and claims only what that run shows."""

import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from functools import partial
from subprocess import PIPE

import matplotlib.pyplot as plt
import numpy as np
import pytest
from reruns import ROOT, RUNNER, changes, rerun, things_to_try

NAMES = [path.stem for path in sorted(ROOT.glob("notebooks/[a-z]*.ipynb"))]
FIG4, FIG7 = "fig4_f2_recovery", "fig7_f4_near_zero"


def far_off(name, rng):
    """Return valid settings for a notebook that are far from the paper's."""
    draws = {
        "N0": lambda: rng.choice([5, 9, 25, 60, 180]),
        "pole": lambda: complex(
            rng.choice([-3, 0.2, 3, 30, 75]) + rng.random() / 4, rng.normal(0, 4)
        ),
        "q": lambda: rng.choice([0, 0.5, 1.5, 4, 12]),
        "shift": lambda: 10 ** rng.uniform(-1, 1.7),
        "C": lambda: rng.choice([-1, 1]) * 10 ** rng.uniform(-8, 8),
        "eps": lambda: rng.choice([0, 1e-9, 1e-3, 0.5]),
        "eta": lambda: rng.choice([-1, 1]) * 10 ** rng.uniform(-15, 1),
        "band": lambda: 10 ** rng.uniform(-13, -0.5),
        "n_max": lambda: rng.choice([20, 90, 900]),
        "m_max": lambda: rng.choice([4, 60, 700]),
        "radius": lambda: rng.integers(4, 40),
    }
    known = RUNNER["defaults"](RUNNER["find"](name))
    values = {key: draw() for key, draw in draws.items() if key in known and rng.random() < 0.6}
    if name == "your_function":
        values["formula"] = f"{rng.choice(['sin', 'exp', 'sqrt'])}(z)/(z-({draws['pole']()}))"
        values.pop("pole", None)
    values |= {"draws": 4} if "draws" in known else {}
    return " ".join(f"{key}={value}" for key, value in values.items())


def assert_ends_in_a_picture(name, change, folder):
    _, printed = rerun(name, change, folder)
    assert (folder / f"{name}.png").stat().st_size > 10_000
    assert "nan" not in printed.split(), printed


@pytest.mark.parametrize("name", NAMES)
def test_every_suggestion_can_be_run_and_has_a_folded_answer(name):
    suggestions = things_to_try(name)
    assert len(suggestions) >= 2
    assert all(changes(text) and "<summary>Answer</summary>" in text for text in suggestions)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, change", [(n, c) for n in NAMES for text in things_to_try(n) for c in changes(text)]
)
def test_things_to_try(name, change, tmp_path):
    assert_ends_in_a_picture(name, change, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", [n for n in NAMES if n[:3] in ("fig", "tab") or "function" in n])
def test_far_off_parameters(name, seed, tmp_path):
    rng = np.random.default_rng([seed, NAMES.index(name)])
    assert_ends_in_a_picture(name, far_off(name, rng), tmp_path)


def test_a_failed_step_is_named_in_the_output_and_in_the_panel(tmp_path):
    names, printed = rerun(FIG7, "eta=1e-12", tmp_path)
    assert "Finding the pole failed: no range of convergence" in printed
    with plt.rc_context():
        figure, ax = plt.subplots()
        names["draw"].location(ax, names["f"], names["curve"], names["estimate"], 100)
        plt.close(figure)
    assert len(ax.lines[0].get_xdata()) == 601 and "failed" in ax.texts[0].get_text()


@pytest.mark.slow
def test_an_overflowing_rebuild_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("POLERECOV_SUMMARY", str(tmp_path / "run.json"))
    printed = rerun("fig3_f1_parameters", "q=400", tmp_path)[1]
    assert "Rebuilding failed" in printed and (tmp_path / "fig3_f1_parameters.png").exists()
    failures = json.loads((tmp_path / "run.json").read_text())["failures"]
    assert {each.partition(" failed")[0] for each in failures} == {
        "Rebuilding",
        "Summing the squares",
    }


def test_a_run_of_your_function_reports_every_pole_of_both_methods(tmp_path, monkeypatch):
    monkeypatch.setenv("POLERECOV_SUMMARY", str(tmp_path / "run.json"))
    rerun("your_function", "formula=1/((z+5)^3*(z-8-i)*(z-4+i)^2)", tmp_path)
    results = json.loads((tmp_path / "run.json").read_text())["results"]
    for method in ("estimate_poles", "find_poles"):
        poles, orders, _ = zip(
            *(results[f"{method}: pole {i}"].split(", ") for i in (1, 2)), strict=True
        )
        assert [complex(pole) for pole in poles] == pytest.approx([8 + 1j, 4 - 1j], abs=1e-5)
        assert orders == ("order 1", "order 2")


def test_noise_gives_no_plateau(tmp_path):
    printed = rerun("fig2_f1_analytic", "eps=1e-2", tmp_path)[1]
    assert printed.count("no plateau") == 5 and "flat" not in printed


def test_an_edited_function_gets_its_own_truth_and_no_comparison(tmp_path):
    printed = rerun(FIG4, "f = pr.f5(pole=3 + 1j)", tmp_path)[1]
    assert "changed: the function" in printed and "reproduced" not in printed
    assert json.loads((tmp_path / f"{FIG4}.json").read_text())["miss of z_p"] < 1e-5


@pytest.fixture
def make(tmp_path):
    """Return a function that runs make in a copy of the project, with this environment."""
    for folder in ("tools", "notebooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "Makefile", tmp_path)
    (tmp_path / "polerecov").symlink_to(ROOT / "polerecov")
    fixed = ["make", "-s", "READY=", f"BIN={os.path.dirname(sys.executable)}"]
    environment = {k: v for k, v in os.environ.items() if not k.startswith("MAKE")}

    def make(*arguments, start=subprocess.run):
        options = dict(cwd=tmp_path, env=environment, text=True, start_new_session=True)
        return start([*fixed, *arguments], stdout=PIPE, stderr=PIPE, **options)

    return make


def test_what_the_user_types_stays_text(make, tmp_path):
    text = "$(shell touch made)$b`touch made`;touch made"
    for arguments in (
        ["refresh", "-o", "docs/api.md", f"NB={text}"],
        ["run", f"NB={FIG4}", f"P=N0={text}"],
        ["sweep", f"NB={FIG4}", f"VARY=N0=[{text}]"],
    ):
        done = make(*arguments)
        assert done.returncode and "$(shell" in done.stderr
    assert not (tmp_path / "made").exists() and not (tmp_path / "runs").exists()


@pytest.mark.parametrize("mode", ["figures", "refresh", "run"])
def test_the_runner_ignores_no_argument(mode, monkeypatch):
    second = "N0=40" if mode == "run" else FIG7
    for words in ([FIG4, "mistake"], [FIG4, second, "mistake=1"]):
        monkeypatch.setattr(sys, "argv", ["run_notebook.py", mode, "--", *words])
        with pytest.raises(ValueError, match="mistake"):
            RUNNER["main"]()


def test_a_sweep_has_a_row_for_every_value(make, tmp_path):
    done = make("sweep", f"NB={FIG7}", "P=N0=40", "VARY=pole=[3+1j, 70+1j, 6.5]")
    assert (done.returncode, done.stdout) == (0, f"runs/{FIG7}-sweep-001\n")
    folder = tmp_path / done.stdout.strip()
    rows = list(csv.DictReader((folder / "summary.csv").read_text().splitlines()))
    assert [row["status"] for row in rows] == ["ok", "a step failed", "error"]
    assert float(rows[0]["Re z_p"]) == pytest.approx(3, abs=1e-3)
    assert "beyond the last sample" in rows[1]["why"] and "is a pole" in rows[2]["why"]
    assert (folder / "summary.png").exists() and (folder / "002" / f"{FIG7}.png").exists()


@pytest.mark.slow
@pytest.mark.parametrize("inherited", [signal.SIG_DFL, signal.SIG_IGN], ids=["terminal", "script"])
def test_ctrl_c_keeps_the_finished_runs_and_their_summary(make, tmp_path, inherited):
    # A script's background job starts with the signal ignored.
    start = partial(subprocess.Popen, preexec_fn=lambda: signal.signal(signal.SIGINT, inherited))
    with make("sweep", f"NB={FIG7}", "VARY=seed=range(40)", start=start) as sweep:
        folder = tmp_path / sweep.stdout.readline().strip()
        while sweep.poll() is None and not (folder / "004").exists():
            time.sleep(0.1)
        os.killpg(sweep.pid, signal.SIGINT)
        errors = sweep.communicate()[1]
    rows = list(csv.DictReader((folder / "summary.csv").read_text().splitlines()))
    assert 2 <= len(rows) < 40 and {row["status"] for row in rows} == {"ok"}
    assert [row["folder"] for row in rows] == sorted(path.name for path in folder.glob("0*"))
    assert (folder / "summary.png").exists()
    assert f"{len(rows)} of 40 runs are kept" in errors and "Traceback" not in errors
