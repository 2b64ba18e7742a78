"""Read what a user types after `make run` or `make sweep`: a notebook, and its parameters."""

import ast
import math
import os
import re
from pathlib import Path

import papermill

ROOT = Path(__file__).resolve().parent.parent
QUOTED = r""""[^"]*"|'[^']*'"""


def for_papermill(path: Path) -> str:
    """Escape the braces in a path, which papermill would take for a template's."""
    return str(path).replace("{", "{{").replace("}", "}}")


def find(name: str) -> Path:
    """Return the notebook of that name."""
    notebooks = {path.stem: path for path in sorted(ROOT.glob("notebooks/*.ipynb"))}
    if Path(name).stem not in notebooks:
        raise ValueError(f"unknown notebook {name!r}; choose NB from: {', '.join(notebooks)}")
    return notebooks[Path(name).stem]


def of_the_paper() -> list[Path]:
    """Return the notebooks that reproduce the paper."""
    every = sorted(ROOT.glob("notebooks/*.ipynb"))
    return [path for path in every if path.name.startswith(("fig", "table", "section"))]


def defaults(notebook: Path) -> dict[str, object]:
    """Return a notebook's parameters, as its first code cell sets them."""
    known = papermill.inspect_notebook(for_papermill(notebook))
    return {name: ast.literal_eval(each["default"]) for name, each in known.items()}


def unquoted(text: str) -> str:
    """Return `text` without the quotes around it, if it has any."""
    return text[1:-1] if re.fullmatch(QUOTED, text) else text


def _with_pythons_j(text: str) -> str:
    """Rewrite an imaginary unit as Python wants it: 2i becomes 2j, and a bare i becomes 1j."""
    text = re.sub(r"(?<=[\d.])\*?[ij]\b", "j", text)
    return re.sub(r"(?<![\w.])[ij]\b", "1j", text)


def convert(name: str, text: str, default: object) -> object:
    """Read `text` as the kind of value that the parameter's default is."""
    text = unquoted(text)
    if isinstance(default, str):
        # Notebooks run in notebooks/, but a path is typed from the top folder.
        is_a_path = name == "path" or (name == "style" and text.endswith(".mplstyle"))
        return os.path.abspath(os.path.expanduser(text)) if is_a_path and text else text
    if default is None and text == "None":
        return None
    try:
        value = ast.literal_eval(_with_pythons_j(text))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        value = None
    if isinstance(default, list):
        value = list(value) if isinstance(value, list | tuple) else [value]
    items = value if isinstance(default, list) else [value]
    if not items or not all(
        isinstance(x, int | float | complex) and abs(x) < math.inf for x in items
    ):
        raise ValueError(f"cannot read {name}={text[:60]}; its default is {default!r}")
    return value


def pairs(notebook: Path, text: str) -> dict[str, str]:
    """Split "name=value name=value", checking each name against the notebook's.

    A value runs up to the next name, unless it is in quotes.
    """
    known, found = defaults(notebook), {}
    for match in re.finditer(rf"(?s)([^\s=]+)(=?)({QUOTED}|.*?)(?:\s+(?=\w+=)|$)", text.strip()):
        name, equals, value = match.groups()
        if not equals or name not in known:
            problem = f"unknown parameter {name!r}" if equals else f"{match[0]!r} is not name=value"
            raise ValueError(f"{problem}; {notebook.stem} takes: {', '.join(known) or 'none'}")
        if name in found:
            raise ValueError(f"{name} is given twice")
        found[name] = value.strip()
    return found


def parameters(notebook: Path, text: str) -> dict[str, object]:
    """Return the values that "name=value name=value" sets."""
    known = defaults(notebook)
    return {
        name: convert(name, value, known[name]) for name, value in pairs(notebook, text).items()
    }


def refuse_stray_words(target: str, notebook: Path, own: set[str]) -> None:
    """Refuse what Make took for itself from the command line, though it was meant for the run.

    The Makefile lists that in STRAY. `own` are the variables that this target reads.
    """
    stray = []
    for word in os.environ.get("STRAY", "").split():
        # A long name in capitals, such as PYTHON, is a setting for Make or for the environment.
        a_setting = re.fullmatch(r"[A-Z][A-Z_]{2,}", word) and "=" not in os.environ.get(word, "=")
        if word not in own and not a_setting:
            stray.append(f"{word}={os.environ[word]}" if word in os.environ else word)
    if stray:
        example = ' VARY="q=[2, 3] seed=[0, 1]"' if target == "sweep" else ""
        raise ValueError(
            f"make {target} would ignore {' '.join(stray)}. Parameters go in quotes, as in: "
            f'make {target} NB={notebook.stem} P="N0=40 eps=1e-6"{example}'
        )
