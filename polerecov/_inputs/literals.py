"""Numbers as files spell them, and the rounding that their digits imply."""

import re
from collections.abc import Iterable
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

_REAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?"
_NUMBER = re.compile(rf"(?P<re>[+-]?{_REAL}(?=[+-]|$))?(?:(?P<im>[+-]?{_REAL})\*?[ij])?")
_FORTRAN_PAIR = re.compile(r"\(\s*([+-]?\d*\.[\deEdD+-]*)\s*,\s*\+?(-?\d*\.[\deEdD+-]*)\s*\)")
_SPACED_SIGN = re.compile(r"(?<=[\d.]) ([+-]) +(?=[\d.,eEdD+-]+\*?[ijIJ]\b)")
_LOOKALIKES = str.maketrans(
    "\u2212\u2013\u2010\u2011\xa0\u2009\u202f", "----   ", "\ufeff\u200b\x1a"
)
_LOOKALIKES |= {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # full-width ASCII


def tidied(line: str) -> str:
    """Return a line with ASCII signs and spaces, and each complex number as one word."""
    line = _FORTRAN_PAIR.sub(r"\1+\2j", line.translate(_LOOKALIKES))
    return _SPACED_SIGN.sub(r"\1", line)


def parts(cell: str) -> tuple[Decimal, Decimal] | None:
    """Return the real and imaginary part of a number with their digits, or None for other text."""
    text = cell.lower().removeprefix("'").replace(",", ".").replace("d", "e").replace("+-", "-")
    if text[:1] + text[-1:] == "()" and text[-2:-1] in ("i", "j"):
        text = text[1:-1]
    text = re.sub(r"^([+-]?\d*\.\d+)([+-]\d{3})$", r"\1e\2", text)  # Fortran drops the E at 100
    match = _NUMBER.fullmatch(text) if text else None
    return (Decimal(match["re"] or 0), Decimal(match["im"] or 0)) if match else None


def quanta(numbers: Iterable[Decimal]) -> NDArray:
    """Return the unit of the last digit to which each number was rounded; zero for full precision.

    Writers drop trailing zeros, so one number says little. But a table has a fixed count of
    decimals or of significant digits, and its longest entries show both.
    """
    written = [Decimal(repr(float(number))).normalize() for number in numbers]
    forms = [number.as_tuple() for number in written if number]
    digits = max((len(form.digits) for form in forms), default=17)
    if digits > 15:
        return np.zeros(len(written))
    finest = min(int(form.exponent) for form in forms)
    if min(n.adjusted() for n in written if n) < finest + digits - 1 and all(
        form.exponent == finest for form in forms if len(form.digits) == digits
    ):
        return np.full(len(written), 10.0**finest)
    last = [max(finest, n.adjusted() + 1 - digits) if n else finest for n in written]
    return 10.0 ** np.array(last)
