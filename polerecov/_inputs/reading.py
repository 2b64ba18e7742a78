"""`read_samples`: from a file to values on an even grid, or to a message that names the fault."""

import os
import sys
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from .. import _checks
from .cells import Row, rows_of
from .columns import roles_of, split_header
from .fresco import FRESCO_COLUMNS, chosen_waves, is_fresco
from .grid import even_grid
from .literals import parts, quanta
from .samples import Samples

MOST_BYTES = 2_000_000


def _content(path: str) -> bytes:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MOST_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot be read: {error.strerror}") from error
    if len(data) > MOST_BYTES:
        raise ValueError(f"too large: the limit is {MOST_BYTES // 10**6} MB")
    return data


def _numbers(data: list[Row], roles: list[str]) -> list[list[tuple[Decimal, Decimal]]]:
    """Return the parts of every cell that has a role, or name the first that is no number."""
    table = []
    marks: dict[str, str] = {}
    for row in data:
        numbers = []
        for index, (cell, role) in enumerate(zip(row.cells, roles, strict=True), 1):
            if role == "skip":
                continue
            place, number = f"line {row.line}, column {index}", parts(cell)
            if not cell:
                raise ValueError(f"{place}: the cell is empty")
            if not number or not np.isfinite(complex(*map(float, number))):
                raise ValueError(f"{place}: {cell[:40]!r} is not a finite number")
            if role != "value" and number[1]:
                raise ValueError(f"{place}: {role} must be real, but is {cell!r}")
            if role == "error" and number[0] < 0:
                raise ValueError(f"{place}: an uncertainty cannot be negative, but is {cell!r}")
            marks |= {mark: f"{cell!r} on line {row.line}" for mark in ".," if mark in cell}
            if len(marks) == 2:
                raise ValueError(
                    f"{marks[',']} has a comma but {marks['.']} has a point; "
                    "use one decimal mark and no thousands separators"
                )
            numbers.append(number)
        table.append(numbers)
    return table


def _merged(table: list[list], lines: list[int], at: int) -> tuple[list[list], list[int]]:
    """Sort the rows by x, in column `at`, and drop identical repeats."""
    seen: dict[Decimal, tuple[list, int]] = {}
    for row, line in zip(table, lines, strict=True):
        first, where = seen.setdefault(row[at][0], (row, line))
        if first != row:
            raise ValueError(f"line {line}: x = {row[at][0]} has a different value on line {where}")
    ordered = [seen[x] for x in sorted(seen)]
    return [row for row, _ in ordered], [line for _, line in ordered]


def _assembled(data: list[Row], roles: list[str], columns: tuple[str, ...]) -> Samples:
    table, lines = _numbers(data, roles), [row.line for row in data]
    roles = [role for role in roles if role != "skip"]
    if "x" in roles:
        table, lines = _merged(table, lines, roles.index("x"))

    def column(role: str, part: int = 0) -> list[Decimal]:
        return [row[roles.index(role)][part] if role in roles else Decimal(0) for row in table]

    start, step, x_error = 0.5, 1.0, 0.0
    if "x" in roles:
        start, step, x_error = even_grid(np.array(column("x"), float), quanta(column("x")), lines)
    both = column("value") + column("value", 1) if "value" in roles else column("re") + column("im")
    real, imag = np.array(both, float).reshape(2, -1)
    rounding: NDArray = quanta(both).reshape(2, -1) / np.sqrt(12)
    floor = np.hypot(rounding[0], rounding[1] * imag.any())
    errors = [
        [float(n[0]) for n, role in zip(row, roles, strict=True) if role == "error"]
        for row in table
    ]
    noise = np.maximum(floor, np.hypot.reduce(errors, axis=1, initial=0))
    values = _checks.numbers(real + 1j * imag, "samples")
    return Samples(values, float(start), float(step), noise, x_error, columns)


def read_samples(
    path: str | os.PathLike,
    *,
    columns: str | Sequence[str] | None = None,
    sheet: str | None = None,
    energy: int | None = None,
    j: str | None = None,
) -> Samples:
    """Read equally spaced samples from a text table, .xlsx, .npy or FRESCO fort.7 file.

    Parameters
    ----------
    path : str or path
        The file, of at most 2 MB, or "-" for standard input.
    columns : str or sequence of str, optional
        Each column's role, from x, value, re, im, error and skip, as in "x,value,error".
        Left out, a header decides, or else the number of columns.
    sheet : str, optional
        The sheet of a workbook that has several.
    energy : int, optional
        Which energy of a fort.7 to read, counted from 1.
    j : {"plus", "minus", "equal"}, optional
        Whether to read J above, below or equal to L from a fort.7.

    Raises
    ------
    ValueError
        If the file is unreadable, wrong or ambiguous. The message names the line and the
        cause, and any option that settles it in the command's spelling.
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file name or '-', got {type(path).__name__}")
    name = os.fspath(path)
    try:
        rows = rows_of(_content(name), sheet)
        if columns is None and is_fresco(rows):
            return _assembled(
                chosen_waves(rows, energy, j), list(FRESCO_COLUMNS[:3]), FRESCO_COLUMNS
            )
        if energy is not None or j is not None:
            raise ValueError(
                "--energy and --j apply only to a FRESCO fort.7 read without --columns"
            )
        headers, data = split_header(rows)
        roles = roles_of(headers, data, columns)
        return _assembled(data, roles, tuple(roles))
    except ValueError as error:
        raise ValueError(f"{'standard input' if name == '-' else name}: {error}") from None
