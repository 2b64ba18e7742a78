"""Touchstone 1 and 2, in which network analysers write a matrix for each frequency."""

import re
from collections.abc import Iterator
from itertools import product
from math import isqrt

from .literals import FAILED

_RESISTANCE = r"r(?:\s*+[(+]?[\d.]\S*+)*+(?:\s++ohms?)?"  # which is not used, so any spelling does
_OPTIONS = re.compile(rf"#(?:\s*+(?:[kmg]?hz|[syzgh]|db|ma|ri|{_RESISTANCE})(?!\S))*+")
# These look like options, but are more likely the units of two columns, or a resistor's value.
_COMMENTS = re.compile(rf"#\s*(\w?hz\s+db|(?!r\s*[\d.]+$){_RESISTANCE})")
_PAIRS = {"ri": ["re", "im"], "ma": ["modulus", "degrees"], "db": ["db", "degrees"]}
_UNITS = {"hz": "Hz", "khz": "kHz", "mhz": "MHz", "ghz": "GHz"}
NOISE_NUMBERS = 5  # in a row of noise parameters, which may follow the matrices of two ports


def _content(line: str) -> str:
    return line.partition("!")[0].strip().lower()


def option_line(lines: list[str], name: str, expected: bool) -> list[str] | None:
    """Return the words of the option line, such as "# GHz S MA R 50", if this is Touchstone.

    Any of them may be left out. So a short one needs a name or a keyword to tell it from a comment.
    """
    expected = expected or bool(re.search(r"(?i)\.([syzgh]\d+p|ts)$", name))
    for text in map(_content, lines):
        expected = expected or text.startswith("[version]")
        if _OPTIONS.fullmatch(text):
            words = text[1:].split()
            telling = re.search(r"\b(ri|ma|db|r\s*\d)", text) and len(words) > 1
            if expected or (telling and not _COMMENTS.fullmatch(text)):
                return words
        if text[:1].isdigit():
            break
    return None


def _frequencies(lines: list[str], start: int, size: int) -> Iterator[tuple[int, list[str]]]:
    """Yield the first line and the numbers of each frequency, which may run over several lines.

    Unless `size` gives their count, the frequency makes the count odd on its first line alone.
    """
    first = start
    numbers: list[str] = []
    for row in range(start, len(lines)):
        text = _content(lines[row])
        if text.startswith(("[noise data]", "[end]")):
            break
        if "." in text:  # then a comma is no decimal mark
            text = text.replace(",", " ").replace(";", " ")
        words = text.partition("#")[0].split()
        if not words or not (text[0] in "+-.0123456789" or FAILED.fullmatch(words[0])):
            continue
        if numbers and (len(numbers) >= size if size else len(words) % 2):
            yield first, numbers
            numbers = []
        first = first if numbers else row
        numbers += words
    if numbers:
        yield first, numbers


def _entries(keywords: dict[str, str], ports: int) -> list[tuple[int, int]]:
    """Return the row and column of each entry of the matrix, in the file's order."""
    entries = [(i, j) for i, j in product(range(1, ports + 1), repeat=2)]
    if keywords.get("matrix format") == "lower":
        return [(i, j) for i, j in entries if i >= j]
    if keywords.get("matrix format") == "upper":
        return [(i, j) for i, j in entries if i <= j]
    if ports == 2 and "12_21" not in keywords.values():  # writers spell its keyword in several ways
        return [(j, i) for i, j in entries]
    return entries


def _place(entries: list[tuple[int, int]], letter: str, parameter: str | None) -> int:
    """Return which entry a name such as "S21" or "S1,12" stands for."""
    places = {(j, i): n for n, (i, j) in enumerate(entries)}  # a triangle stands for both halves
    places |= {entry: n for n, entry in enumerate(entries)}
    wanted = re.sub(r"[ _]", ",", str(parameter or "").upper().removeprefix(letter).strip("()[]"))
    found = [(i, j) for i, j in sorted(places) if wanted in (f"{i}{j}", f"{i},{j}")]
    if len(found) == 1 or (len(places) == 1 and parameter is None):
        return places[found[0]] if found else 0
    if found:
        options = " or ".join(f"--parameter {letter}{i},{j}" for i, j in found)
        raise ValueError(f"{parameter} could be two entries of the matrix; say {options}")
    ports = max(places)[0]
    names = ", ".join(f"{letter}{i}{j}" for i, j in sorted(places))
    names = names if ports < 10 else f"{letter}1,1 to {letter}{ports},{ports}"
    raise ValueError(f"the file holds {names}; pick one with --parameter")


def network(
    lines: list[str], options: list[str], parameter: str | None, whole: bool
) -> tuple[list[str], list[str], list[str]]:
    """Return a line for each frequency, the role of each number in the file, and notes.

    A line holds the frequency and one parameter, or all of them if `whole`.
    """
    keywords, start = {}, 0
    for row, line in enumerate(lines):
        if "[" in line and (match := re.fullmatch(r"\[(.*?)\]\s*(.*)", _content(line))):
            keywords[match[1]] = match[2]
            start = row + 1 if match[1] == "network data" else start
    unordered = "version" in keywords and not {"12_21", "21_12"} & {*keywords.values()}
    triangle = keywords.get("matrix format") in ("lower", "upper")
    ports = (
        int(text) if re.fullmatch(r"\d{1,3}", text := keywords.get("number of ports", "")) else 0
    )
    size = 1 + 2 * len(_entries(keywords, ports)) if ports else 0
    letter = next((word for word in options if word in "syzgh"), "s").upper()
    result, notes, place = [""] * len(lines), [], None
    for row, numbers in _frequencies(lines, start, size):
        if place is None:
            ports = ports or isqrt(len(numbers) if triangle else len(numbers) // 2) or 1
            size = 1 + 2 * len(entries := _entries(keywords, ports))
            place = 0 if whole or len(numbers) != size else _place(entries, letter, parameter)
        elif ports == 2 and len(numbers) == NOISE_NUMBERS and not start:
            notes.append(f"not used: the noise parameters from line {row + 1} on")
            break
        if len(numbers) != size:  # kept as a bad row, which matters only within --range
            numbers = [numbers[0], *[f"({len(numbers)}_numbers_for_{size})"] * (size - 1)]
        if unordered and size == 9 and place in (1, 2) and numbers[3:5] != numbers[5:7]:
            raise ValueError(
                f"the file does not say whether {letter}12 or {letter}21 comes first; add the line "
                "[Two-Port Data Order] 12_21 or 21_12, or name the 9 numbers with --columns"
            )
        result[row] = " ".join(
            numbers if whole else numbers[:1] + numbers[2 * place + 1 : 2 * place + 3]
        )
    if "noise data" in keywords:
        notes.append("not used: the noise parameters")
    if "mixed-mode order" in keywords:
        notes.append(f"the ports stand for the modes {keywords['mixed-mode order'].upper()}")
    if keywords.get("number of frequencies", count := str(sum(map(bool, result)))) != count:
        notes.append(f"the file announces {keywords['number of frequencies']} frequencies")
    unit = next((word for word in options if word.endswith("hz")), "ghz")
    notes.append(f"x is in {_UNITS[unit]}")
    roles = ["x", *["skip"] * (size - 1)]
    at = 2 * (place or 0) + 1
    roles[at : at + 2] = _PAIRS[next((word for word in options if word in _PAIRS), "ma")]
    return result, roles, notes
