"""Tables for the terminal and for Jupyter, and rounding to the digits that mean something."""

import math
from html import escape


def rounded(value: complex, error: float) -> str:
    """Write `value` down to the second significant digit of `error`.

    >>> rounded(6.2000123 + 0.1499871j, 3e-4)
    '6.20001 + 0.14999i'
    >>> rounded(9.0051e-06, 2e-8)
    '9.005e-06'
    """
    size = max(abs(value.real), abs(value.imag))
    if not 0 < size < math.inf:
        return f"{value.real:g}"
    top = math.floor(math.log10(size))
    last = math.floor(math.log10(min(max(error, size * 1e-14), size))) - 1
    power = 0 if -3 <= top <= 5 and last <= 0 else top
    real, imag = (f"{x / 10.0**power:z.{power - last}f}" for x in (value.real, abs(value.imag)))
    suffix = f"e{power:+03d}" if power else ""
    if not value.imag:
        return real + suffix
    text = f"{real} {'-' if value.imag < 0 else '+'} {imag}i"
    return f"({text}){suffix}" if suffix else text


class Tabular:
    """A result that prints as captioned tables. Subclasses supply `_tables`."""

    def _tables(self) -> list[tuple[str, list[list[str]]]]:
        """Return (caption, rows) pairs; the first row, if there is one, is the header."""
        raise NotImplementedError

    def __repr__(self) -> str:
        lines = []
        for caption, rows in self._tables():
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            lines += [caption] if caption else []
            lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        html = ""
        for caption, rows in self._tables():
            html += f"<p>{escape(caption)}</p>" if caption else ""
            body = ""
            for index, row in enumerate(rows):
                tag = "td" if index else "th"
                body += "<tr>" + "".join(f"<{tag}>{escape(c)}</{tag}>" for c in row) + "</tr>"
            html += f'<table class="dataframe">{body}</table>' if rows else ""
        return html
