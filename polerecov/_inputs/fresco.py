"""FRESCO's fort.7: Re S, Im S, L, J, JT and a label, with energies following each other."""

from fractions import Fraction

from .cells import Row
from .literals import parts

FRESCO_COLUMNS = ("re", "im", "x", "j", "jt")
SPINS = {"plus": 1, "minus": -1, "equal": 0}


def is_fresco(rows: list[Row]) -> bool:
    """Tell a fort.7 by its label, or by whole L beside half-integer J and JT in five columns."""

    def fits(cells: list[str]) -> bool:
        spins = [cell.replace(",", ".").endswith((".0", ".5")) for cell in cells[3:]]
        return len(cells) == 5 and cells[2].isdigit() and all(spins)

    rows = [row for row in rows if not row.comment]
    return any("S(L" in "".join(row.cells) for row in rows) or (
        bool(rows) and all(fits(row.cells) for row in rows)
    )


def _energies(rows: list[Row]) -> list[list[tuple[Row, Fraction]]]:
    """Split where the first wave recurs, and give each row its J - L."""
    blocks: list[dict[tuple, Row]] = [{}]
    for row in rows:
        numbers = [number[0] for cell in row.cells[:5] if (number := parts(cell))]
        if row.comment or not (any(blocks) or numbers[1:]):
            continue
        if len(numbers) < 5:
            raise ValueError(f"line {row.line}: a fort.7 row needs Re S, Im S, L, J and JT")
        key, block = tuple(map(Fraction, numbers[2:])), blocks[-1]
        if key in block and block[key].cells == row.cells[:3]:
            continue
        if key in block and key == next(iter(block)):
            blocks.append(block := {})
        elif key in block:
            raise ValueError(
                f"line {row.line}: this L and J have another S on line {block[key].line}"
            )
        block[key] = row._replace(cells=row.cells[:3])
    return [[(row, j - ell) for (ell, j, _), row in block.items()] for block in blocks]


def chosen_waves(rows: list[Row], energy: int | None, j: str | None) -> list[Row]:
    """Return Re S, Im S and L for one energy and one J for each L."""
    blocks, problems = _energies(rows), []
    if not blocks[0]:
        raise ValueError("found no partial waves")
    if energy not in range(1, len(blocks) + 1) and (energy is not None or len(blocks) > 1):
        listed = ", ".join(
            f"{n} (lines {b[0][0].line}-{b[-1][0].line})" for n, b in enumerate(blocks, 1)
        )
        problems.append(f"the file has the energies {listed}; pick one with --energy")
    block = blocks[0 if problems or energy is None else energy - 1]
    offsets = sorted({offset for _, offset in block}, reverse=True)
    names = {
        name: max(picks, key=abs)
        for name, sign in SPINS.items()
        if (picks := [o for o in offsets if (o > 0) - (o < 0) == sign])
    }
    if j not in names and (j is not None or len(offsets) > 1):
        listed = ", ".join(
            f"{name} (J = L{f' + {o}' * (o > 0)}{f' - {-o}' * (o < 0)})"
            for name, o in names.items()
        )
        problems.append(f"the values of J for each L are {listed}; pick one with --j")
    if problems:
        raise ValueError("; and ".join(problems))
    return [row for row, offset in block if j is None or offset == names[j]]
