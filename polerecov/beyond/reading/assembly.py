"""From a table and the roles of its columns to values, noise and sample points."""

import re
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from ... import _checks
from ..samples import RADIANS_IN, Samples
from .cells import DELIMITED
from .grid import Grid
from .literals import NO_VALUE, PREFIXES, UNIT, numbers, quanta, unit_in
from .plain import is_sweep, like_values
from .repeats import Rows, in_order
from .roles import PARTS, Roles
from .tables import Table
from .vocabulary import Name


def check_rows(table: Table, roles: Roles) -> None:
    """Report a row with too many or too few cells, and text that may stand for a sample."""
    text, usual = table.text, table.layout
    width = max(usual.width, max(roles.of) + 1)
    for row in table.rows[text.widths[table.rows] != usual.width]:
        if usual.shape == DELIMITED:
            odd = any(text.cells(row)[width:])
        else:
            odd = text.layout(row).shape != usual.shape and usual.width > 1
        if odd and not usual.worded:
            raise ValueError(f"line {row + 1}: {text.widths[row]} cells, where others have {width}")
    if roles.cell("x") is None:
        lead = text.cells(table.typical)[0]
        for row in np.setdiff1d(table.between(table.rows[0], table.rows[-1]), table.rows).astype(
            int
        ):
            if table.dense or text.cells(row)[0] == lead:
                raise ValueError(
                    f"line {row + 1}: {text.shown(row)!r} stands among samples that have no x, "
                    "so one may be missing; make it a comment with #, or add an x column"
                )


def column(table: Table, index: int) -> tuple[NDArray, list[str], list[str]]:
    """Return the numbers of a column in one unit, its cells, and notes on what that took."""
    following = table.head[index + 1][0] if index + 1 < len(table.head) else ""
    beside = following and following == table.units[index]  # the unit has a cell of its own
    indices = [index, index + 1] if beside else [index]
    cells, notes = [" ".join(each).strip() for each in zip(*table.cells(indices), strict=True)], []
    if (bare := table.without_thousands(index, cells)) != cells:
        cells, notes = bare, [f"the marks in column {index + 1} are taken to group thousands"]
    elif all(re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell) for cell in cells):
        notes = [f"the comma in column {index + 1} is taken for a decimal mark"]
    values = numbers(cells)
    if not re.search(r"[^\d\s.,+\-eEdDij()]", "".join(cells)):  # no unit is spelt with these alone
        return values, cells, notes
    units = list(map(unit_in, cells))
    found = {unit: UNIT.findall(unit)[0] for unit in set(compress(units, np.isfinite(values)))}
    if len(found) > 1:
        base, *more = {base for _, base in found.values()}
        if more or not base:
            raise ValueError(f"column {index + 1} mixes the units {sorted(found)}; use one")
        scales = [10.0 ** PREFIXES[found[unit][0]] if unit in found else 1 for unit in units]
        values = np.array([complex(f"{value:.15g}") for value in values * scales])
        notes.append(f"column {index + 1} is converted to {base}")
    return values, cells, notes


def _checked(table: Table, index: int, role: str, values: NDArray, cells: list[str]) -> NDArray:
    """Return the numbers of one column, or name the first cell that does not suit its role."""
    values = values.imag if role == "im" and not values.real.any() else values
    faults = {
        "{!r} is not a finite number": ~np.isfinite(values),
        role + " must be real, but is {!r}": (values.imag != 0) & (role != "value"),
        "an uncertainty cannot be negative, but is {!r}": (values.real < 0) & (role == "error"),
        "a modulus cannot be negative, but is {!r}; if it is in dB, name it db in --columns": (
            (values.real < 0) & (role == "modulus")
        ),
    }
    for message, bad in faults.items():
        if bad.any():
            row, cell = table.rows[bad.argmax()], cells[bad.argmax()]
            if cell == NO_VALUE:
                message = "its formula has no stored value, or just a 0; recalculate the workbook"
            cause = message.format(cell[:40]) if cell else "the cell is empty"
            if not any(cells):
                cause += ", like all below it, so there are no values"
            raise ValueError(f"line {row + 1}, column {index + 1}: {cause}")
    return values if role == "value" else values.real


def _columns(table: Table, roles: Roles) -> tuple[list[tuple[Name, NDArray]], list[str]]:
    """Return the name and the numbers of each column that is used, with its sign, and notes."""
    used, notes, marks = [], [], {}
    for index, name in roles.of.items():
        if name.role == "skip":
            continue
        values, cells, said = column(table, index)
        values = _checked(table, index, name.role, values, cells)
        for mark in ".,":  # a mark that occurs twice, or before the other, groups thousands
            pattern = re.compile(rf"[^.,]*[{mark}][^.,]*")
            if cell := next(filter(pattern.fullmatch, cells), None):
                marks[mark] = f"{cell!r} on line {table.rows[cells.index(cell)] + 1}"
        loss = name.role == "db" and "loss" in name.meanings and np.median(values) > 0
        if loss or ("minus" in name.meanings and name.role in PARTS):
            values, said = -values, [*said, f"the sign of column {index + 1} is reversed"]
        if name.role in PARTS and not values.any():  # as formulas are that were never calculated
            said = [*said, f"column {index + 1} holds only zeros"]
        used.append((name, values))
        notes += said
    if len(marks) == 2:
        raise ValueError(
            f"{marks[',']} has a comma but {marks['.']} has a point; use one decimal mark"
        )
    return used, notes


def _last_digit(column: NDArray) -> NDArray:
    """Return the unit to which a modulus or a phase was rounded.

    A modulus that is always 1, or a phase that is 0 or ±180, is exact and not rounded to one digit.
    """
    exact = np.unique(abs(column[column != 0])).size == 1
    return np.zeros(column.size) if exact else quanta(column)


def _values(used: list[tuple[Name, NDArray]]) -> tuple[NDArray, NDArray]:
    """Return the values, and the error that the rounding of their printed digits causes."""
    columns = {name.role: values for name, values in used}
    phases = [(name, values) for name, values in used if name.role in ("phase", "delta")]
    if "db" in columns and not phases:  # a power, which is the square of the modulus
        power = 10 ** (columns["db"] / 10)
        return power, power * np.log(10) / 10 * quanta(columns["db"]) / np.sqrt(12)
    if phases:
        name, phase = phases[0]
        angle = RADIANS_IN[name.unit] * (2 if name.role == "delta" else 1)
        size = columns["db" if "db" in columns else "modulus"]
        modulus = 10 ** (size / 20) if "db" in columns else size
        slope = modulus * np.log(10) / 20 if "db" in columns else 1
        rounding = np.hypot(slope * _last_digit(size), modulus * angle * _last_digit(phase))
        return modulus * np.exp(1j * angle * phase), rounding / np.sqrt(12)
    values = columns["value"] if "value" in columns else columns["re"] + 1j * columns.get("im", 0)
    real, imag = quanta(np.append(values.real, values.imag)).reshape(2, -1) / np.sqrt(12)
    return values, np.hypot(real, imag * values.imag.any())


def _stated_noise(used: list[tuple[Name, NDArray]], values: NDArray) -> NDArray:
    """Return the columns of uncertainties, added in quadrature."""
    noise = np.zeros(values.size)
    for name, error in used:
        if name.role == "error":
            if "relative" in name.meanings:
                error = error * abs(values) * (0.01 if {"%", "percent"} & set(name.words) else 1)
            elif any(other.role == "db" for other, _ in used) and np.isrealobj(values):
                error = error * values * np.log(10) / 10
            noise = np.hypot(noise, error)
    return noise


def assemble(table: Table, roles: Roles, grid: Grid, average: bool, waves: bool) -> Samples:
    """Return the samples of a table, which may be partial `waves`. `grid` is for one with no x."""
    taken = ",".join(name.role for name in roles.of.values())
    try:
        used, notes = _columns(table, roles)
    except ValueError as error:
        hint = f" (with no header, --columns is taken to be {taken})" if roles.by_place else ""
        raise ValueError(f"{error}{hint}") from None
    values, floor = _values(used)
    errors = _stated_noise(used, values)
    x = next((column for name, column in used if name.role == "x"), None)
    if x is not None:
        rows = Rows(x, values, floor, errors, table.rows + 1)
        grid, (_, values, floor, errors, _), said = in_order(rows, average, waves)
        notes += said
        falling_sweep = len(used) > 2 and is_sweep(x)  # of two columns, it could be a decay
        if grid.points is not None and roles.by_place and like_values(x) and not falling_sweep:
            raise ValueError(
                f"line {table.rows[0] + 1}: the first column has uneven spacing, and runs like "
                f"values; say --columns {taken} if it is x, or else what it is, as in re,im"
            )
    values = _checks.numbers(values, "samples")
    if grid.points is not None:
        gaps = f": {grid.missing} of its even grid's points are missing" if grid.missing else ""
        notes.append(f"x is uneven{gaps}")
        floor = np.hypot(floor, np.nan_to_num(abs(np.gradient(values, grid.points)) * grid.jitter))
    return Samples(
        values,
        float(grid.start),
        float(grid.step),
        np.maximum(floor, errors),
        grid.error,
        points=grid.points,
        lines=(int(table.rows[0]) + 1, int(table.rows[-1]) + 1),
        notes=tuple(notes),
    )
