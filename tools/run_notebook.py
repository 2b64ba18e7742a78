"""Run a notebook with papermill, for `make figures`, `make run` and `make refresh`."""

import argparse
import ast
import logging
import os
import re
import shlex
import sys
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import papermill
from papermill.translators import PythonTranslator, papermill_translators

ROOT = Path(__file__).resolve().parent.parent


class LiteralTranslator(PythonTranslator):
    """Inject each value as the source text it is; papermill has no notion of complex numbers."""

    @classmethod
    def translate(cls, value: str) -> str:
        return value


def find(name: str) -> Path:
    """Return the notebook of that name."""
    notebooks = {path.stem: path for path in sorted(ROOT.glob("notebooks/*.ipynb"))}
    if Path(name).stem not in notebooks:
        raise ValueError(f"unknown notebook {name!r}; choose NB from: {', '.join(notebooks)}")
    return notebooks[Path(name).stem]


def convert(name: str, text: str, default: object) -> object:
    """Read `text` as the kind of value that the parameter's default is."""
    if isinstance(default, str):
        # Notebooks run in notebooks/, but a path is typed from the top folder.
        text = " ".join(shlex.split(text)) if text[:1] in ("'", '"') else text
        return os.path.abspath(os.path.expanduser(text)) if name == "path" and text else text
    try:
        value = ast.literal_eval(re.sub(r"(?<=[\d.])i\b", "j", text.strip("'\"")))
    except (ValueError, SyntaxError):
        value = None
    if isinstance(default, list):
        value = list(value) if isinstance(value, list | tuple) else [value]
    items = value if isinstance(default, list) else [value]
    if not items or not all(isinstance(item, int | float | complex) for item in items):
        raise ValueError(f"cannot read {name}={text}; its default is {default!r}")
    return value


def parameters(notebook: Path, text: str) -> dict[str, object]:
    """Read "name=value name=value", checking each name against the notebook's."""
    known = papermill.inspect_notebook(str(notebook))
    values = {}
    for pair in filter(None, re.split(r"\s+(?=\w+=)", text.strip())):
        name, equals, value = pair.partition("=")
        if not equals or name not in known:
            problem = f"unknown parameter {name!r}" if equals else f"{pair!r} is not name=value"
            raise ValueError(f"{problem}; {notebook.stem} takes: {', '.join(known) or 'none'}")
        if name in values:
            raise ValueError(f"{name} is given twice")
        values[name] = convert(name, value, ast.literal_eval(known[name]["default"]))
    return values


def execute(notebook: Path, executed: Path, folder: Path, values: dict[str, object]) -> None:
    """Run `notebook` into `executed`, with its figures and numbers going to `folder`."""
    os.environ["POLERECOV_OUTPUT"] = str(folder)
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    papermill_translators.register("python3", LiteralTranslator)
    papermill.execute_notebook(
        notebook,
        executed,
        {name: repr(value) for name, value in values.items()},
        kernel_name="python3",
        cwd=notebook.parent,
        progress_bar=False,
        skip_cells_with_tag="sliders",  # dead once stored, and they can hang a headless run
        request_save_on_cell_execute=False,
        extra_arguments=["--IPKernelApp.log_level=CRITICAL"],
    )


def store(executed: Path, notebook: Path) -> None:
    """Copy an executed notebook over its source, without timings, paths or widget state."""
    book = nbformat.read(executed, 4)
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    book.metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    for cell in book.cells:
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
    nbformat.write(book, notebook)


def new_folder(name: str) -> Path:
    """Create the first unused runs/<name>-<number>."""
    for number in count(1):
        folder = ROOT / "runs" / f"{name}-{number:03}"
        try:
            folder.mkdir(parents=True)
        except FileExistsError:
            continue
        return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mode", choices=["figures", "run", "refresh"])
    parser.add_argument("notebook")
    parser.add_argument("parameters", nargs="?", default="")
    arguments = parser.parse_args()
    logging.getLogger("papermill").setLevel(logging.ERROR)
    try:
        notebook = find(arguments.notebook)
        values = parameters(notebook, arguments.parameters)
        if arguments.mode == "run":
            folder = new_folder(notebook.stem)
            print(folder.relative_to(ROOT), flush=True)
            execute(notebook, folder / notebook.name, folder, values)
            return
        with TemporaryDirectory() as scratch:
            executed = Path(scratch, notebook.name)
            folder = ROOT / "figures" if arguments.mode == "figures" else Path(scratch)
            execute(notebook, executed, folder, values)
            if arguments.mode == "refresh":
                store(executed, notebook)
    except papermill.PapermillExecutionError as error:
        sys.exit(
            f"{notebook.stem} failed in cell {error.exec_count}: {error.ename}: {error.evalue}"
        )
    except ValueError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
