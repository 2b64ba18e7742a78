"""Cut a lesson into slides: one for each paragraph, picture and folded answer.

A formula stays with the words around it, and a table or a printed result with the sentence that
announces it. Each sentence starts a line. What does not fit runs on to a further slide.
"""

import re
from collections.abc import Iterator

import course
import printing
from nbformat import NotebookNode
from printing import raw

BLOCK = re.compile(r"```.*?```|(?:[^\n]+\n?)+", re.S)  # code, or lines up to an empty one
ITEM = re.compile(r"(?m)^(?=- |\d+\. )")
SENTENCE_END = re.compile(r"(?<=[.?!])(?<!Eq\.)(?<!Eqs\.)(?<!Fig\.)\s+(?=[A-Z$`*(\"])")
LONG_ITEM = 30  # words; a list with such an item explains, and does not just enumerate
NEW_SLIDE = raw("#pagebreak(weak: true)")


def sentences(paragraph: str) -> str:
    """Make each sentence a paragraph, except inside bold type, where that would end the bold."""
    text = ""
    for sentence in SENTENCE_END.split(paragraph):
        text += sentence + (" " if (text + sentence).count("**") % 2 else "\n\n")
    return text


def from_text(text: str, before: str = "") -> Iterator[str]:
    """Yield the parts of the slides for a Markdown cell."""
    text = course.FOLD.sub(
        r'\n\n```{=typst}\n#fold("\1")\n```\n\n\2\n\n```{=typst}\n#fold(none)\n```\n\n', text
    )
    for block in map(str.strip, BLOCK.findall(printing.for_paper(text))):
        items = ITEM.split(block)[1:] if ITEM.match(block) else []
        announced = before.endswith(":") or block.startswith("$$")
        goes_on = before.endswith("$$") and block[0].islower()
        if any(len(item.split()) > LONG_ITEM for item in items):
            for item in items:
                yield from ([item] if announced else [NEW_SLIDE, item])
                announced = False
        else:
            if not (announced or goes_on or items):
                yield NEW_SLIDE
            is_prose = not items and not block.startswith(("#", "|", ">", "$$", "```"))
            yield sentences(block) if is_prose else block
        before = block


def from_code(cell: NotebookNode, pictures: list[printing.Picture]) -> Iterator[str]:
    """Yield what a cell shows. Its code appears only if it shows nothing."""
    if printing.is_exercise(cell):
        yield printing.code(printing.stub(cell))
    elif pictures:
        for picture in pictures:
            yield raw(f'#picture("{picture.whole}", none)')
            for place, file in picture.panels.items():
                yield raw(f'#picture("{file}", "{place}")')
        if printing.printed(cell):
            yield from (NEW_SLIDE, "For that picture, the notebook prints:", printing.printed(cell))
    else:
        yield printing.printed(cell) or printing.code(cell.source)


def deck(book: NotebookNode, pictures: printing.Pictures) -> str:
    """Return a lesson's slides as Markdown. They stop at the exercises, which are homework."""
    parts = []
    for cell in book.cells:
        if cell.cell_type == "markdown":
            text, exercises, _ = cell.source.partition("## Exercises")
            parts += from_text(text)
            if exercises:
                break
        elif not printing.is_sliders(cell) and not cell.source.startswith("import "):
            parts += from_code(cell, pictures[cell.id])
    return "\n\n".join(parts)
