"""Cut a lesson into slides: one for each paragraph, picture and folded answer.

A formula stays with the words around it, and a table or a printed result with the sentence that
announces it. Each sentence starts a line. What does not fit runs on to a further slide.
"""

import json
import re
from collections.abc import Iterator

import course
import lesson_rules
import printing
from nbformat import NotebookNode
from printing import raw

BLOCK = re.compile(r"```.*?```|(?:[^\n]+\n?)+", re.S)  # code, or lines up to an empty one
ITEM = re.compile(r"(?m)^(?=- |\d+\. )")
SENTENCE_END = re.compile(r"(?<=[.?!])(?<!\b[A-Z]\.)\s+(?=[A-Z$`*(\"])")
LONG_ITEM = 30  # words; a list with such an item explains, and does not just enumerate
LEAD_IN = 20  # words; a list starts a slide of its own after a longer paragraph
CAPTION = 14  # words; a paragraph of one line goes above the picture that follows it
SHORT_REMARK = 50  # words; so much fits under the formula that it follows, which is shown again
ABOUT_THE_NOTEBOOK = re.compile(r"running\s+notebook|next\s+cell|solve_puzzle|\Aimport ")
NEW_SLIDE = raw("#pagebreak(weak: true)")


def sentences(paragraph: str) -> str:
    """Make each sentence a paragraph, except inside emphasis, which that would end."""
    text = ""
    for sentence in SENTENCE_END.split(paragraph):
        text += sentence
        text += " " if len(re.findall(r"\*+", text)) % 2 else "\n\n"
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
            if not before or len(before.split()) > LEAD_IN:
                yield NEW_SLIDE
            yield from from_list(ITEM.split(block)[1:], questions, folded=folded)
        elif block.startswith(("#", "|", ">", "```")):
            yield from ([block] if before.endswith(":") else [NEW_SLIDE, block])
        elif block.startswith("$$"):
            yield block
        elif after_formula and block[0].islower():  # this ends the formula's sentence
            end, _, rest = sentences(block).partition("\n\n")
            yield from (end, NEW_SLIDE, rest) if rest else (end,)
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
    if lesson_rules.is_exercise(cell):
        yield printing.code(printing.stub(cell))
    elif pictures:
        for picture in pictures:
            yield from (raw(f'#picture("{picture.whole}")'), printing.printed(cell), NEW_SLIDE)
            for place, file in picture.panels.items():
                yield from (raw(f'#picture("{file}", label: "{place}")'), NEW_SLIDE)
    elif cell.outputs:
        yield printing.printed(cell)
    else:
        yield from (NEW_SLIDE if "def " in cell.source else "", printing.code(cell.source))


def deck(book: NotebookNode, pictures: printing.Pictures) -> str:
    """Return a lesson's slides as Markdown. They stop at the exercises, which are homework."""
    parts, questions = [], {}
    for cell in book.cells:
        if cell.cell_type == "markdown":
            text, exercises, _ = cell.source.partition("## Exercises")
            parts += from_cell(text, questions)
            if exercises:
                break
        elif not course.is_sliders(cell) and not ABOUT_THE_NOTEBOOK.search(cell.source):
            if pictures[cell.id] and len(parts[-1].split()) <= CAPTION and parts[-2] == NEW_SLIDE:
                parts[-1] = parts[-1].replace("\n\n", " ")
            elif pictures[cell.id]:
                parts.append(NEW_SLIDE)
            parts += from_code(cell, pictures[cell.id])
    return "\n\n".join(parts)
