"""Split lines into cells, and say what shape each line has.

Where a line's cells lie does not depend on which digits it holds. So the work is done once for
each mask, the line with every digit made 0, and a long file has few masks.
"""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from .literals import FAILED, REAL, UNIT, number, unit_in
from .sources import CELL_BREAK

LONGEST_LINE = 20_000  # characters; a row of 500 numbers fits
LINES_FOR_DELIMITER = 200
# Masks take some seconds at these limits: their count, and the characters of those with words.
MOST_MASKS, MOST_TEXT = 300_000, 4_000_000
AT_ONCE = 20_000  # lines, so that their copies take little memory
MIXED = " ,;|"  # the delimiter of rows such as "1.0 (2.0,3.0)", where each of these marks is one
DELIMITED = ("delimited",)
# A spreadsheet's error value starts with # but is no comment.
_COMMENT = re.compile(r"#(?!N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)|^\W?(?:%|!|//|@|``)|[ \t](?:!|//)")
# A number that touches a word, as in "L=3,", or the last number, as in "0.12-0.34".
# A minus after a number may be its sign, so that is left as a word.
_INNER = re.compile(rf"(?:(?<![\w.+-])[+-]?|(?<=0)[+-](?=0*+\.)){REAL}[ij]?(?![\w.]|-$)")
_DIGITS = bytes.maketrans(b"123456789", b"000000000")


class Layout(NamedTuple):
    """How `cut` parts the first `end` characters of a line into cells, and which are numbers.

    Lines of one `shape` can be rows of one table. A line with no number has none. `worded`
    says that the line is a sentence with numbers in it, so that its words are part of its shape.
    A blank line or a comment has the `width` 0.
    """

    cut: Callable[[str], Sequence[str]] = str.split
    end: int = 0
    width: int = 0
    numeric: tuple[int, ...] = ()
    shape: tuple = ()
    worded: bool = False


@lru_cache(maxsize=100_000)
def _is_number(mask: str) -> bool:
    return "0" in mask and number(mask.strip()) is not None


def _masked(text: str) -> str:
    return text.encode().translate(_DIGITS).decode()


def uncommented(line: str) -> tuple[str, str]:
    """Return what stands before a comment's mark, and what after it."""
    content, *remark = _COMMENT.split(line, maxsplit=1)
    return content, "".join(remark)


def split(delimiter: str, line: str) -> list[str]:
    """Return the cells of a line without their quotes. A space stands for any run of blanks."""
    if delimiter == MIXED:  # brackets around one number stay, since they may mean a minus
        return re.findall(r"\([^\s,;()]*+\)|[^\s,;|()]+", line)
    if '"' not in line or delimiter == CELL_BREAK:
        return line.split(None if delimiter == " " else delimiter)
    if delimiter == " ":
        return [quoted or word for quoted, word in re.findall(r'"([^"]*+)"|(\S++)', line)]
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))


def _words(mask: str) -> Iterator[slice]:
    """Yield the cells between spaces, with numbers parted from the words that they touch."""
    for found in re.finditer(r'"([^"]*+)"|(\S++)', mask):
        start, end = found.span(found.lastindex or 0)
        word, at = mask[start:end], start
        whole = "0" not in word or (_is_number(word) and not word.endswith(","))
        for match in () if whole else _INNER.finditer(word):
            if start + match.start() > at:
                yield slice(at, start + match.start())
            yield slice(start + match.start(), at := start + match.end())
        if at < end or at == start:
            yield slice(at, end)


@lru_cache(maxsize=1_000)
def _all_of(count: int) -> tuple[int, ...]:
    return tuple(range(count))


def _numeric(cells: Sequence[str]) -> tuple[int, ...]:
    flags = list(map(_is_number, cells))
    if len(cells) > 1 and all(flags):
        return _all_of(len(cells))
    if not any(flags) or (sum(flags) == 1 and unit_in(cells[flags.index(True)].strip())):
        return ()  # a lone "50 MeV" is a title
    return tuple(i for i, cell in enumerate(cells) if flags[i] or FAILED.fullmatch(cell.strip()))


def _cutter(mask: str) -> Callable[[str], Sequence[str]]:
    parts = list(_words(mask))
    return itemgetter(*parts) if len(parts) > 1 else partial(split, " ")


def _layout(mask: str, delimiter: str) -> Layout:
    content = uncommented(mask)[0]
    if not content.strip(f' \t\f,;|"{CELL_BREAK}') and content.strip() != '""':
        return Layout()
    cut: Callable[[str], Sequence[str]] = partial(split, delimiter)
    numeric = _numeric(cells := cut(content))
    spaced = delimiter in (" ", MIXED)
    delimited = delimiter == CELL_BREAK or (bool(numeric) and len(cells) > 1 and not spaced)
    if not delimited and (len(numeric) < len(cells) or "," in content and delimiter == " "):
        cut = _cutter(content)
        numeric = _numeric(cells := cut(content))
    # A row of a table starts with a number, or is mostly numbers. Any other is a sentence.
    plain = numeric[:1] == (0,) or len(numeric) > (1 if delimited else len(cells) / 2)
    if not plain and not delimited and content != mask:  # in a sentence, # starts no comment
        content, cut = mask[:LONGEST_LINE], _cutter(mask[:LONGEST_LINE])
        numeric = _numeric(cells := cut(content))
    layout = Layout(cut, len(content), len(cells), numeric)
    if not numeric:
        return layout
    if plain and (delimited or len(numeric) > 1 or len(cells) == 1):
        return layout._replace(shape=DELIMITED if delimited else numeric)
    if plain:  # one number and some words, which is no row among lone numbers
        return layout._replace(shape=(numeric, ""))
    words = " ".join(cells[i] for i in sorted(set(range(len(cells))).difference(numeric)))
    return layout._replace(shape=(numeric, re.sub(r"[^\w ]|0", "", words)), worded=True)


def _delimiter(lines: list[str], masks: Counter) -> str:
    """Return the delimiter that makes the most cells numbers, and the fewest something else."""
    last = [text for line in lines[-LINES_FOR_DELIMITER:] if (text := uncommented(line)[0].strip())]
    whole = [re.fullmatch(r"([+-]?\d++)(,\d++)?([eEdD][+-]?\d++)?", line) for line in last]
    leading = [match[1] for match in whole if match]
    if len(leading) > 0.7 * len(last) and len(set(leading)) < 0.8 * len(leading):
        return ";"  # one column with decimal commas: as an x column, the first parts would differ
    contents = ((uncommented(mask)[0], count) for mask, count in masks.most_common())
    sample = list(islice(((m, n) for m, n in contents if "0" in m), LINES_FOR_DELIMITER))

    def score(delimiter: str) -> tuple[int, int, bool]:
        lead, found, widths = 0, 0, set()
        for mask, count in sample:
            cells = [cell.strip() for cell in split(delimiter, mask)]
            # Beside other cells, "1 000" must count for more than it would if spaces parted it.
            weights = [1 + 2 * c.count(" ") if cells[1:] else 1 for c in cells if _is_number(c)]
            if weights:
                lead += count * max(0, sum(weights) + len(weights) - sum(map(bool, cells)))
                found += count * sum(weights)
                widths.add(len(cells))
        return lead, found, len(widths) == 1

    def only_numbers(delimiter: str) -> bool:
        cells = [cell for mask, _ in sample[:1] for cell in split(delimiter, mask) if cell.strip()]
        return len(cells) > 1 and all(map(_is_number, cells))

    best = max(",;\t| ", key=score)
    mixed = only_numbers(MIXED) and "." in sample[0][0] and not _is_number(sample[0][0])
    return MIXED if mixed and not only_numbers(best) else best


class Text:
    """The lines of a file. Line `row` has the layout `layouts[forms[row]]`."""

    def __init__(self, lines: list[str], delimiter: str | None) -> None:
        masks: dict[str, int] = {}
        self.lines, self.forms = lines, np.zeros(len(lines), int)
        for at in range(0, len(lines), AT_ONCE):
            some = _masked("\n".join(lines[at : at + AT_ONCE])).split("\n")
            self.forms[at : at + AT_ONCE] = [masks.setdefault(mask, len(masks)) for mask in some]
            if len(masks) > MOST_MASKS:
                raise ValueError("too many lines differ in form; copy the table to its own file")
        for mask, form in masks.items():
            if len(mask) > LONGEST_LINE and len(uncommented(mask)[0]) > LONGEST_LINE:
                raise ValueError(
                    f"line {np.argmax(self.forms == form) + 1} has {len(mask):,} characters, "
                    "which is no row of a table; write one sample on each line"
                )
        counts = Counter(dict(zip(masks, np.bincount(self.forms).tolist(), strict=True)))
        self.delimiter = delimiter or _delimiter(lines, counts)
        self.layouts, text = [], 0
        for mask in masks:
            self.layouts.append(layout := _layout(mask, self.delimiter))
            if isinstance(layout.cut, itemgetter) and (text := text + len(mask)) > MOST_TEXT:
                raise ValueError("the file has too much text; copy the table to its own file")
        # A simple line has no comment, and nothing but the delimiter parts its cells.
        pairs = zip(self.layouts, masks, strict=True)
        simple = [isinstance(each.cut, partial) and each.end == len(mask) for each, mask in pairs]
        self.simple = np.array(simple)[self.forms]
        self.widths = np.array([layout.width for layout in self.layouts], int)[self.forms]

    def layout(self, row: int) -> Layout:
        return self.layouts[self.forms[row]]

    def cells(self, row: int) -> list[str]:
        """Return the cells of the line at that index."""
        layout = self.layout(row)
        return [cell.strip() for cell in layout.cut(self.lines[row][: layout.end])]

    def units(self, row: int) -> list[str]:
        """Return the unit that a line has in each cell or in the next, as in "-3 dB"."""
        cells = [*self.cells(row), ""]
        units = [unit_in(cell) for cell in cells[:-1]]
        for index in self.layout(row).numeric:
            if len(cells[index + 1]) > 1 and UNIT.fullmatch(cells[index + 1]):
                units[index] = cells[index + 1]
        return units

    def word_starts(self, row: int) -> list[int]:
        """Return the first cell of each word. A word such as "10:30:00" has several."""
        if self.layout(row).shape == DELIMITED:
            return []
        words = _masked(uncommented(self.lines[row])[0]).split()
        return [0, *accumulate(len(list(_words(word))) for word in words)][:-1]

    def shown(self, row: int, most: int = 70) -> str:
        """Return a line as a message quotes it."""
        line = " ".join(self.lines[row][:LONGEST_LINE].replace(CELL_BREAK, " ").split())
        line = "".join(letter if letter.isprintable() else "?" for letter in line[: most + 1])
        return line if len(line) <= most else line[: most - 3] + "..."
