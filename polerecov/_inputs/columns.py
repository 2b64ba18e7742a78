"""Find the data below titles and headers, and give each column its role."""

import re
from collections.abc import Sequence

import numpy as np

from .cells import Row
from .literals import parts

ROLES = ("x", "value", "re", "im", "error", "skip")
_NAMES = {
    "error": r"(.* )?(err(or)?s?|sigma|σ|unc(ertainty)?|std(dev|ev)?|sd|noise|d[fys]|±)( .*)?",
    "re": r"(.* )?(re|real)( .*)?|re(al)?([fsyaδ]|delta|part)|[fsy]re",
    "im": r"(.* )?(im|imag|imaginary)( .*)?|im(ag)?([fsyaδ]|delta|part)|[fsy]im",
    "x": r"[xzlℓtλ]( n)?|ell|lambda|position|angular momentum",
    "value": r"([fys]|δ|delta|values?|samples?|phase shifts?)( ([xzln]|deg|degrees|rad|matrix))?",
}
_LAYOUTS = [{"value"}, {"re"}, {"re", "im"}]


def _is_data(row: Row, width: int, below_header: bool) -> bool:
    """Tell a data row, even a damaged one, from a title or a header."""
    cells = [cell for cell in row.cells if cell]
    if row.comment or not cells:
        return below_header and not row.comment
    if sum(map(bool, map(parts, cells))) > len(cells) / 2:
        return True
    starts = re.match(r"(?i)[+-]?\.?\d|[+-]?(nan|inf|n/?a)\b|#", cells[0])
    if starts and len(row.cells) == width and (len(cells) > 1 or " " not in cells[0]):
        return True
    decimals = [bool(re.search(r"\d[.,]\d", cell)) for cell in cells]
    return any(decimals) if below_header else width > 1 and sum(decimals) >= width


def _rejoined(row: Row, width: int) -> Row:
    """Mend names such as "Re S", which come apart in a table split at spaces."""
    if len(row.cells) <= width:
        return row
    text = re.sub(r"(?i)\b(re|im|real|imag)\0(?!re|im)", r"\1 ", "\0".join(row.cells))
    return row._replace(cells=text.split("\0"))


def split_header(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """Return the possible headers and the data, without nameless empty columns."""
    numeric = [row for row in rows if not row.comment and any(map(parts, row.cells))]
    if not numeric:
        raise ValueError("found no numbers")
    width = len(numeric[len(numeric) // 2].cells)
    above: list[Row] = []
    names: list[str] = []
    for row in rows:
        if row is numeric[-1] or _is_data(row, width, bool(names)):
            break
        above.append(row)
        if not row.comment and len(row.cells) == width and all(map(_named, row.cells)):
            names = row.cells
    titles = [row.cells for row in above if any(row.cells)]
    data = [row for row in rows[len(above) :] if not row.comment and row.cells not in titles]
    for row in data:
        if any(row.cells[width:]):
            raise ValueError(f"line {row.line}: {len(row.cells)} cells, where others have {width}")
    used = sorted(
        {
            i
            for cells in [names, *(row.cells for row in data)]
            for i, cell in enumerate(cells)
            if cell
        }
    )

    def trimmed(row: Row) -> Row:
        return row._replace(cells=[row.cells[i] if i < len(row.cells) else "" for i in used])

    headers = [_rejoined(row, width) for row in above]
    headers = [row for row in headers if used[-1] < len(row.cells) and not any(row.cells[width:])]
    return list(map(trimmed, headers)), list(map(trimmed, data))


def _named(name: str) -> str:
    words = " ".join(re.findall(r"[^\W_]+|±", name.lower()))
    bare = " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[/].*", "", name.lower())))  # without a unit
    found = (
        role
        for text in (words, bare)
        for role, pattern in _NAMES.items()
        if re.fullmatch(pattern, text)
    )
    return next(found, "")


def _complete(roles: Sequence[str]) -> bool:
    once = all(roles.count(role) <= 1 for role in ROLES[:4])
    return once and {"value", "re", "im"} & set(roles) in _LAYOUTS


def _by_header(header: Row, data: list[Row]) -> list[str] | None:
    roles = [_named(name) for name in header.cells]
    if "x" not in roles:
        roles = [
            "x" if name.lower() == "n" else role
            for name, role in zip(header.cells, roles, strict=True)
        ]
    for index, name in enumerate(header.cells):
        labels = not roles[index] and not any(parts(row.cells[index]) for row in data)
        row_number = not name and not index and "x" in roles
        if labels or row_number or (not roles[index] and {"x", "re", "im"} <= set(roles)):
            roles[index] = "skip"
    unknown = [index for index, role in enumerate(roles) if not role]
    if len(unknown) == 1 and len(set(roles)) > 1 and not header.comment:
        if not {"value", "re", "im"} & set(roles):
            roles[unknown[0]] = "value"
        elif unknown == [0] and "x" not in roles and header.cells[0]:
            roles[0] = "x"
    return roles if all(roles) and _complete(roles) else None


def _by_position(data: list[Row]) -> list[str]:
    width = len(data[0].cells)
    complex_at = {
        i for row in data for i, cell in enumerate(row.cells) if (parts(cell) or (0, 0))[1]
    }
    if complex_at and width - min(complex_at) <= 2 and min(complex_at) <= 1:
        return ["x"] * min(complex_at) + ["value"] + ["error"] * (width - min(complex_at) - 1)
    if width > 4:
        raise ValueError(
            f"line {data[0].line}: {width} columns and no header; name them with --columns"
        )
    if width == 3:
        value, third = (
            np.array([float((parts(row.cells[i]) or (0, 0))[0]) for row in data]) for i in (1, 2)
        )
        share = abs(value) / np.maximum(third, 1e-200)
        if third.min() > 0 and (np.ptp(third) == 0 or 3 < share.min() > 0.9 * share.max()):
            raise ValueError(
                f"line {data[0].line}: the third column could be an imaginary part or an "
                "uncertainty; say --columns x,re,im or --columns x,value,error"
            )
    return ["x", "re", "im", "error"][:width] if width > 2 else ["x", "value"][-width:]


def roles_of(headers: list[Row], data: list[Row], columns: str | Sequence[str] | None) -> list[str]:
    """Return each column's role: as `columns` says, else as a header does, else by position."""
    width = len(data[0].cells)
    if columns is not None:
        names = re.split(r"[,\s]+", columns.strip()) if isinstance(columns, str) else columns
        given = ["skip" if name in ("skip", "-", "_") else _named(str(name)) for name in names]
        if not (all(given) and _complete(given)):
            raise ValueError(
                f"--columns needs value or re,im, and may add x, error and skip; got {columns!r}"
            )
        if len(given) != width:
            raise ValueError(f"--columns names {len(given)} columns, but the data have {width}")
        return given
    for header in reversed(headers):
        if roles := _by_header(header, data):
            return roles
    for header in headers:
        named = any(map(_named, header.cells))
        if not header.comment and all(header.cells[1:]) and width > 1 and (width > 2 or named):
            raise ValueError(
                f"line {header.line}: cannot tell the columns from {', '.join(header.cells)}; "
                "name them with --columns, from x, value, re, im, error and skip"
            )
    return _by_position(data)
