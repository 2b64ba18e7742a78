"""A file as a list of tables: runs of lines that have one shape."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..._checks import FEWEST_SAMPLES
from .cells import AT_ONCE, DELIMITED, Layout, Text, split
from .literals import FAILED, numbers
from .restarts import MOST_TABLES, continues, restarts

HEADER_LINES = 100  # how far above a table its header may stand
FIRST_ROWS = 200  # enough to show how a table is laid out, and how a column runs
# Where x starts over is sought in as many columns as a fort.7 has, or fewer in a very long table.
FIRST_COLUMNS, MOST_CELLS = 16, 6_000_000
_HUNDREDS = re.compile(r"(?m)^[1-9]\d\d$")


def _is_decimal(mark: str, cells: str) -> bool:
    """Say whether a mark stands where it cannot group thousands, in cells that each have a line."""
    return bool(re.search(rf"(?m)[{mark}](?!\d{{3}}(?![\deEdD]))|(\d{{4}}|^\W*0)[{mark}]", cells))


@dataclass(eq=False)
class Table:
    """The indices of a table's lines, and of the lines above it that may name its columns.

    A table that follows another of its shape also inherits the lines above the first of them.
    """

    text: Text
    rows: NDArray
    above: list[int]
    inherited: list[int] = field(default_factory=list)

    @cached_property
    def typical(self) -> int:
        """The index of a line that has the table's usual cells."""
        some = self.rows[:: max(1, self.rows.size // FIRST_ROWS)].tolist()
        forms = [(layout.width, layout.numeric) for layout in map(self.text.layout, some)]
        counts = Counter(forms)
        usual = max(counts, key=lambda form: (bool(form[1]), counts[form], len(form[1])))
        return some[forms.index(usual)]

    @property
    def layout(self) -> Layout:
        return self.text.layout(self.typical)

    @cached_property
    def numeric(self) -> list[int]:
        """The indices of the cells that hold numbers."""
        seen = {self.text.layouts[form].numeric for form in np.unique(self.text.forms[self.rows])}
        return sorted({index for indices in seen for index in indices if index < self.layout.width})

    @cached_property
    def units(self) -> list[str]:
        """The unit that stands with each cell of a usual row."""
        return self.text.units(self.typical)

    @cached_property
    def dense(self) -> bool:
        """Whether most rows follow each other, with at most comments and blank lines between."""
        some = list(pairwise(self.rows[:FIRST_ROWS]))
        gaps = sum(bool(self.text.widths[first + 1 : last].any()) for first, last in some)
        return 2 * gaps <= max(len(some), FEWEST_SAMPLES)

    @cached_property
    def head(self) -> list[list[str]]:
        """The first rows, as a list of cells for each column."""
        return self.part(slice(FIRST_ROWS)).cells(range(self.layout.width))

    def without_thousands(self, index: int, cells: list[str]) -> list[str]:
        """Remove the mark from cells such as "2,300", if it cannot be a decimal mark.

        That is so if the other columns have another one, or if "950" stands among such cells.
        A lone "1,234" among decimal points is more likely a slip, so it stays to be reported.
        """
        text = "\n".join(cells)
        for mark, decimal in (",.", ".,"):
            slip = text.count(mark) == 1 and decimal in text
            if mark not in text or slip or _is_decimal(mark, text):
                continue
            others = ["\n".join(self.head[i]) for i in self.numeric[:FIRST_COLUMNS] if i != index]
            grouped = any(mark in each and _HUNDREDS.search(each) for each in (text, *others))
            shown = grouped or any(_is_decimal(decimal, each) for each in others)
            if shown and not any(_is_decimal(mark, each) for each in others):
                return text.replace(mark, "").split("\n")
        return cells

    def start_of(self, index: int) -> NDArray:
        """Return the finite real parts in the first rows of a column."""
        values = numbers(
            self.without_thousands(index, self.head[index]) if self.head[index:] else []
        ).real
        return values[np.isfinite(values)]

    def between(self, first: int, last: int) -> list[int]:
        """Return the lines between two that are neither blank nor comments."""
        return (first + 1 + np.flatnonzero(self.text.widths[first + 1 : last])).tolist()

    def _chunks(self, indices: Sequence[int]) -> Iterator[list[list[str]]]:
        """Yield some columns for a few rows at a time, which takes little memory."""
        text, width = self.text, self.layout.width
        for rows in np.array_split(self.rows, 1 + self.rows.size * width // AT_ONCE):
            lines = [text.lines[row] for row in rows.tolist()]
            if max(indices) < width and np.all(text.simple[rows] & (text.widths[rows] == width)):
                flat = split(text.delimiter, text.delimiter.join(lines))  # far quicker than by rows
                if len(flat) == width * rows.size:
                    yield [flat[index::width] for index in indices]
                    continue
            layouts = [text.layouts[form] for form in text.forms[rows].tolist()]
            cells = [each.cut(line[: each.end]) for each, line in zip(layouts, lines, strict=True)]
            yield [[row[i] if i < len(row) else "" for row in cells] for i in indices]

    def cells(self, indices: Sequence[int]) -> list[list[str]]:
        """Return some columns as text."""
        columns = zip(*self._chunks(indices), strict=True)
        return [[cell.strip() for chunk in column for cell in chunk] for column in columns]

    def columns(self, indices: Sequence[int]) -> NDArray:
        """Return the real parts of some columns, with NaN where there is no finite number."""
        chunks = (map(self.without_thousands, indices, chunk) for chunk in self._chunks(indices))
        values = np.hstack([[numbers(cells).real for cells in chunk] for chunk in chunks])
        values[~np.isfinite(values)] = np.nan
        return values

    def part(self, keep: NDArray | slice) -> "Table":
        """Return the table with some of its rows."""
        return replace(self, rows=self.rows[keep])


def _lines_above(text: Text, first: int, taken: NDArray) -> list[int]:
    above = []
    for row in range(first - 1, max(first - HEADER_LINES, -1), -1):
        if taken[row]:
            break
        if text.lines[row].strip():
            above.append(row)
    return above[::-1]


def runs_of(text: Text) -> tuple[list[Table], NDArray]:
    """Return the lines of each shape that has enough of them, and which lines those are."""
    shapes: dict[tuple, int] = {(): 0}
    kinds = np.array([shapes.setdefault(each.shape, len(shapes)) for each in text.layouts], int)
    counts = np.bincount(kinds[text.forms], minlength=1)[1:]
    if not counts.any():
        raise ValueError("found no numbers")
    wanted = 1 + np.flatnonzero(counts >= FEWEST_SAMPLES)
    if not wanted.size:  # a short table, or one whose rows each start with a label of their own
        shapes = {(): 0}
        keys = [each.numeric if each.worded else each.shape for each in text.layouts]
        kinds = np.array([shapes.setdefault(key, len(shapes)) for key in keys])
        counts = np.bincount(kinds[text.forms])[1:]
        wanted = 1 + np.flatnonzero(counts == counts.max())[-1:]
    kinds = kinds[text.forms]
    taken = np.isin(kinds, wanted)
    runs = np.split(np.argsort(kinds, kind="stable"), np.bincount(kinds).cumsum())
    return [Table(text, runs[k], _lines_above(text, runs[k][0], taken)) for k in wanted], taken


def pieces(run: Table, taken: NDArray) -> Iterator[Table]:
    """Cut lines of one shape where they start over, or where text begins a new table."""
    text, rows = run.text, run.rows
    values = run.columns(run.numeric[: min(FIRST_COLUMNS, MOST_CELLS // rows.size)]).T
    titles = {text.lines[row].strip() for row in run.above}
    cuts = [0]
    for at in 1 + np.flatnonzero(np.diff(rows) > 1)[: 2 * MOST_TABLES] if run.dense else ():
        gap = run.between(rows[at - 1], rows[at])
        new = len(run.numeric) == 1 or any(text.lines[row].strip() not in titles for row in gap)
        wider = text.widths[rows[at]] != text.widths[rows[at - 1]] and run.layout.shape == DELIMITED
        long = min(at - cuts[-1], rows.size - at) >= FEWEST_SAMPLES
        if long and (wider or (gap and new and not continues(values, at))):
            cuts.append(at)
    for first, last in pairwise([*cuts, rows.size]):
        starts = [first + at for at in restarts(values[first:last])]
        # From 999 MHz to 1 GHz, x does not start over.
        starts = [at for at in starts if text.units(rows[at - 1]) == text.units(rows[at])]
        for start, end in pairwise([first, *starts, last]):
            piece = rows[start:end]
            inherited = run.above if start else []
            yield Table(text, piece, _lines_above(text, piece[0], taken), inherited)


def _resembles(table: Table, row: int, below_header: bool) -> bool:
    """Tell a damaged row from a title, a remark or a footer."""
    text, layout, width = table.text, table.text.layout(row), table.layout.width
    cells = [cell for cell in text.cells(row) if cell]
    if table.layout.worded:
        return bool(layout.numeric) and cells[:2] == text.cells(table.typical)[:2]
    if not cells or 2 * len(layout.numeric) > len(cells):
        return True
    failed = FAILED.fullmatch(cells[0]) and "*" not in cells[0]
    fits = layout.width == width or len(text.lines[row].split()) == 1 == width
    if fits and (failed or re.match(r"[+-]?\.?\d", cells[0])):
        spaced = table.layout.shape == DELIMITED and text.delimiter not in text.lines[row]
        return not spaced and (len(cells) > 1 or " " not in cells[0])
    decimals = sum(bool(re.search(r"\d[.,]\d", cell)) for cell in cells)
    return decimals > 0 if below_header else decimals >= width == layout.width > 1


def with_damaged_rows(table: Table, taken: NDArray, header: int | None) -> Table:
    """Return the table with the lines in and around it that look like rows gone wrong.

    They must be reported, not passed over. `header` is the line that names the columns.
    """
    if not table.dense:
        return table
    text, first, last = table.text, table.rows[0], table.rows[-1]
    titles = {text.lines[row].strip() for row in table.above}
    examples = np.unique(text.forms, return_index=True)[1]
    resembles = cache(lambda form, below: _resembles(table, int(examples[form]), below))
    free = np.flatnonzero((text.widths > 0) & ~taken)
    inside = free[(first < free) & (free < last)].tolist()
    rows = [r for r in inside if resembles(text.forms[r], False)]
    rows = [row for row in rows if text.lines[row].strip() not in titles]
    for side in (range(first - 1, -1, -1), range(last + 1, len(text.lines))):
        for row in side:
            if taken[row] or row == header or not text.lines[row].strip():
                break
            if text.widths[row]:
                if not resembles(text.forms[row], header is not None and header < row < first):
                    break
                rows.append(row)
    above = [row for row in table.above if row not in rows]
    return replace(table, rows=np.sort(np.append(table.rows, np.array(rows, int))), above=above)
