"""Turn a text, .xlsx or .npy file into lines of text. The content decides, not the name."""

import codecs
import io
import re
import sys
import warnings
import zipfile

import numpy as np

from .literals import NO_VALUE, number, tidied

MOST_BYTES = 50_000_000
# Each limit keeps reading to seconds. A part is a line, a number of an array, or a tag of XML.
MOST_PARTS, MOST_COLUMNS = 3_000_000, 500
CELL_BREAK = "\x1f"  # parts the cells of a workbook or an array; no text file has it
_OTHER_FORMATS = {  # by their first bytes
    ".xls": rb"\xd0\xcf\x11\xe0",
    ".gz": rb"\x1f\x8b",
    "HDF5": rb"\x89HDF",
    ".ods": rb"(?s)PK\x03\x04.{26}mimetype",
    ".npz": rb"(?s)PK\x03\x04.{26}[\w ./-]{1,99}\.npy",
}
_TEXT_FORMATS = {  # by their first lines; their numbers look like tables, but are none
    "CITIfile": r"(?i)(\s*+[#!].*+)*+\s*+CITIFILE\s+[A-Z]\.\d",
    "Universal File Format (UFF)": r"\s*   -1\s*\n +\d++(b|\s*\n(?![-+.\d\s]*$))",
    "SPICE raw": r"Title:(.*\n){1,9}Plotname:(.*\n){1,9}No\. Variables:",
}
FIRST_BYTES = 10_000  # enough for those lines, and for comments above them
_FORMULA = re.compile(rb'(<c r="([A-Z]++)\d++"[^<>]*+><f[^<]*+(?:</f>)?)<v>([^<]++)</v></c>')
# A workbook with this mark awaits its calculation, and may store 0 in place of each result.
_PENDING = re.compile(rb'fullCalcOnLoad="(1|true)"|calcOnSave="(0|false)"')
_REPAIRS = [  # of a workbook's XML, where openpyxl would fail, crawl or lose something
    (rb"http://purl.oclc.org/ooxml/(\w++)/", rb"http://schemas.openxmlformats.org/\1/2006/"),
    (rb'<(?:\w++:)?c r="\w++"[^<>/]*+/>', b""),  # a cell that is formatted but empty
    (  # a formula that was never calculated
        rb'<c (r="\w++")(?![^<>]*t="str")[^<>]*+><f[^<]*+(?:</f>)?(?:<v ?/>|<v></v>)?</c>',
        rb'<c \1 t="str"><v>' + NO_VALUE.encode() + b"</v></c>",
    ),
]


def content(path: str) -> bytes:
    """Return the bytes of a file, or of standard input for "-"."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MOST_BYTES + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot be read: {error.strerror}") from error
    if len(data) > MOST_BYTES:
        raise ValueError(f"too large: the limit is {MOST_BYTES // 10**6} MB")
    return data


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if data[offset::2].count(0) > len(data) / 4:
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")  # code pages differ only in text we do not use


def _text_lines(data: bytes) -> list[str]:
    text = _decoded(data).rstrip("\0")
    if any(chr(code) in text for code in range(9)):
        raise ValueError("this is not a text table, .xlsx or .npy file; save it as one of those")
    for line_end in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(line_end, "\n")
    if text.count("\n") > MOST_PARTS:
        raise ValueError(f"too many lines: the limit is {MOST_PARTS:,}")
    return tidied(text).split("\n")


def _without_stand_ins(xml: bytes) -> bytes:
    """Take the value from formulas that have 0, unless another in their column has a result."""
    calculated = {column for _, column, value in _FORMULA.findall(xml) if value != b"0"}
    return _FORMULA.sub(lambda cell: cell[0] if cell[2] in calculated else cell[1] + b"</c>", xml)


def _repaired(data: bytes, styles: bool) -> io.BytesIO:
    archive, tags = zipfile.ZipFile(io.BytesIO(data)), 0
    if sum(item.file_size for item in archive.infolist()) > MOST_BYTES:
        raise OverflowError(f"it unpacks to more than {MOST_BYTES // 10**6} MB; save it as text")
    pending = any(_PENDING.search(archive.read(item)) for item in archive.infolist())
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            xml = _without_stand_ins(archive.read(name)) if pending else archive.read(name)
            for pattern, replacement in _REPAIRS:
                xml = re.sub(pattern, replacement, xml)
            if (tags := tags + xml.count(b"<")) > MOST_PARTS:
                raise OverflowError("it has too many cells; save it as text")
            if styles or not name.endswith("styles.xml"):
                copy.writestr(name, xml)
    return file


def _pages(data: bytes) -> dict[str, list[list[str]]]:
    """Return the cells of each sheet as text."""
    from openpyxl import load_workbook

    try:
        book = load_workbook(_repaired(data, styles=True), read_only=True, data_only=True)
    except (TypeError, ValueError, LookupError):  # styles only serve to tell dates from numbers
        book = load_workbook(_repaired(data, styles=False), read_only=True, data_only=True)
    pages: dict[str, list[list[str]]] = {}
    count = 0
    for page in book.worksheets:
        page.reset_dimensions()
        rows = pages[page.title] = []
        for row in page.iter_rows(values_only=True):
            if (count := count + 1 + len(row[:MOST_COLUMNS])) > MOST_PARTS:
                raise OverflowError("it has too many cells; save it as text")
            cells = ["" if value is None else value for value in row[:MOST_COLUMNS]]
            rows.append([" ".join(tidied(c).split()) if type(c) is str else str(c) for c in cells])
    return pages


def _sheet_lines(data: bytes, sheet: str | None) -> list[str]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about extensions that we do not read
            pages = _pages(data)
    except Exception as error:  # openpyxl raises whatever its zip and XML parsers do
        raise ValueError(f"cannot read this as an .xlsx workbook: {error}") from None
    filled = [
        name
        for name, rows in pages.items()
        if sum(any(c == NO_VALUE or number(c) is not None for c in row) for row in rows) > 3
    ]
    if sheet not in pages and (sheet or len(filled) != 1 < len(pages)):
        problem = f"{'several sheets hold' if filled else 'no sheet holds'} a table"
        problem = f"no sheet is named {sheet!r}" if sheet else problem
        raise ValueError(f"{problem}; pick one with --sheet: {', '.join(filled or pages)}")
    rows = pages.get(sheet or [*filled, *pages, ""][0], [])
    width = max(map(len, rows), default=0)
    return [CELL_BREAK.join(row + [""] * (width - len(row))) if any(row) else "" for row in rows]


def _array_lines(data: bytes) -> list[str]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about headers from old versions
            array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header fails in NumPy's tokenizer or allocator
        raise ValueError(f"cannot read this as a .npy array of numbers: {error}") from None
    if array.ndim == 2 and len(array) <= 4 < array.shape[1]:
        array = array.T
    if array.ndim not in (1, 2) or not array.nbytes or array[0].size > MOST_COLUMNS:
        raise ValueError(f"the array has shape {array.shape}; it must be a column or a table")
    names = array.dtype.names or ()
    if array.size * max(1, len(names)) * (2 if np.iscomplexobj(array) else 1) > MOST_PARTS:
        raise ValueError(f"the array has more than {MOST_PARTS:,} numbers; save a part of it")
    columns = [array[name] for name in names] or array.reshape(len(array), -1).T
    lines = [CELL_BREAK.join(map(str, row)) for row in zip(*columns, strict=True)]
    lines = [CELL_BREAK.join(names), *lines] if names else lines
    return [line.replace("\n", " ") for line in lines]


def lines_of(data: bytes, sheet: str | None, named: bool) -> tuple[list[str], str | None]:
    """Return the lines, and what parts their cells if the format says so."""
    head = data[:FIRST_BYTES].replace(b"\0", b"").decode("ascii", "ignore")  # also from UTF-16
    for name, first_lines in _TEXT_FORMATS.items():
        if not named and re.match(first_lines, head, re.M):  # with `named` columns, it is a log
            raise ValueError(f"{name} data are not read; export a table of x and the values")
    for name, start in _OTHER_FORMATS.items():
        if re.match(start, data):
            raise ValueError(f"{name} files are not read; save the table as text, .xlsx or .npy")
    if data.startswith(b"PK\3\4"):
        return _sheet_lines(data, sheet), CELL_BREAK
    if sheet:
        raise ValueError("--sheet applies only to an .xlsx workbook")
    if data.startswith(b"\x93NUMPY"):
        return _array_lines(data), CELL_BREAK
    return _text_lines(data), None
