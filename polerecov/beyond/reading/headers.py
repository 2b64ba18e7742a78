"""Find the lines that may name a table's columns, and split them into names."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from .cells import DELIMITED, LONGEST_LINE, MIXED, split, uncommented
from .literals import UNIT
from .tables import Table
from .vocabulary import ANGLES, PHRASES, X_NAMES, Name, name_of

MOST_WORDS = 40  # a longer line is a paragraph
# "Column 2: Im", "2:Im", "[2] Im" and the like.
_NUMBERED = re.compile(
    r"(?i)col(?:umn)?\.? ?(\d+)(?: - |\W)|(?<![^\s#%!,;])[\[(]?(\d+)[\]):=.](?!\d)"
)
# Where a space does not end a name: in or before brackets, after a lone minus, around "of", "in"
# and "/", and before a word that only goes on.
_JOINS = re.compile(
    r"(?i)(?<!\s)\s++(?=[(\[/]|[^\s(\[]{0,40}[)\]]|(?:of|in|parts?|[kmgt]?hz|[kmg]?ev)\b)|(?<=/)\s+"
    r"|(?:(?<=\s-)|(?<=minus)|(?<=\bof)|(?<=\bin))\s+"
)
_AFTER_PART = re.compile(r"(?i)(?:(?<=\b(?:re|im))|(?<=\b(?:real|imag)))\s++(?!-?(?:re|im))")
# A title has settings, as in "T = 4" or "at 50 MeV", or the small words of a sentence.
_PROSE = re.compile(
    rf"^[^(\[]*(=|(?<!\S)[+-]?\d[\d.]* ?{UNIT.pattern}$)"
    r"|(?<!\S)(is|are|was|were|and|with|at|by|for|from|to|vs\.?|versus|the)(?!\S)"
)
_CONDITION = re.compile(r" at [^,;\t]{1,20}")  # a title does not repeat it, but names may
_FIRM = ("x", "axis", "re", "im", "modulus", "db", "phase", "error")
_UNITS = ("measure", "db", "filler", "minus", *ANGLES)
_ALSO_UNITS = ("value", "clock", "counter", "relative")  # as s, T, N, counts and % may be


class Header(NamedTuple):
    """A name for each of a table's cells, and the line that has them."""

    row: int
    names: list[Name]
    comment: bool = False
    short: bool = False  # the line has no name for the first cell


def _text_of(table: Table, row: int) -> tuple[str, bool]:
    content, remark = uncommented(table.text.lines[row][:LONGEST_LINE])
    if table.text.widths[row]:  # in "Point #,Re,Im", the mark starts no comment
        within = table.layout.shape == DELIMITED and table.text.delimiter in remark
        return content + remark if within else content, False
    if table.text.delimiter != ";" and remark.count(";") < len(table.numeric) - 1:
        remark = remark.partition(";")[0]
    return re.sub(r"^[#!%/ ]*+", "", remark), True


def _grouped(words: list[str]) -> list[str]:
    """Join words into names that each end with a role or its unit, as "S21 phase deg" does."""
    names = [""]
    for word in words[:MOST_WORDS]:
        last = name_of(names[-1].replace("\0", " "))
        ended = last.role in _FIRM or names[-1].endswith((")", "]"))
        if ended and word.lower() not in ("db", "deg", "rad"):
            names.append("")
        names[-1] += f" {word}"
    return names


def splittings(table: Table, row: int) -> Iterator[list[str]]:
    """Yield the ways to split a line into names, the likeliest first."""
    (line, comment), delimiter = _text_of(table, row), table.text.delimiter
    line = PHRASES.sub(r"\1_\2", re.sub(" {3,}", "  ", line))
    if not comment and delimiter not in (" ", MIXED) and delimiter in line:
        if "=" not in line.partition(delimiter)[0]:
            yield [name.strip() for name in split(delimiter, line)]
        return
    line = re.sub(r"(?i)^([a-z ]*:|[;*c] |(columns|variables) ?=) *(?=.*[\s,;|])", "", line)
    line = line.replace(" - ", " ") if line.count(" - ") > 1 else line  # dashes, and no signs
    if len(conditions := _CONDITION.findall(line)) > 1 and len(set(conditions)) == 1:
        line = _CONDITION.sub("", line)
    marks = [mark for mark in (delimiter, *"\t;,") if mark in line and mark not in (" ", MIXED)]
    ways = [re.split(rf"[{mark}](?![^(\[]{{0,40}}[)\]])", line) for mark in marks]
    joined = _JOINS.sub("\0", line)
    parts, count = _AFTER_PART.subn("\0", joined)  # as in "Re S Im S": every part goes on, or none
    every = count == len(re.findall(r"(?i)\b(?:re|im|real|imag)\b", joined))
    for text in (joined, parts if every else joined, line):
        ways.append(split(" ", re.sub(r",|\s\|\s", " ", text)))
    for way in (*ways, re.split(r"\s{2,}|\t", line.strip()), _grouped(joined.split())):
        names = [name.replace("\0", " ").strip() for name in way]
        names = names[: table.layout.width + MOST_WORDS]
        if not any(_PROSE.search(name) for name in names):
            yield names


def _placed(table: Table, names: list[str], row: int) -> list[str] | None:
    """Return a name for each cell, if there are as many names as cells, numbers or words."""
    text, width = table.text, table.layout.width
    if text.delimiter == MIXED and len(names) == width - 1 > 1:
        return [*names, names[-1]]  # one name above a pair of numbers
    if len(names) >= width and not any(names[width:]):
        return names[:width]
    if len(names) == width + 1 and text.widths[row] and text.delimiter in text.lines[row]:
        return names if table.layout.shape == DELIMITED else None  # the rows lack their last cell
    if len(names) == len(table.numeric):  # the words have no names
        by_cell = dict(zip(table.numeric, names, strict=True))
        return [by_cell.get(index, "") for index in range(width)]
    if names and len(names) == len(starts := text.word_starts(table.typical)):
        return [names[bisect_right(starts, index) - 1] for index in range(width)]
    return None


def _numbered(table: Table, rows: list[int]) -> list[str]:
    """Return the names in lines that number the columns from 1."""
    names = {}
    for row in rows:
        parts = _NUMBERED.split(table.text.lines[row][:LONGEST_LINE])[1:]
        for worded, bare, name in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            names[worded or bare] = name.strip(" \t:=,;")
    listed = [names.get(str(number + 1), "") for number in range(len(table.numeric))]
    return listed if all(listed) else []


def _are_units(cells: list[str]) -> bool:
    """Say whether a line gives units: nothing else, or a bare one and no name of x or of a part."""
    if any(cell in list("qQzZkw") for cell in cells):  # these letters are x, and no unit
        return False
    meanings = {each for cell in cells for each in name_of(cell).meanings}
    bare = any(len(cell) > 1 and UNIT.fullmatch(cell.strip("()[]")) for cell in cells)
    return bool(meanings) and meanings <= {*_UNITS, *(_ALSO_UNITS if bare else ())}


def headers_of(table: Table, rows: list[int]) -> Iterator[Header]:
    """Yield the headers that those lines could be, the nearest first."""
    units = ["" if name_of(unit).role in X_NAMES else unit for unit in table.units]
    below = -1
    for row in reversed(rows):
        comment = not table.text.widths[row]
        ways = list(splittings(table, row))
        if _NUMBERED.search(table.text.lines[row][:LONGEST_LINE]):
            ways.insert(0, _numbered(table, rows))
        fitting = [names for way in ways if (names := _placed(table, way, row)) and any(names)]
        if fitting and below < 0 and _are_units(fitting[0]):  # which go with the line above
            units, below = fitting[0], row
            continue
        # R and pandas write no name above their row labels.
        short = [["", *way] for way in ways if 1 < len(way) == table.layout.width - 1]
        for names in fitting if fitting and comment else fitting + short:
            pairs = zip(names, [*units, ""], strict=False)
            with_units = [name_of(f"{name} ({unit})" if unit else name) for name, unit in pairs]
            yield Header(row, with_units, comment, names not in fitting)
    if below >= 0:
        yield Header(below, list(map(name_of, units)), comment=True)
    elif any(units):
        yield Header(table.typical, list(map(name_of, table.units)), comment=True)
