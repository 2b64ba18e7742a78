"""A clone made with core.autocrlf=true, as Git for Windows makes it, is the same as any other."""

import os
import shutil
import subprocess
import sys

import pytest
from test_manual import ROOT, copy_tracked_files

from support.ledger import page


def git(folder, *arguments):
    # Inside a git hook, these variables would point at the real repository.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("GIT_")}
    command = ["git", "-C", folder, *arguments]
    return subprocess.check_output(command, env=environment, encoding="utf-8")


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """Such a clone of the working tree, so that an edit counts before it is committed."""
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("needs git and a clone")
    source, clone = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("clone")
    copy_tracked_files(source)
    git(source, "init", "--quiet")
    git(source, "-c", "core.autocrlf=false", "add", "--all")
    nobody = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    git(source, *nobody, "commit", "--quiet", "--no-verify", "--message=all")
    git(source, "clone", "--quiet", "--config", "core.autocrlf=true", source, clone)
    return clone


def test_no_file_changes_on_the_way(clone):
    names = git(clone, "ls-files").splitlines()
    changed = [name for name in names if (clone / name).read_bytes() != (ROOT / name).read_bytes()]
    assert names and changed == []


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
def test_the_shell_can_read_the_script_of_the_checks(clone):
    subprocess.run(["bash", "-n", ".ci/run"], cwd=clone, check=True)


def test_it_is_clean_after_the_ledger_is_rewritten(clone):
    page.write(clone / "figures")
    assert git(clone, "status", "--porcelain") == ""
