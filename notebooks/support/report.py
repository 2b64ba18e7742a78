"""Collect a notebook's panels and numbers, and write them to the output folder."""

import csv
import json
import os
from collections.abc import Callable
from pathlib import Path
from string import ascii_lowercase

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from . import draw, ledger

ROOT = Path(__file__).resolve().parents[2]


class Report:
    """One notebook's figure, the data plotted in it, and its numbers.

    Files go to the folder in POLERECOV_OUTPUT, which the Makefile sets. Without it they go
    to runs/interactive, so working in Jupyter never changes figures/.
    """

    def __init__(self, name: str, namespace: dict[str, object]) -> None:
        draw.use_style()
        self.name, self.numbers, self._panels = name, {}, {}
        self._namespace = namespace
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

    def path(self, suffix: str) -> Path:
        """Return the output file <name><suffix>."""
        self.folder.mkdir(parents=True, exist_ok=True)
        return self.folder / f"{self.name}{suffix}"

    def save(self, *, columns: int = 2, size: tuple[float, float] = (4.1, 3.0)) -> None:
        """Write the figure, its data and the numbers; print the paper's numbers beside ours."""
        count = len(self._panels)
        columns = min(columns, count)
        rows = -(-count // columns)
        figure = plt.figure(figsize=(size[0] * columns, size[1] * rows))
        data = [["panel", "series", "x", "y"]]
        for index, function in enumerate(self._panels.values()):
            letter, known = ascii_lowercase[index], set(figure.axes)
            ax = figure.add_subplot(rows, columns, index + 1)
            function(ax)
            if count > 1:
                title = ax.get_title()
                ax.set_title("")
                ax.set_title(f"({letter}) {title}", loc="left")
            lines = [line for axis in figure.axes if axis not in known for line in axis.lines]
            for number, line in enumerate(lines):
                label = line.get_label().replace("$", "")
                label = f"line {number + 1}" if label.startswith("_") else label
                points = line.get_xydata()
                points = points[np.isfinite(points).all(axis=1)]
                data += [[letter, label, f"{x:.10g}", f"{y:.12g}"] for x, y in points]
        figure.savefig(self.path(".png"), dpi=200)
        figure.savefig(self.path(".pdf"), metadata={"CreationDate": None})
        plt.close(figure)
        self.write_csv("_data", data)
        numbers = {
            key: [float(f"{x:.12g}") for x in value] if np.ndim(value) else float(f"{value:.12g}")
            for key, value in self.numbers.items()
        }
        entries = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in numbers.items()]
        self.path(".json").write_text("{\n" + ",\n".join(entries) + "\n}\n", encoding="utf-8")
        print(ledger.comparison(self.name, numbers, self._namespace), end="")
