"""Turn the bytes of a text, .xlsx or .npy file into numbered rows of text cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from typing import NamedTuple

import numpy as np

from .literals import parts, tidied

MOST_UNPACKED = 20_000_000
# A spreadsheet's error value starts with # but is no comment.
_COMMENT = re.compile(r"#(?!N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)|^\W?(?:%|!|//|@|``)|\s(?:!|//)")


class Row(NamedTuple):
    """The cells of one line, counted from 1. A comment may still hold the column names."""

    line: int
    cells: list[str]
    comment: bool = False


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if data[offset::2].count(0) > len(data) / 4:
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")  # code pages differ only in text we do not use


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line)]
    return [
        cell.strip()
        for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    ]


def _delimiter(lines: list[str]) -> str:
    """Return the delimiter that makes the most cells numbers, and the fewest something else."""
    whole = [re.fullmatch(r"([+-]?\d+)(,\d+)?([eEdD][+-]?\d+)?", line.strip()) for line in lines]
    leading = [match[1] for match in whole if match]
    if len(leading) > 0.7 * len(lines) and len(set(leading)) < 0.8 * len(leading):
        return ";"  # one column with decimal commas: as an x column, the first parts would differ

    def score(delimiter: str) -> tuple[int, bool]:
        rows = [_split(line, delimiter) for line in lines[-200:]]
        numeric = [row for row in rows if any(map(parts, row))]
        points = sum(1 if parts(cell) else -1 for row in numeric for cell in row if cell)
        return points, len({len(row) for row in numeric}) == 1

    return max(",;\t| ", key=score)


def _text_rows(data: bytes) -> list[Row]:
    text = _decoded(data).rstrip("\0")
    if re.search("[\0-\x08]", text):
        raise ValueError("this is not a text table, .xlsx or .npy file; save it as one of those")
    kept = []
    for number, line in enumerate(map(tidied, re.split(r"\r*\n|[\r\x85\u2028]", text)), 1):
        content, *remark = _COMMENT.split(line, maxsplit=1)
        if content.strip(' \t,;|"') or content.strip() == '""':
            kept.append((number, content, False))
        elif remark:
            kept.append((number, remark[0], True))
    delimiter = _delimiter([line for _, line, comment in kept if not comment])
    rows = []
    for number, line, comment in kept:
        if comment and delimiter != ";":
            line = line.partition(";")[0]
        spaced = (comment or not re.search(r"\d", line)) and delimiter not in line
        cells = _split(line, " " if spaced and delimiter != ";" else delimiter)
        rows.append(Row(number, cells, comment))
    return rows


def _sheet_rows(data: bytes, sheet: str | None) -> list[Row]:
    from openpyxl import load_workbook

    try:
        if (
            sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > MOST_UNPACKED
        ):
            raise OverflowError(f"it unpacks to more than {MOST_UNPACKED // 10**6} MB")
        tables = {}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            for page in load_workbook(io.BytesIO(data), read_only=True, data_only=True):
                page.reset_dimensions()
                tables[page.title] = [
                    (number, ["" if value is None else tidied(str(value)).strip() for value in row])
                    for number, row in enumerate(page.iter_rows(values_only=True), 1)
                ]
    except Exception as error:  # openpyxl raises whatever its zip and XML parsers do
        raise ValueError(f"cannot read this as an .xlsx workbook: {error}") from None
    filled = [name for name, rows in tables.items() if sum(any(map(parts, c)) for _, c in rows) > 3]
    if sheet not in tables and (sheet or len(filled) > 1):
        problem = f"no sheet is named {sheet!r}" if sheet else "several sheets hold numbers"
        raise ValueError(f"{problem}; pick one with --sheet: {', '.join(filled)}")
    rows = [
        (number, cells) for number, cells in tables[sheet or [*filled, *tables][0]] if any(cells)
    ]
    width = max((len(cells) for _, cells in rows), default=0)
    return [
        Row(n, cells + [""] * (width - len(cells)), bool(_COMMENT.match(cells[0])))
        for n, cells in rows
    ]


def _array_rows(data: bytes) -> list[Row]:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header fails in NumPy's tokenizer or allocator
        raise ValueError(f"cannot read this as a .npy array of numbers: {error}") from None
    if array.ndim not in (1, 2):
        raise ValueError(f"the array has shape {array.shape}; it needs one or two dimensions")
    if array.ndim == 2 and len(array) <= 4 < array.shape[1]:
        array = array.T
    rows = [Row(0, list(array.dtype.names))] if array.dtype.names else []
    for number, row in enumerate(array, 1):
        rows.append(Row(number, [str(v) for v in (row if array.dtype.names else np.ravel(row))]))
    return rows


def rows_of(data: bytes, sheet: str | None) -> list[Row]:
    """Return the rows that are not blank. The content decides the format, not the file's name."""
    if data.startswith(b"PK\3\4"):
        return _sheet_rows(data, sheet)
    if sheet:
        raise ValueError("--sheet applies only to an .xlsx workbook")
    try:
        return _array_rows(data) if data.startswith(b"\x93NUMPY") else _text_rows(data)
    except csv.Error as error:
        raise ValueError(f"cannot split this into cells: {error}") from None
