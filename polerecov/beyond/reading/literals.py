"""Numbers as files spell them, and the rounding that their digits imply."""

import re
from contextlib import suppress
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

# Every repeat is possessive, so no pattern takes more than linear time.
REAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?"
_NUMBER = re.compile(rf"(?P<re>[+-]?{REAL}(?=[+-]|$))?(?:(?P<im>[+-]?{REAL})\*?(?:im|[ij]))?")
_GROUPED = re.compile(r"[+-]?[0-9]{1,3}([,. '’])[0-9]{3}(?:\1[0-9]{3})*+(?:[.,][0-9]*+)?")
PREFIXES = {"T": 12, "G": 9, "M": 6, "k": 3, "": 0, "m": -3, "u": -6, "µ": -6, "n": -9, "p": -12}
UNIT = re.compile(rf"({'|'.join(PREFIXES)})(Hz|eV|Ohm|[msVATKΩ]|(?i:[kmg]?hz|dbm?|deg|rad)|°|%|)")
_WITH_UNIT = re.compile(r"(.*[0-9.]) ?([^\W\d]{1,4}|°|%)")
_RATIO = re.compile(r"([+-]?[0-9]{1,15})/([0-9]{1,15})")
# What stands where a number has failed. It keeps its place in the row, and is reported if used.
NO_VALUE = "=formula"
FAILED = re.compile(rf"(?i)[+-]?(?:nan|inf|infinity)|n/?a|\*{{3,}}|#[a-z/0]+[!?]?|{NO_VALUE}")
_LOOKALIKES = str.maketrans(
    "\u2212\u2013\u2014\u2010\u2011\xa0\u2009\u202f{}", "-----     ", "\ufeff\u200b\x1a"
)
_LOOKALIKES |= {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # full-width ASCII
_RESPELLINGS = [  # each with a mark without which it cannot apply
    ("`", r"(?<=[0-9.])``?[0-9.]*+", ""),  # Mathematica's precision
    ("*^", r"\*\^", "e"),  # and its exponent
    (" I", r"(?<=[0-9.]) I(?=[ \t]*+(?:[,\n]|$))", "i"),  # and its imaginary unit
    ("(", rf"\((?<!\w\() *+([+-]?{REAL}) *+, *+\+?(-?{REAL}) *+\)", r"\1+\2j"),  # (re, im)
    ("j", rf"(?<=[0-9.]) ?([+-]) ?j ?({REAL})", r"\1\2j"),  # as engineers write it
    (" + ", r" \+(?<=[0-9.] \+) ++(?=[0-9.,eEdDf+-]++\*?(?:im|[ijIJ])\b)", "+"),
    (" - ", r" -(?<=[0-9.] -) ++(?=[0-9.,eEdDf+-]++\*?(?:im|[ijIJ])\b)", "-"),
]
_AS_PYTHON = str.maketrans(",dDi", ".eej")
FULL_DIGITS = 15  # a number with more significant digits than this was not rounded in print


def tidied(text: str) -> str:
    """Return text with ASCII signs and spaces, and each complex number as one word."""
    for letter in set(text):  # far quicker than `translate`, unless the text is ASCII
        text = text.replace(letter, letter.translate(_LOOKALIKES))
    for mark, pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text) if mark in text else text
    return text


def unit_in(cell: str) -> str:
    """Return the unit with which a cell such as "2.3 GHz" ends, or nothing."""
    match = _WITH_UNIT.fullmatch(cell)
    return match[2] if match and UNIT.fullmatch(match[2]) else ""


@lru_cache(maxsize=100_000)
def number(cell: str) -> complex | None:
    """Return the number in a cell, without its unit, or None for other text."""
    text = cell.lower().removeprefix("'").replace(",", ".").replace("+-", "-")
    text = text.replace("d", "e").replace("f", "e")  # the exponents of Fortran and of Julia
    if text[:1] + text[-1:] == "()" and text[-2:-1] in ("i", "j"):
        text = text[1:-1]
    if text and (match := _NUMBER.fullmatch(text)):
        return complex(float(match["re"] or 0), float(match["im"] or 0))
    if match := re.fullmatch(r"([+-]?[0-9]*+\.[0-9]++)([+-][0-9]{3})", text):
        return complex(float(f"{match[1]}e{match[2]}"))  # Fortran drops the E at 100
    if match := _RATIO.fullmatch(text):
        return complex(int(match[1]) / int(match[2]) if int(match[2]) else np.nan)
    if (match := _GROUPED.fullmatch(cell)) and len(cell.rpartition(match[1])[2]) >= 3:
        return number(cell.replace(match[1], ""))
    if unit := unit_in(cell):
        return number(cell.removesuffix(unit).strip())
    return None


def numbers(cells: list[str]) -> NDArray:
    """Return the numbers in many cells, with NaN for other text."""
    text, unit = "\n".join([*cells, ""]), unit_in(cells[0].strip()) if cells else ""
    text = text.replace(f"{unit}\n", "\n").translate(_AS_PYTHON)
    parse = complex if text.count("j") == len(cells) > 0 else float
    if "_" not in text:  # Python alone takes 1_0 for ten
        with suppress(ValueError):
            return np.array(list(map(parse, text.split("\n")[:-1])))
    return np.array([np.nan if (v := number(cell.strip())) is None else v for cell in cells])


def quanta(values: NDArray) -> NDArray:
    """Return the unit of the last digit to which each number was rounded; zero for full precision.

    Writers drop trailing zeros, so one number says little. But a table has a fixed count of
    decimals or of significant digits, and its longest entries show both.
    """
    sizes = abs(values[values != 0]).tolist()
    texts = [f"{size:.14e}" for size in sizes]  # with FULL_DIGITS digits
    if not sizes or list(map(float, texts)) != sizes:
        return np.zeros(values.size)
    lengths = np.array([len(text[: FULL_DIGITS + 1].rstrip("0")) - 1 for text in texts])
    exponents = np.array([int(text[FULL_DIGITS + 2 :]) for text in texts]) + 1 - lengths
    finest, longest = exponents.min(), lengths == lengths.max()
    last = np.full(values.size, finest)
    if np.any(exponents[longest] > finest):
        last[values != 0] = np.maximum(finest, exponents + lengths - lengths.max())
    return 10.0**last
