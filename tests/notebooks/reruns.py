"""Run a notebook's cells in this process, which is far quicker than a kernel for each."""

import contextlib
import csv
import io
import os
import re
import warnings
from pathlib import Path
from unittest.mock import patch

import matplotlib.pyplot as plt
import nbformat
import numpy as np
from notebook_parameters import find

ROOT = Path(__file__).parents[2]


def things_to_try(name):
    """Return the text of each numbered suggestion, with its answer."""
    cells = nbformat.read(find(name), 4).cells
    text = "".join(cell.source for cell in cells if cell.source.startswith("## Things to try"))
    return re.split(r"\*\*\d\.\*\*", text.partition("**Break it.**")[0])[1:]


def changes(suggestion):
    """Return a suggestion's changes: settings such as `eps=1e-3`, or a line such as `f = ...`."""
    return re.findall(r"`(\w+ ?=[^`]+)`", suggestion.partition("<details>")[0])


def rerun(name, change, folder, spoil=None):
    """Run the cells after one change, in Python. Return their names, and what they printed.

    `spoil` is a piece of the cells' code, and what to put in its place.
    """
    path, names, printed = find(name), {}, io.StringIO()
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    if change.startswith("f = "):
        for cell in cells:
            cell.source = re.sub(r"(?m)^f = .*", change, cell.source)
        change = ""
    if spoil:
        assert any(spoil[0] in cell.source for cell in cells)
        for cell in cells:
            cell.source = cell.source.replace(*spoil)
    with (
        patch.dict(os.environ, POLERECOV_OUTPUT=str(folder)),
        patch.object(plt, "show", lambda: plt.close("all")),
        contextlib.redirect_stdout(printed),
        warnings.catch_warnings(),
        plt.rc_context(),
        np.errstate(),
    ):
        warnings.simplefilter("error", RuntimeWarning)
        for cell in cells:
            tags = cell.metadata.get("tags", [])
            if "sliders" not in tags:
                exec(cell.source, names)
            if "parameters" in tags:
                before = set(names)
                exec(change, names)
                assert set(names) == before, f"{change} sets something that is no parameter"
    return names, printed.getvalue()


def plotted(name, folder):
    """Return the points that a run drew in each panel, as {letter: {series: [(x, y), ...]}}."""
    panels = {}
    with open(folder / f"{name}_data.csv", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            points = panels.setdefault(row["panel"], {}).setdefault(row["series"], [])
            points.append((float(row["x"]), float(row["y"])))
    return panels
