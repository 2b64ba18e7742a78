"""The roles that columns can have, and those that the user gives them with `--columns`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .tables import Table
from .vocabulary import X_NAMES, Name, name_of

SIZES, PHASES = ("modulus", "eta", "db"), ("phase", "delta")
PARTS = ("value", "re", "im", *SIZES, *PHASES)
CHOICES = "from x, value, re, im, modulus, db, degrees, radians, turns, delta, error, j and skip"
Names = dict[int, Name]


class Unclear(ValueError):
    """Names that leave a doubt. The message says which."""


class Roles(NamedTuple):
    """The name and role of each cell, and the line of the header if one gave them."""

    of: Names
    row: int | None = None
    by_place: bool = False
    notes: tuple[str, ...] = ()

    def cell(self, *roles: str) -> int | None:
        """Return the first cell that has one of these roles."""
        return next(iter(having(self.of, *roles)), None)


def listed(cells: Sequence[int], roles: Sequence[str]) -> Roles:
    """Return the roles for a list such as x, db, degrees."""
    names = [name_of(role)._replace(text="") for role in roles]
    names = [name if name.role else Name(role="skip") for name in names]
    return Roles(dict(zip(cells, names, strict=False)))


def having(names: Names, *roles: str) -> list[int]:
    return [index for index, name in names.items() if name.role in roles]


def value_roles(names: Names) -> dict[int, str]:
    """Return the one or two columns that hold the value, or none."""
    real, imag = having(names, "re"), having(names, "im")
    sizes, phases = having(names, *SIZES), having(names, *PHASES)
    if len(real) == 1 == len(imag):
        return {real[0]: "re", imag[0]: "im"}
    parts = having(names, *PARTS)
    if len(sizes) == 1 == len(phases) and len(parts) == 2:
        size = "db" if names[sizes[0]].role == "db" else "modulus"
        return {sizes[0]: size, phases[0]: names[phases[0]].role}
    if len(parts) > 1:
        raise Unclear(f"{' and '.join(repr(names[i].text) for i in parts[:4])} are not one value")
    return {i: names[i].role if names[i].role in ("re", "db") else "value" for i in parts}


def as_given(table: Table, columns: str | Sequence[str], header: Names, picked: bool) -> Roles:
    """Return the roles that the user named. The header still gives signs and units."""
    texts = re.split(r"[,\s]+", columns.strip()) if isinstance(columns, str) else columns
    given = {place: name_of(str(text)) for place, text in enumerate(texts)}
    roles = {p: "skip" for p, name in given.items() if name.text.lower() in ("skip", "-", "_")}
    roles |= {p: "x" for p in having(given, *X_NAMES)[:1]}
    roles |= {p: given[p].role for p in having(given, "error", "j", "jt")}
    try:
        value = value_roles(given)
    except Unclear:
        value = {}
    if not value or len(roles | value) < len(given):
        raise ValueError(
            "--columns needs value, db or re,im, or else modulus or db with degrees, radians or "
            f"delta; it may add x, error, j and skip; got {columns!r}"
        )
    of, cells = {}, _cells_named(table, len(given), picked)
    for place, index in zip(given, cells, strict=False):
        name, stated = given[place], header.get(index, Name())
        meanings = [*name.meanings, name.unit or stated.unit]
        if "minus" in stated.meanings and not name.text.startswith("+"):
            meanings.append("minus")
        of[index] = Name(stated.text, (roles | value)[place], tuple(meanings))
    left = cells[len(given) :] if not words_in(table) else []
    return Roles(of, notes=tuple(f"not used: column {index + 1}" for index in left))


def _cells_named(table: Table, count: int, picked: bool) -> list[int]:
    """Return the cells for so many names: the numbers, or else those that a user may count."""
    cells = table.text.cells(table.typical)
    dressed = re.compile(r"\d[^\W\dijIJ]+$|[,. ]\d{3}[,. ]")  # with a unit, or in thousands
    bare = [index for index in table.numeric if not dressed.search(cells[index])]
    filled = [index for index, column in enumerate(table.head) if any(column)]
    for way in (table.numeric, filled, bare, table.text.word_starts(table.typical)):
        if len(way) == count:
            return way
    if count < len(table.numeric) and (picked or words_in(table) or not table.dense):
        return table.numeric  # this is a log, in which a row's last numbers may go
    raise ValueError(
        f"--columns names {count} columns, but the data have {len(table.numeric)}; "
        "it counts the numbers of a row, and not its words"
    )


def words_in(table: Table) -> list[str]:
    """Return the words of a row; its punctuation does not count."""
    cells = table.text.cells(table.typical)
    return [c for i, c in enumerate(cells) if i not in table.numeric and re.search(r"\w|±|\+/-", c)]
