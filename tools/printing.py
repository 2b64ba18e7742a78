"""What slides and handouts share: a lesson's cells as Markdown, and Markdown as PDF."""

import base64
import contextlib
import io
import re
import shutil
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import course
import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from nbformat import NotebookNode

STYLES = course.ROOT / "tools" / "typeset"
PIXELS_ACROSS = 1800  # a projector's width; the stored pictures have less than a third of that
LONG_LINE = 90  # characters; a longer printed line is a sentence, and no row of a table
MARKDOWN = "markdown+lists_without_preceding_blankline-auto_identifiers-citations"  # as in Jupyter


class Picture(NamedTuple):
    """The file of a whole picture, and those of its panels by their places, such as "left"."""

    whole: str
    panels: dict[str, str]


Pictures = dict[str, list[Picture]]  # by the id of the cell that draws them


def stub(cell: NotebookNode) -> str:
    """Return the line that an exercise's answer starts with."""
    return cell.source.splitlines()[0]


def code(source: str) -> str:
    """Return Python as Markdown."""
    return f"```python\n{source}\n```"


def raw(source: str) -> str:
    """Return Markdown that hands `source` to Typst as it is."""
    return f"```{{=typst}}\n{source}\n```"


def printed(cell: NotebookNode) -> str:
    """Return the text that a cell has stored as its output, as Markdown."""
    texts = [
        output.get("text") or output.data["text/plain"]
        for output in cell.outputs
        if "image/png" not in output.get("data", {})
    ]
    lines = "".join(texts).splitlines()
    text = "\n".join(textwrap.fill(line, 60) if len(line) > LONG_LINE else line for line in lines)
    return f"```output\n{text}\n```" if text else ""


def for_paper(text: str) -> str:
    """Return a cell's Markdown without what needs a browser."""
    text = re.sub(r"\\[bB]ig(?=[()\\[\]])", "", text)  # Typst sizes brackets by itself
    text = text.replace(r"\!", "")  # pandoc makes it so wide that the letters overlap
    text = re.sub(r"\b(Eqs?\.)\s+", "\\1\N{NO-BREAK SPACE}", text)
    return re.sub("</?code>", "`", course.relinked(text, {}))


def _save(figure: Figure, folder: Path) -> str:
    """Save what is visible of a figure under a new name, and return that."""
    name = f"{len(list(folder.glob('*.png')))}.png"
    dpi = PIXELS_ACROSS / figure.get_tightbbox().width
    figure.savefig(folder / name, dpi=dpi, bbox_inches="tight", pad_inches=0.05)
    return name


def _save_panels(figure: Figure, folder: Path) -> dict[str, str]:
    """Save each panel of a figure with two columns alone. A shared legend goes with the last."""
    places = {ax: ax.get_subplotspec() for ax in figure.axes}
    if any(not at or at.get_geometry()[1] != 2 for at in places.values()):
        return {}
    figure.set_layout_engine("none")  # the panels stay where the whole picture has them
    panels = {}
    for place in dict.fromkeys(places.values()):
        for ax in figure.axes:
            ax.set_visible(places[ax] == place)
        for legend in figure.legends:
            legend.set_visible(place.is_last_col() and place.is_last_row())
        side = "left" if place.is_first_col() else "right"
        row = f", row {place.rowspan.start + 1}" if place.get_geometry()[0] > 1 else ""
        panels[side + row] = _save(figure, folder)
    return panels


def unpack_pasted(book: NotebookNode, folder: Path) -> None:
    """Save the pictures that are pasted into Markdown cells, and point the cells at the files."""
    for cell in book.cells:
        for index, (name, forms) in enumerate(cell.get("attachments", {}).items()):
            file = f"pasted-{cell.id}-{index}{Path(name).suffix}"
            (folder / file).write_bytes(base64.b64decode(next(iter(forms.values()))))
            link = rf"!\[[^\]]*\]\(attachment:{re.escape(name)}\)"
            cell.source = re.sub(link, f'`#picture("{file}")`{{=typst}}', cell.source)


def draw(book: NotebookNode, folder: Path) -> Pictures:
    """Run a lesson, and save its pictures into `folder` at a size that can be enlarged."""
    pictures, names = defaultdict(list), {}

    def show() -> None:
        for figure in map(plt.figure, plt.get_fignums()):
            pictures[cell.id].append(Picture(_save(figure, folder), _save_panels(figure, folder)))
        plt.close("all")

    plt.switch_backend("agg")
    plt.rcdefaults()
    with patch.object(plt, "show", show), contextlib.redirect_stdout(io.StringIO()):
        for cell in book.cells:
            if cell.cell_type == "code" and not course.is_sliders(cell):
                exec(cell.source, names)
                show()
    return pictures


def typeset(markdown: str, style: str, folder: str, pdf: Path) -> None:
    """Write a PDF in one of the styles of tools/typeset. The pictures lie in `folder`."""
    import pypandoc  # these two are large, and the tests of the text need neither
    import typst

    options = ["--fail-if-warnings", "--wrap=none", "--columns=1000"]
    try:
        body = pypandoc.convert_text(markdown, "typst", MARKDOWN, extra_args=options)
        shutil.copytree(STYLES, folder, dirs_exist_ok=True)
        main = Path(folder, "main.typ")
        main.write_text(f'#import "{style}.typ": *\n#show: style\n{body}', "utf-8")
        typst.compile(str(main), output=str(pdf), ignore_system_fonts=True)
    except (RuntimeError, typst.TypstError) as error:
        raise ValueError(f"cannot typeset {pdf.parent.name}/{pdf.name}: {error}") from None
