"""The `polerecov` command."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

import numpy as np

from . import FoundPoles, Samples, __version__, find_poles, partial_waves, read_samples

_PICTURES = (".png", ".pdf", ".svg")
_EXAMPLES = """examples:
  polerecov samples.csv
  polerecov samples.txt --columns x,value,error --plot fit.png
  polerecov fort.7 --quantity s-matrix --energy 2 --j plus
  polerecov phases.xlsx --quantity phase-shift --degrees --json
  cat values.txt | polerecov - --start 0 --step 0.25

The exit status is 0 for any verdict, and 2 for bad input."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"polerecov: error: {' '.join(message.split())}\n")


def _parser() -> _Parser:
    parser = _Parser(
        prog="polerecov",
        description="Find the poles of a function from equally spaced samples on the real axis.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "file",
        nargs="?",
        metavar="FILE",
        help="text table, .xlsx, .npy or FRESCO fort.7, up to 2 MB; - for standard input",
    )
    add(
        "--quantity",
        choices=["values", "s-matrix", "phase-shift"],
        help="partial waves give poles in l (default: values; s-matrix for a fort.7)",
    )
    add("--degrees", action="store_true", help="phase shifts are in degrees, not radians")
    add("--columns", metavar="ROLES", help="each column's role: x, value, re, im, error or skip")
    add("--start", type=float, help="first x, if the file has none (default: 0.5, or l = 0)")
    add("--step", type=float, help="spacing of x, if the file has none (default: 1)")
    add("--noise", type=float, help="standard deviation of the file's values (default: estimated)")
    add("--sheet", metavar="NAME", help="which sheet of a workbook")
    add("--energy", type=int, metavar="N", help="which energy of a fort.7, counted from 1")
    add("--j", choices=["plus", "minus", "equal"], help="which J for each L of a fort.7")
    add("--plot", type=Path, metavar="OUT.png", help="draw the diagnostics as PNG, PDF or SVG")
    add("--json", action="store_true", help="print JSON instead of a table")
    add("--version", action="version", version=f"polerecov {__version__}")
    return parser


def _samples(options: argparse.Namespace) -> tuple[Samples, str]:
    """Return the samples that the options describe, and what quantity they were read as."""
    samples = read_samples(
        options.file,
        columns=options.columns,
        sheet=options.sheet,
        energy=options.energy,
        j=options.j,
    )
    if options.noise is not None:
        if not 0 <= options.noise < np.inf:
            raise ValueError(f"--noise must be finite and not negative, got {options.noise}")
        samples = replace(samples, noise=np.full(samples.values.size, options.noise))
    quantity = options.quantity or ("s-matrix" if "jt" in samples.columns else "values")
    if quantity != "values":
        samples = partial_waves(samples, quantity, degrees=options.degrees)
    grid = {
        name: value for name in ("start", "step") if (value := getattr(options, name)) is not None
    }
    if grid and "x" in samples.columns:
        raise ValueError("--start and --step are for a file with no x column, but this has one")
    return replace(samples, **grid), quantity


def _as_json(found: FoundPoles) -> str:
    columns = found.poles, found.residues, found.pole_errors, found.residue_errors, found.orders
    poles = [
        {
            "location": [z.real, z.imag],
            "residue": [r.real, r.imag],
            "location_error": dz,
            "residue_error": dr,
            "order": int(order),
        }
        for z, r, dz, dr, order in zip(*columns, strict=True)
    ]
    return json.dumps(
        {"format": 1, "verdict": found.verdict, "reason": found.reason, "poles": poles}
    )


def _save_plot(found: FoundPoles, path: Path) -> None:
    import matplotlib

    matplotlib.use("agg")
    picture = io.BytesIO()
    found.plot().savefig(picture, format=path.suffix[1:].lower(), dpi=150)
    try:
        path.write_bytes(picture.getvalue())
    except OSError as error:
        raise ValueError(f"cannot write {path}: {error.strerror}") from None


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. Bad input ends it with one line on standard error and status 2."""
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.file is None and sys.stdin.isatty():
        parser.error("give a FILE, or pipe samples in; see --help")
    options.file = "-" if options.file is None else options.file
    if options.degrees and options.quantity != "phase-shift":
        parser.error("--degrees needs --quantity phase-shift")
    if options.plot and options.plot.suffix.lower() not in _PICTURES:
        parser.error(f"--plot {options.plot} must end in {', '.join(_PICTURES)}")
    if options.plot and os.path.realpath(options.plot) == os.path.realpath(options.file):
        parser.error(f"--plot would overwrite the input {options.file}")
    try:
        samples, quantity = _samples(options)
        found = find_poles(samples)
        if options.plot:
            _save_plot(found, options.plot)
    except ValueError as error:
        parser.error(str(error))
    if options.json:
        print(_as_json(found))
        return
    name, note = ("x", "") if quantity == "values" else ("l", "; poles are in l, residues are of S")
    grid = f"{found.x.size} samples at {name} = {found.x[0]:g} to {found.x[-1]:g}"
    print(f"{found}\nread: {grid}, columns {','.join(samples.columns)}{note}")
