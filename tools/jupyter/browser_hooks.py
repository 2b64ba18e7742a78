"""What the browser site adds after a cell: the files that it wrote, or a word of advice."""

import base64
import html
import logging
import os
from pathlib import Path
from types import TracebackType

from IPython import get_ipython
from IPython.core.interactiveshell import ExecutionResult, InteractiveShell
from IPython.display import HTML, display

RUN_THE_REST = (
    "Python forgets everything when this page is loaded. If the name is spelt rightly, "
    "press Run all at the foot of the page."
)
UPLOAD = (
    "There is no file {name}. Check its spelling, or upload it: "
    "press Files at the foot of the page, and then Upload."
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


def _show_error(
    shell: InteractiveShell, kind: type, error: Exception, trace: TracebackType, **_: object
) -> None:
    """Show one line for an error that comes of a missing file, and the traceback for any other."""
    cause: BaseException | None = error
    while cause and not isinstance(cause, FileNotFoundError):
        cause = cause.__context__
    if cause:
        line = UPLOAD.format(name=cause.filename or "of that name")
        error._render_traceback_ = lambda: [line]  # IPython shows this in place of the traceback
    shell.showtraceback((kind, error, trace))


def install() -> None:
    """Add the hooks to the running kernel."""
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # it builds its cache
    get_ipython().events.register("pre_run_cell", _before_a_cell)
    get_ipython().events.register("post_run_cell", _after_a_cell)
    get_ipython().set_custom_exc((OSError, ValueError), _show_error)
