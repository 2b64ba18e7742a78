"""The notebooks as a class gets them: under plain names, with or without their answers."""

import re
import tomllib
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import nbformat
from nbformat import NotebookNode

import polerecov

ROOT = Path(__file__).resolve().parent.parent
# The repository keeps the names under which these were released. Every other name stays as it is.
PLAIN_NAMES = {
    "01_walkthrough": "01_lesson1_finding_a_pole",
    "02_solutions": "01_lesson1_solutions",
    "03_checking_the_answer": "02_lesson2_checking_the_answer",
    "04_solutions": "02_lesson2_solutions",
    "05_several_poles": "03_lesson3_several_poles",
    "06_solutions": "03_lesson3_solutions",
}
SOLUTIONS = [name for name in PLAIN_NAMES if name.endswith("_solutions")]
LESSONS = [name for name in PLAIN_NAMES if name not in SOLUTIONS]
NOT_IN_THE_BROWSER = ["beyond_comparison"]  # it needs AAA, which the browser's SciPy lacks

SLIDE = re.compile(r"<!-- slide: (.*?)-->\n*", re.S)
FOLDED_ANSWER = re.compile(r"<details>\s*<summary>(?!Hint<).*?</details>\n*", re.S)
# A lesson names its solutions in a sentence of its own, and the start page in a table's cell.
SOLUTIONS_SENTENCE = re.compile(r" ?\[Worked solutions\]\([^)]*\)[^.]*\.")
SOLUTIONS_IN_A_TABLE = re.compile(r", with \[solutions\]\([^)]*\)")
LINK = re.compile(r"\[([^\[\]]+)\]\((?!https?:)([\w./-]+\.\w+)(#[^)]*)?\)")


def plain_name(name: str) -> str:
    """Return the file name under which a class gets the notebook `name`."""
    return f"{PLAIN_NAMES.get(name, name)}.ipynb"


def read(name: str) -> NotebookNode:
    """Return a stored notebook."""
    return nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4)


def drop_answers(book: NotebookNode) -> None:
    """Take out every fold that is no hint, and every mention of the worked solutions."""
    for cell in book.cells:
        if cell.cell_type == "markdown":
            for pattern in (FOLDED_ANSWER, SOLUTIONS_SENTENCE, SOLUTIONS_IN_A_TABLE):
                cell.source = pattern.sub("", cell.source)
    book.cells = [cell for cell in book.cells if cell.source.strip()]


def relinked(text: str, targets: dict[str, str]) -> str:
    """Point each link at its place in `targets`. A link that has none becomes plain text."""

    def link(found: re.Match) -> str:
        words, target, anchor = found.groups("")
        return f"[{words}]({targets[target]}{anchor})" if target in targets else words

    return LINK.sub(link, text)


def for_a_class(
    left_out: list[str], files: dict[str, str], *, answers: bool
) -> dict[str, NotebookNode]:
    """Return the notebooks by their new file names. `files` says where other links lead."""
    if not answers:
        left_out = left_out + SOLUTIONS
    names = [path.stem for path in ROOT.glob("notebooks/*.ipynb") if path.stem not in left_out]
    targets = files | {f"{name}.ipynb": plain_name(name) for name in names}
    books = {}
    for name in names:
        book = books[plain_name(name)] = read(name)
        if not answers:
            drop_answers(book)
        for cell in book.cells:
            if cell.cell_type == "markdown":
                cell.source = relinked(SLIDE.sub("", cell.source), targets)
    return books


def write_wheel(folder: Path, *more: Path) -> Path:
    """Pack the package, the notebooks' helpers and any `more` modules, and return the wheel.

    It has a name of its own, or pip would skip it wherever the bare package is installed.
    """
    name = f"polerecov_class-{polerecov.__version__}"
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    sliders = [each for each in project["optional-dependencies"]["figures"] if "widgets" in each]
    metadata = [
        "Metadata-Version: 2.1",
        "Name: polerecov-class",
        f"Version: {polerecov.__version__}",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {each}" for each in project["dependencies"] + sliders),
    ]
    path, info = folder / f"{name}-py3-none-any.whl", f"{name}.dist-info"
    with ZipFile(path, "w", ZIP_DEFLATED) as wheel:
        for package in (ROOT / "polerecov", ROOT / "notebooks" / "support"):
            for module in sorted(package.rglob("*.py")):
                wheel.write(module, module.relative_to(package.parent))
        for module in more:
            wheel.write(module, module.name)
        wheel.write(ROOT / "LICENSE", f"{info}/LICENSE")
        wheel.writestr(f"{info}/METADATA", "\n".join(metadata) + "\n")
        layout = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
        wheel.writestr(f"{info}/WHEEL", layout)
        packed = [*wheel.namelist(), f"{info}/RECORD"]
        wheel.writestr(f"{info}/RECORD", "".join(f"{file},,\n" for file in packed))
    return path
