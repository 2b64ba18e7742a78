"""Collect a notebook's panels and numbers, and write them to the output folder."""

import csv
import json
import math
import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from string import ascii_lowercase

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from ..ledger import experiment, verdicts
from . import draw
from .steps import Failure

ROOT = Path(__file__).resolve().parents[3]
# The results that `make run` prints and `make sweep` plots, by the ends of their names. A
# notebook that has none of these gives all of its numbers, unless a step failed.
MAIN = re.compile(
    r"^(Re|Im) [zR]_p$|^miss of|^(band|n_min|n_max)$|^plateau|^find_poles|^estimate_poles"
    r"|delta, plotted samples$|: (L_p|error of z_p)$|with an estimate$"
)
# The formats of a figure, each with the settings that leave the date out of its file.
FORMATS = {
    "png": {"dpi": 200},
    "pdf": {"metadata": {"CreationDate": None}},
    "svg": {"metadata": {"Date": None}},
}


def _one_by_one(numbers: dict) -> dict[str, float]:
    """Give each number in a list a name of its own."""
    single = {}
    for name, value in numbers.items():
        if np.ndim(value):
            single |= {f"{name} [{index}]": float(each) for index, each in enumerate(value)}
        else:
            single[name] = float(value)
    return single


def _rounded(value: float | list[float]) -> float | list[float]:
    """Drop the last digits, which differ between processors."""
    if np.ndim(value):
        return [_rounded(each) for each in value]
    return float(f"{value:.12g}")


def _failures(outcomes: Iterable[object]) -> set[str]:
    """Return what each `Failure` says, among the outcomes or in a list or dict among them."""
    found = set()
    for outcome in outcomes:
        if isinstance(outcome, dict):
            outcome = list(outcome.values())
        group = outcome if isinstance(outcome, list) else [outcome]
        found |= {str(each) for each in group if isinstance(each, Failure)}
    return found


def _series(axes: list[Axes]) -> list[tuple[str, NDArray]]:
    """Return the name and the points of each line, and of the edges of each labelled shading."""
    series = []
    for ax in axes:
        for line in ax.lines:
            unnamed = line.get_label().startswith("_child")  # matplotlib's own label
            name = f"line {len(series) + 1}" if unnamed else line.get_label().lstrip("_")
            series.append((name, line.get_xydata()))
    for ax in axes:
        for shading in ax.collections:
            if isinstance(shading, PolyCollection) and not shading.get_label().startswith("_child"):
                series += _edges(shading)
    return series


def _edges(shading: PolyCollection) -> list[tuple[str, NDArray]]:
    corners = np.concatenate([np.empty((0, 2)), *(path.vertices for path in shading.get_paths())])
    x, y = corners.T
    edges = []
    for side, pick in (("lower", np.min), ("upper", np.max)):
        points = np.reshape([(each, pick(y[x == each])) for each in np.unique(x)], (-1, 2))
        edges.append((f"{shading.get_label().lstrip('_')}, {side} edge", points))
    return edges


def _plotted_points(letter: str, axes: list[Axes]) -> list[list[str]]:
    """Return a row for each finite point of each series in the panel with that letter."""
    rows = []
    for name, points in _series(axes):
        for x, y in points[np.isfinite(points).all(axis=1)]:
            rows.append([letter, name.replace("$", ""), f"{x:.10g}", f"{y:.12g}"])
    return rows


class Report:
    """One notebook's figure, the data plotted in it, and its numbers.

    Files go to the folder in POLERECOV_OUTPUT, which the Makefile sets. Without it they go
    to runs/interactive, so working in Jupyter never changes figures/.
    `style` is that of `draw.use_style`, and `formats` names the figure's files.
    """

    def __init__(self, name: str, *, style: str = "", formats: str = "png pdf") -> None:
        self._formats = formats.replace(",", " ").lower().split()
        if not self._formats or set(self._formats) - set(FORMATS):
            raise ValueError(f"formats takes some of {' '.join(FORMATS)}, got {formats!r}")
        draw.use_style(style)
        np.seterr(all="ignore")  # a sum that runs away may overflow, and the pictures show that
        self.name = name
        self.numbers: dict[str, float | list[float]] = {}
        self._panels: dict[str, Callable[[Axes], None]] = {}
        self.words: dict[str, str] = {}  # results that are no numbers, such as a verdict
        self.folder = Path(os.environ.get("POLERECOV_OUTPUT", ROOT / "runs" / "interactive"))

    def panel(self, function: Callable[[Axes], None]) -> None:
        """Show what `function` draws, and keep it as the next panel of the saved figure."""
        self._panels[function.__name__] = function
        function(plt.subplots()[1])
        plt.show()

    def write_csv(self, suffix: str, rows: list[list]) -> None:
        """Write rows to <name><suffix>.csv."""
        with self.path(f"{suffix}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)

    def write_text(self, suffix: str, text: str) -> None:
        """Write text to <name><suffix>, with the same line ends on every system."""
        self.path(suffix).write_text(text, encoding="utf-8", newline="\n")

    def path(self, suffix: str) -> Path:
        """Return the output file <name><suffix>."""
        self.folder.mkdir(parents=True, exist_ok=True)
        return self.folder / f"{self.name}{suffix}"

    def summarise(self, outcomes: Iterable[object] = (), unlike_paper: Sequence[str] = ()) -> None:
        """Hand the main results and any failed steps to the runner, if one started this run."""
        path = os.environ.get("POLERECOV_SUMMARY")
        if not path:
            return
        failures = _failures(outcomes)
        results = {}
        for name, value in self.numbers.items():
            if MAIN.search(name) and np.ndim(value):  # one value for each noise draw
                results[f"{name}, median"] = float(np.median(value))
            elif MAIN.search(name):
                results[name] = float(value)
        if not results and not failures:
            results = _one_by_one(self.numbers)
        summary = {"results": self.words | results, "failures": sorted(failures)}
        summary["unlike_paper"] = list(unlike_paper)
        Path(path).write_text(json.dumps(summary), encoding="utf-8")

    def _save_figure(self, columns: int, size: tuple[float, float]) -> None:
        count = len(self._panels)
        columns = min(columns, count)
        rows = math.ceil(count / columns)
        figure = plt.figure(figsize=(size[0] * columns, size[1] * rows))
        data = [["panel", "series", "x", "y"]]
        for index, function in enumerate(self._panels.values()):
            letter = ascii_lowercase[index]
            earlier = set(figure.axes)
            ax = figure.add_subplot(rows, columns, index + 1)
            function(ax)
            if count > 1:
                title = ax.get_title()
                ax.set_title("")
                ax.set_title(f"({letter}) {title}", loc="left")
            added = [axis for axis in figure.axes if axis not in earlier]  # ax, and any twin
            data += _plotted_points(letter, added)
        for kind in self._formats:
            figure.savefig(self.path(f".{kind}"), **FORMATS[kind])
        plt.close(figure)
        self.write_csv("_data", data)

    def save(
        self,
        *more: dict,
        outcomes: Iterable[object] = (),
        used: experiment.Used | None = None,
        columns: int = 2,
        size: tuple[float, float] = (4.1, 3.0),
    ) -> None:
        """Write the figure, its data, and the numbers together with those in `more`.

        `outcomes` are the results of the steps that can fail. If what was `used` is the paper's
        experiment, the paper's numbers are printed beside ours.
        """
        for numbers in more:
            self.numbers |= numbers
        self._save_figure(columns, size)
        changes = experiment.changes(self.name, used) if used else []
        self.summarise(outcomes, changes)
        numbers = {key: _rounded(value) for key, value in self.numbers.items()}
        entries = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in numbers.items()]
        self.write_text(".json", "{\n" + ",\n".join(entries) + "\n}\n")
        if changes:
            print(f"Not the paper's experiment (changed: {', '.join(changes)}), so no comparison.")
        elif used:
            print(verdicts.comparison(self.name, numbers), end="")
