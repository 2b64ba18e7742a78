"""What the browser site adds after a cell: the files that it wrote, or a word of advice."""

import base64
import html
import logging
import os
from pathlib import Path

from IPython import get_ipython
from IPython.core.interactiveshell import ExecutionResult
from IPython.display import HTML, display

RUN_THE_REST = (
    "Python forgets everything when this page is loaded. If the name is spelt rightly, "
    "press Run all at the foot of the page."
)
_before: dict[Path, int] = {}


def _written() -> dict[Path, int]:
    """Return when each file in the notebooks' output folder was last written."""
    files = Path(os.environ["POLERECOV_OUTPUT"]).glob("*.*")
    return {path: path.stat().st_mtime_ns for path in sorted(files)}


def _offer(paths: list[Path]) -> str:
    """Return HTML that shows each picture whole, and has a link that downloads each file."""
    pictures, links = [], []
    for path in paths:
        name, data = html.escape(path.name), base64.b64encode(path.read_bytes()).decode()
        address = f"data:application/octet-stream;base64,{data}"
        links.append(f'<a download="{name}" href="{address}">{name}</a>')
        if path.suffix == ".png":
            pictures.append(f'<img alt="{name}" src="data:image/png;base64,{data}">')
    return f"{''.join(pictures)}<p>Download what this run wrote: {', '.join(links)}</p>"


def _before_a_cell(_: object) -> None:
    _before.clear()
    _before.update(_written())


def _after_a_cell(result: ExecutionResult) -> None:
    if isinstance(result.error_in_exec, NameError):
        print(RUN_THE_REST)
    new = [path for path, time in _written().items() if _before.get(path) != time]
    if new:
        display(HTML(_offer(new)))


def install() -> None:
    """Add the hooks to the running kernel."""
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # it builds its cache
    get_ipython().events.register("pre_run_cell", _before_a_cell)
    get_ipython().events.register("post_run_cell", _after_a_cell)
