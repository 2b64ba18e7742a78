"""Build the notebooks and the manual as one static site, in build/book. It needs no network."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from sphinx.cmd.build import main

ROOT = Path(__file__).resolve().parent.parent
CONFIGURATION = """
project = html_title = "polerecov"
copyright = "The polerecov developers"
extensions = ["myst_nb", "sphinx-mathjax-offline"]
html_theme = "furo"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
"""
PARTS = {
    "Learn": ["notebooks/0*"],
    "Manual": [
        f"docs/{page}"
        for page in (
            "reproducing",
            "your-data",
            "method",
            "benchmark",
            "api",
            "errata",
            "contributing",
        )
    ],
    "The paper": ["figures/README", "notebooks/fig*", "notebooks/table*", "figures/table*"],
    "Beyond the paper": ["notebooks/beyond*", "notebooks/your_data"],
}


def build(output: Path) -> int:
    """Build into `output`, and return Sphinx's exit status. A broken link is an error."""
    with TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        for folder in ("docs", "figures", "notebooks"):
            shutil.copytree(
                ROOT / folder, source / folder, ignore=shutil.ignore_patterns(".*", "support")
            )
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
