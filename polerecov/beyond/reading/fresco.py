"""FRESCO's fort.7 and fort.45, and the choice of one spin from any table of partial waves."""

import re
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .roles import Roles, listed
from .tables import Table

# By the count of numbers in a row: fort.7 at SMATS 2, 3 and 4.
_FORT7 = {count: ["re", "im", "x", "j", "jt"] + ["skip"] * (count - 5) for count in (5, 9, 16)}
_FORT45 = ["skip", "re(degrees)", "im", "x", "j"]
SIDES = {"plus": 1, "minus": -1, "equal": 0}


def fresco(table: Table) -> tuple[Roles, str] | None:
    """Return the roles and the quantity of a fort.45 or fort.7.

    Its label tells it, or else whole L beside half-integer J and JT.
    """
    line, count = table.text.lines[table.typical], len(table.numeric)
    if "LJin" in line and count == len(_FORT45):
        return listed(table.numeric, _FORT45), "phase-shift"
    if count not in _FORT7:
        return None
    ell, *spins = (table.head[index] for index in table.numeric[2:5])
    halves = all(re.search(r"[.,][05]$", cell) for column in spins for cell in column)
    if "S(L" in line or (halves and all(map(str.isdigit, ell))):
        return listed(table.numeric, _FORT7[count]), "s-matrix"
    return None


def elastic_rows(table: Table) -> Table:
    """Drop the other channels that a fort.7 has at SMATS 3 and 4."""
    if len(table.numeric) < 9 or not fresco(table):
        return table
    real, imag, ell, j, _, partition, state, ell_in, j_in = table.columns(table.numeric[:9])
    diagonal, channel = (ell == ell_in) & (j == j_in), partition + 1j * state
    if not diagonal.any():
        raise ValueError("no row has the L and J of columns 8 and 9, so none is elastic")
    # The entrance channel is the one whose S tends to 1 at large L; every other S tends to 0.
    last = dict(zip(channel[diagonal], np.hypot(real, imag)[diagonal], strict=True))
    return table.part(diagonal & (channel == max(last, key=lambda each: last[each])))


def _spelt(offset: float, base: str) -> str:
    size = Fraction(abs(offset)).limit_denominator(2)
    return f"{base} {'+' if offset > 0 else '-'} {size}" if offset else base


def _offset(wanted: str | float, offsets: list[float]) -> float | None:
    """Return the offset that "plus", "minus", "equal" or a number such as "-3/2" stands for."""
    if wanted in SIDES:
        fitting = [each for each in offsets if np.sign(each) == SIDES[str(wanted)]]
        return max(fitting, key=abs, default=None)
    match = re.fullmatch(r"([+-]?\d{1,3}(?:\.\d*)?)(/2)?", str(wanted))
    value = match and float(match[1]) / (2 if match[2] else 1)
    return value if value in offsets else None


def one_spin(table: Table, roles: Roles, role: str, wanted: str | float | None) -> Table:
    """Keep one J for each L, or one JT for each J. No choice is needed if all give the same."""
    base_role, base = ("x", "L") if role == "j" else ("j", "J")
    index, under, x = roles.cell(role), roles.cell(base_role), roles.cell("x")
    if index is None or under is None or x is None:
        if wanted is not None:
            raise ValueError(f"--{role} applies only to a FRESCO file, or to a column named {role}")
        return table
    offset: NDArray = np.diff(table.columns([under, index]), axis=0)[0].round(6)
    offsets = sorted(set(offset[np.isfinite(offset)].tolist()), reverse=True)
    if wanted is None and len(offsets) < 2:
        return table
    values = table.cells([x, *(i for i in roles.of if roles.of[i].role not in ("j", "jt", "skip"))])
    if wanted is None and len(set(zip(*values, strict=True))) == len(set(values[0])):
        return table
    if wanted is not None and (chosen := _offset(wanted, offsets)) is not None:
        return table.part((offset == chosen) | np.isnan(offset))
    names = {_offset(side, offsets): side for side in SIDES}
    choices = ", ".join(
        f"{names.get(each) or Fraction(each).limit_denominator(2)} "
        f"({role.upper()} = {_spelt(each, base)})"
        for each in offsets[:20]
    )
    raise ValueError(
        f"the values of {role.upper()} for each {base} are {choices}; pick one with --{role}"
    )
