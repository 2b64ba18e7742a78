"""Keep a user's own settings for matplotlib and IPython away from the figures and the tests."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path


def use() -> None:
    """Give every kernel that starts from now on an empty matplotlibrc and an empty profile."""
    folder = tempfile.mkdtemp(prefix="polerecov-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    Path(folder, "matplotlibrc").touch()
    os.environ.update(MATPLOTLIBRC=folder, IPYTHONDIR=folder)
    os.environ.pop("MPLBACKEND", None)  # without it, a kernel draws into the notebook
    os.environ.pop("PYTHONSTARTUP", None)  # IPython would run that file
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # more only slow small matrices down


def pytest_load_initial_conftests() -> None:
    """Do the same for pytest, which pyproject.toml tells to load this module."""
    use()
