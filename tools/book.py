"""Build the notebooks and the manual as one static site, in build/book. It needs no network."""

import json
import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from sphinx.cmd.build import main

import polerecov

ROOT = Path(__file__).resolve().parent.parent
CONFIGURATION = """
project = html_title = "polerecov"
copyright = "The polerecov developers"
extensions = ["myst_nb", "sphinx-mathjax-offline"]
exclude_patterns = ["downloads"]
html_theme = "furo"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
html_static_path = ["_static"]
html_css_files = ["tables.css"]
"""
TABLES_CSS = """
.cell_output table.dataframe { border-collapse: collapse; width: auto; table-layout: auto; }
.cell_output table.dataframe :is(th, td) { padding: 0.25em 0.8em; text-align: left; }
.cell_output table.dataframe { font-size: 0.85em; white-space: nowrap; }
.cell .highlight pre { white-space: pre-wrap; }
.cell_output .output.text_html { overflow-x: auto; }
details { margin-bottom: 1em; }
"""
PARTS = {
    "Learn": ["notebooks/0*", "docs/notation"],
    "Manual": [
        f"docs/{page}"
        for page in ("reproducing", "teaching", "method", "api", "errata", "contributing")
    ],
    "The paper": ["figures/README", "notebooks/fig*", "notebooks/table*", "figures/table*"],
    "Beyond the paper": [
        "docs/beyond/README",
        "docs/beyond/[a-z]*",
        "notebooks/beyond*",
        "notebooks/your_*",
    ],
    "The package": ["source/index"],
}


def offer_download(path: Path) -> None:
    """Put a link to the notebook itself under its title."""
    book = json.loads(path.read_text("utf-8"))
    link = f"\n{{download}}`Download this notebook <../downloads/{path.name}>`, to run it in "
    link += "the `notebooks` folder of the repository.\n"
    book["cells"][0]["source"].insert(1, link)
    path.write_text(json.dumps(book), "utf-8")


def source_page(module: str) -> str:
    """Return the name of the page that shows a module."""
    return module.replace(".", "-")


def write_source(folder: Path) -> None:
    """Write one page for each file of the package, and their index."""
    folder.mkdir()
    index = "# Source\n\nThe paper's method lies at the top, and what we added in `beyond`.\n\n"
    index += "```{toctree}\n:maxdepth: 1\n\n"
    for path in sorted(ROOT.glob("polerecov/**/*.py")):
        name = path.relative_to(ROOT)
        page = source_page(".".join(name.with_suffix("").parts))
        code = f"````{{code-block}} python\n:linenos:\n\n{path.read_text('utf-8')}````"
        (folder / f"{page}.md").write_text(
            f"# `{Path(*name.parts[1:]).as_posix()}`\n\n{code}\n", "utf-8"
        )
        index += f"{page}\n"
    (folder / "index.md").write_text(index + "```\n", "utf-8")


def link_to_source(api: Path) -> None:
    """Put a link under each name of the API page."""

    def linked(heading: re.Match) -> str:
        page = source_page(getattr(polerecov, heading[1]).__module__)
        return f"{heading[0]}\n[Source](../source/{page}.md)\n"

    api.write_text(re.sub(r"(?m)^## (\w+)\n", linked, api.read_text("utf-8")), "utf-8")


def build(output: Path) -> int:
    """Build into `output`, and return Sphinx's exit status. A broken link is an error."""
    with TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        for folder in ("docs", "figures", "notebooks"):
            shutil.copytree(
                ROOT / folder, source / folder, ignore=shutil.ignore_patterns(".*", "support")
            )
        shutil.copytree(source / "notebooks", source / "downloads")
        for path in source.glob("notebooks/*.ipynb"):
            offer_download(path)
        write_source(source / "source")
        link_to_source(source / "docs" / "api.md")
        (source / "_static").mkdir()
        (source / "_static" / "tables.css").write_text(TABLES_CSS)
        index = (ROOT / "README.md").read_text("utf-8")
        for caption, pages in PARTS.items():
            index += "\n".join(
                ["\n```{toctree}", ":hidden:", ":glob:", f":caption: {caption}", *pages, "```\n"]
            )
        (source / "index.md").write_text(index, "utf-8")
        (source / "conf.py").write_text(CONFIGURATION)
        site = Path(scratch, "site")
        status = main(["-q", "-W", "-d", f"{scratch}/cache", str(source), str(site)])
        if not status:
            shutil.rmtree(output, ignore_errors=True)
            shutil.copytree(site, output)
        return status


if __name__ == "__main__":
    if status := build(ROOT / "build" / "book"):
        sys.exit(status)
    print("build/book/index.html")
