"""Cut a lesson into slides: one for each paragraph, picture and folded answer.

A formula stays with the words around it, and a table or a printed result with the sentence that
announces it. Each sentence starts a line. What does not fit runs on to a further slide.
"""

import json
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
SHORT_REMARK = 50  # words; so much fits under the formula that it follows, which is shown again
ABOUT_THE_NOTEBOOK = re.compile(r"running\s+notebook|folded\s+cell")
NEW_SLIDE = raw("#pagebreak(weak: true)")


def sentences(paragraph: str) -> str:
    """Make each sentence a paragraph, except inside bold type, where that would end the bold."""
    text = ""
    for sentence in SENTENCE_END.split(paragraph):
        text += sentence + (" " if (text + sentence).count("**") % 2 else "\n\n")
    return text


def from_list(items: list[str], questions: dict[str, str], *, folded: bool) -> Iterator[str]:
    """Yield a list: whole if it is short, and each folded answer under its question."""
    numbered = dict(item.split(" ", 1) for item in items if item[0].isdigit())
    if folded and numbered:
        for number, answer in numbered.items():
            yield from (NEW_SLIDE, f"> {number} {questions.get(number, '')}", sentences(answer))
    elif any(len(item.split()) > LONG_ITEM for item in items):
        yield f"\n\n{NEW_SLIDE}\n\n".join(items)
    else:
        yield "".join(items)
    questions.update(numbered)


def from_text(text: str, questions: dict[str, str], *, folded: bool = False) -> Iterator[str]:
    """Yield the slides for some Markdown. `questions` keeps the last numbered list."""
    before = ""
    for block in map(str.strip, BLOCK.findall(printing.for_paper(text))):
        after_formula = before.startswith("$$")
        if ABOUT_THE_NOTEBOOK.search(block):
            continue
        if ITEM.match(block):
            yield from from_list(ITEM.split(block)[1:], questions, folded=folded)
        elif block.startswith(("#", "|", ">", "```")):
            yield from ([block] if before.endswith(":") else [NEW_SLIDE, block])
        elif block.startswith("$$") or (after_formula and block[0].islower()):
            yield block
        else:
            yield NEW_SLIDE
            if after_formula and len(block.split()) <= SHORT_REMARK:
                yield before
            yield sentences(block)
        before = block


def from_cell(text: str, questions: dict[str, str]) -> Iterator[str]:
    """Yield the slides for a Markdown cell. A fold's slides carry its title."""
    text, *folds = course.FOLD.split(text)
    yield from from_text(text, questions)
    for title, inside, after in zip(folds[::3], folds[1::3], folds[2::3], strict=True):
        yield raw(f"#fold({json.dumps(title, ensure_ascii=False)})")
        yield from from_text(inside, questions, folded=True)
        yield raw("#fold(none)")
        yield from from_text(after, questions)


def from_code(cell: NotebookNode, pictures: list[printing.Picture]) -> Iterator[str]:
    """Yield what a cell shows. Its code appears only if it shows nothing."""
    if printing.is_exercise(cell):
        yield printing.code(printing.stub(cell))
    elif "hide-input" in cell.metadata.get("tags", []) and not cell.outputs:
        yield raw('#fold("A worked solution")')
        yield from (NEW_SLIDE, printing.code(cell.source), raw("#fold(none)"))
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
    parts, questions = [], {}
    for cell in book.cells:
        if cell.cell_type == "markdown":
            text, exercises, _ = cell.source.partition("## Exercises")
            parts += from_cell(text, questions)
            if exercises:
                break
        elif not course.is_sliders(cell) and not cell.source.startswith("import "):
            parts += from_code(cell, pictures[cell.id])
    return "\n\n".join(parts)
