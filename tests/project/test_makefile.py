"""Which environment the Makefile uses, and how many jobs it starts."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from reruns import ROOT
from test_manual import copy_tracked_files, serves

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs make and a POSIX shell")

OURS = [
    "conda-meta/nbval-0.11.json",
    "conda-meta/papermill-2.7.json",
    "lib/python3.12/site-packages/polerecov-0.1.dist-info",
]
INHERITED = ("MAKE", "CONDA", "MAMBA_", "PYTHONPATH", "VIRTUAL_ENV")
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith(INHERITED)}


def planned(*arguments, **variables):
    """Return what make would run, and its own variables."""
    command = ["make", "--dry-run", "--always-make", *arguments]
    return subprocess.check_output(command, cwd=ROOT, env=CLEAN | variables, text=True)


@pytest.mark.parametrize(
    "name, files, used",
    [("mine", OURS, True), ("base", OURS, False), ("other", OURS[:2], False), ("bare", [], False)],
)
def test_only_an_environment_made_for_the_project_is_used(name, files, used, tmp_path):
    prefix = tmp_path / "an environment"
    prefix.mkdir()
    for file in files:
        (prefix / file).mkdir(parents=True)
    goals = "figures", "test", "lab", "book"
    plan = planned(*goals, CONDA_PREFIX=str(prefix), CONDA_DEFAULT_ENV=name)
    assert ("CONDA_PREFIX" in plan, ".venv" in plan) == (used, not used)


@pytest.mark.parametrize(
    "settings, jobs",
    [
        (["MAKE_VERSION=4.3"], ["2"]),
        (["MAKE_VERSION=4.3", "JOBS=1"], ["1"]),
        (["MAKE_VERSION=3.81"], []),
        (["MAKE_VERSION=3.81", "JOBS=3"], ["3"]),
    ],
)
def test_an_old_make_gets_no_count_of_jobs_that_the_user_did_not_give(settings, jobs, tmp_path):
    (tmp_path / "show").write_text("$(info flags: $(MAKEFLAGS))\n")
    plan = planned("-f", "Makefile", "-f", tmp_path / "show", "figures", *settings)
    assert re.findall(r"flags: .*-j(\d)", plan) == jobs


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("micromamba"), reason="needs micromamba")
def test_conda_gives_the_same_ledger_and_no_venv(tmp_path, monkeypatch):
    checkout, prefix = tmp_path / "checkout", tmp_path / "environment"
    copy_tracked_files(checkout)
    monkeypatch.chdir(checkout)
    environment = CLEAN | {"JUPYTER_RUNTIME_DIR": str(tmp_path)}
    create = ["micromamba", "create", "--yes", "--quiet", "-p", prefix, "-f", "environment.yml"]
    subprocess.run(create, env=environment, check=True)
    inside = f"micromamba run -p {prefix} make"
    (checkout / "figures/README.md").unlink()
    subprocess.run(f"{inside} --always-make figures", shell=True, env=environment, check=True)
    assert (checkout / "figures/README.md").read_bytes() == (
        ROOT / "figures/README.md"
    ).read_bytes()
    some = environment | {
        "PYTEST_ADDOPTS": "-k 'test_basis or fig4_f2_recovery.ipynb or stays_text'"
    }
    subprocess.run(f"{inside} test", shell=True, env=some, check=True)
    assert serves(f"{inside} lab", environment)
    assert not (checkout / ".venv").exists()
