"""The `polerecov` command."""

import argparse
import errno
import io
import json
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

import numpy as np

from .. import __version__
from .finder.find import find_poles
from .finder.result import FoundPoles
from .reading.reading import fitted, read_samples
from .samples import QUANTITIES, Samples

INTERRUPTED, CLOSED_PIPE = 130, 141  # the statuses that a shell gives these signals
_SIGNED = ("--start", "--step", "--noise", "--range", "--j", "--jt", "--columns")
_PICTURES = (".png", ".pdf", ".svg")
_EXAMPLES = """examples:
  polerecov samples.csv
  polerecov samples.txt --columns x,value,error --plot fit.png
  polerecov fort.7 --energy 2 --j plus
  polerecov solver.log --table 2 --columns skip,re,im,x
  polerecov filter.s2p --parameter S21 --range 2.4:2.5
  polerecov phases.xlsx --quantity phase-shift --degrees --json
  cat values.txt | polerecov - --start 0 --step 0.25

The exit status is 0 for any verdict, and 2 for bad input or output that cannot be written."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"polerecov: error: {fitted(message)}\n")


def _range(text: str) -> tuple[float | None, ...]:
    try:
        low, high = (float(end) if end.strip() else None for end in text.split(":"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"write it as A:B, A: or :B, not {text!r}") from None
    return low, high


def _parser() -> _Parser:
    parser = _Parser(
        prog="polerecov",
        description="Find the poles of a function from its samples on the real axis.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "file",
        nargs="?",
        metavar="FILE",
        help="text table, log, .xlsx, .npy or Touchstone file, up to 50 MB; - for standard input",
    )
    add(
        "--columns",
        metavar="ROLES",
        help="the role of each number in a row: x, value, re, im, modulus, db, degrees, radians, "
        "turns, delta, error, j, jt or skip; modulus,delta means S = modulus exp(2i delta)",
    )
    add("--table", type=int, metavar="N", help="which of several tables, counted from 1")
    add("--range", type=_range, dest="x_range", metavar="A:B", help="keep only x from A to B")
    add(
        "--quantity",
        choices=QUANTITIES,
        help="partial waves give poles in l (default: values, unless the file says otherwise)",
    )
    add("--degrees", action="store_true", help="phases are in degrees, not radians")
    add("--start", type=float, help="first x, if the file has none (default: 0.5, or l = 0)")
    add("--step", type=float, help="spacing of x, if the file has none (default: 1)")
    add("--noise", type=float, help="standard deviation of the file's values (default: estimated)")
    add("--header", action=argparse.BooleanOptionalAction, help="a first row of digits is a header")
    add("--sheet", metavar="NAME", help="which sheet of a workbook")
    add("--parameter", metavar="S21", help="which parameter of a Touchstone file")
    add("--energy", type=int, metavar="N", help="which energy of a fort.7 or fort.45, from 1")
    add("--j", help="which J for each L: plus, minus, equal, or J - L as in -1/2")
    add("--jt", help="which total spin JT for each J, likewise")
    add("--average", action="store_true", help="average the values at one x, even if they differ")
    add("--plot", type=Path, metavar="OUT.png", help="draw the diagnostics as PNG, PDF or SVG")
    add("--json", action="store_true", help="print JSON instead of a table")
    add("--version", action="version", version=f"polerecov {__version__}")
    return parser


def _plain(value: object) -> object:
    """Return a value as JSON holds it: a complex number as [re, im], and infinity as null."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, complex):
        return _plain([value.real, value.imag])
    return None if isinstance(value, float) and not np.isfinite(value) else value


def _as_json(found: FoundPoles, samples: Samples) -> str:
    keys = "location", "residue", "location_error", "residue_error", "order"
    arrays = found.poles, found.residues, found.pole_errors, found.residue_errors, found.orders
    poles = zip(*(array.tolist() for array in (*arrays, found.widths)), strict=True)
    candidates = [
        (c.location, c.laurent[0], c.location_error, c.laurent_errors[0], c.laurent.size, c.doubt)
        for c in found.doubtful
    ]
    answer = {
        "format": 1,
        "verdict": found.verdict,
        "reason": found.reason,
        "poles": [dict(zip((*keys, "width"), each, strict=True)) for each in poles],
        "candidates": [dict(zip((*keys, "doubt"), each, strict=True)) for each in candidates],
        "warnings": found.warnings,
        "noise": {
            "least": found.noise.min(),
            "median": np.median(found.noise),
            "most": found.noise.max(),
            "correlation": found.correlation,
        },
        "read": {
            "samples": found.x.size,
            "x": [found.x[0], found.x[-1]],
            "even": samples.points is None,
            "lines": samples.lines,
            "columns": samples.columns,
            "quantity": samples.quantity,
            "notes": samples.notes,
        },
    }
    return json.dumps(_plain(answer), allow_nan=False)


def _save_plot(found: FoundPoles, path: Path) -> None:
    import matplotlib

    matplotlib.use("agg")
    picture = io.BytesIO()
    found.plot().savefig(picture, format=path.suffix[1:].lower(), dpi=150)
    # Write beside it first, so that a full disk does not cost an earlier picture.
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        if target.exists() and not target.is_file():  # a device or a pipe must not be replaced
            target.write_bytes(picture.getvalue())
            return
        draft.write_bytes(picture.getvalue())
        draft.replace(target)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise ValueError(f"cannot write {path}: {error.strerror}") from None


def _glued(arguments: Sequence[str]) -> list[str]:
    """Join an option to a value such as -1e3, which argparse would take for another option."""
    words: list[str] = []
    for word in arguments:
        if words and words[-1] in _SIGNED and re.match(r"-[^-]", word):
            word = f"{words.pop()}={word}"
        words.append(word)
    return words


def _answer(parser: _Parser, arguments: Sequence[str]) -> str:
    """Return what the command prints."""
    options = vars(parser.parse_args(_glued(arguments)))
    file, plot, as_json, noise = (options.pop(name) for name in ("file", "plot", "json", "noise"))
    if file is None and (sys.stdin is None or sys.stdin.isatty()):
        parser.error("give a FILE, or pipe samples in; see --help")
    file = "-" if file is None else file
    if noise is not None and not 0 <= noise < np.inf:
        parser.error(f"--noise must be finite and not negative, got {noise}")
    if plot and plot.suffix.lower() not in _PICTURES:
        parser.error(f"--plot {plot} must end in {', '.join(_PICTURES)}")
    if plot and os.path.realpath(plot) == os.path.realpath(file):
        parser.error(f"--plot would overwrite the input {file}")
    try:
        samples = read_samples(file, **options)
        found = find_poles(samples, noise=noise)
        if plot:
            _save_plot(found, plot)
    except ValueError as error:
        parser.error(str(error))
    return _as_json(found, samples) if as_json else f"{found}\nread: {samples}"


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. Bad input ends it with a message on standard error and status 2."""
    parser = _parser()
    try:
        try:
            print(_answer(parser, sys.argv[1:] if arguments is None else arguments))
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except OSError as error:
        # Python flushes once more on its way out, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno in (errno.EPIPE, errno.EINVAL):  # the second is how Windows says it
            sys.exit(CLOSED_PIPE)
        parser.error(f"cannot write the result: {error.strerror}")
