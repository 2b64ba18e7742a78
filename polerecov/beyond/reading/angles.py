"""The unit of a phase or a phase shift."""

import re

import numpy as np

from .plain import wraps_in
from .roles import Roles
from .tables import Table
from .vocabulary import name_of

# "Angles in degrees" may speak of scattering angles, so it settles a phase but no phase shift.
_OF_SHIFTS, _OF_PHASES = "phase shifts?|phases?|delta|δ|units?", "phases?|units?|angles?"


def _unit_in_prose(table: Table, subjects: str, header: int | None) -> str:
    """Return the unit that the row gives, or a line above it such as "phases are in degrees"."""
    words = table.text.cells(table.typical)
    for row in {*table.inherited, *table.above} - {header}:
        pattern = rf"(?i)(?:{subjects})\W+(?:(?:is|are|given|in) )*(\w+)"
        words += re.findall(pattern, table.text.shown(row, 500))
    units = {name_of(word).unit for word in words} - {""}
    return units.pop() if len(units) == 1 else ""


def with_angle_unit(table: Table, roles: Roles, quantity: str, degrees: bool) -> tuple[Roles, str]:
    """Return the roles with the unit of any phase, and the unit of values that are angles."""
    index = roles.cell("phase", "delta")
    names = [n for n in roles.of.values() if n.role in ("value", "re", "im", "phase", "delta")]
    unit = max((name.unit for name in names), default="")
    if degrees and index is None and quantity != "phase-shift":
        raise ValueError("--degrees needs --quantity phase-shift, or a column that is a phase")
    if degrees and unit not in ("", "degrees"):
        raise ValueError(f"--degrees is given, but the column is said to be in {unit}")
    subjects = _OF_SHIFTS if roles.cell("phase") is None else _OF_PHASES
    header = roles.row if index is None else None  # which may give the unit of an unused column
    unit = "degrees" if degrees else unit or _unit_in_prose(table, subjects, header)
    if index is None:
        return roles, "" if quantity == "s-matrix" else unit
    name, notes = roles.of[index], roles.notes
    if not unit:
        phase = table.columns([index])[0]
        phase = phase[np.isfinite(phase)]
        small = np.all(abs(phase) <= 2 * np.pi)
        if name.role == "delta" and small:
            unit = "radians"  # as for any phase shift
        elif name.role == "phase":
            unit = wraps_in(phase)
    if not unit:
        ways = ("degrees", "radians") if name.role == "phase" else ("delta/deg", "delta/rad")
        listing = {i: each.role for i, each in roles.of.items()}
        options = [f"--columns {','.join((listing | {index: way}).values())}" for way in ways]
        raise ValueError(
            f"nothing says whether the phase is in degrees or radians; say {' or '.join(options)}"
        )
    if name.role == "delta":
        notes += (f"S = modulus exp(2i delta), with delta in {unit}",)
    elif quantity == "s-matrix":
        notes += ("the phase is that of S; if it is the phase shift, name it delta in --columns",)
    name = name._replace(meanings=(*name.meanings, unit))
    return roles._replace(of=roles.of | {index: name}, notes=notes), ""
