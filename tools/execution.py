"""Execute a notebook with papermill: into a folder of runs/, for its figures, or to store it."""

import json
import logging
import os
import signal
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import count, repeat
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

import nbformat
import papermill
from ipykernel.kernelspec import get_kernel_dict
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from notebook_parameters import ROOT, defaults, for_papermill
from papermill.translators import PythonTranslator, papermill_translators

import polerecov

AT_A_TIME = 2


class LiteralTranslator(PythonTranslator):
    """Inject each value as the source text it is; papermill has no notion of complex numbers."""

    @classmethod
    def translate(cls, value: str) -> str:
        return value


class OwnKernel(AsyncKernelManager):
    """Start the kernel from this interpreter, whatever else is installed as "python3"."""

    @property
    def kernel_spec(self) -> KernelSpec:
        return KernelSpec(**get_kernel_dict())


def execute(notebook: Path, executed: Path, folder: Path, values: dict[str, object]) -> None:
    """Run `notebook` into `executed`, with its figures and numbers going to `folder`."""
    os.environ["POLERECOV_OUTPUT"] = str(folder)
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    logging.getLogger("papermill").setLevel(logging.ERROR)
    papermill_translators.register("python3", LiteralTranslator)
    papermill.execute_notebook(
        for_papermill(notebook),
        for_papermill(executed),
        {name: repr(value) for name, value in values.items()},
        kernel_name="python3",
        kernel_manager_class=OwnKernel,
        cwd=notebook.parent,
        progress_bar=False,
        skip_cells_with_tag="sliders",  # dead once stored, and they can hang a headless run
        request_save_on_cell_execute=False,
        coalesce_streams=True,  # or else timing decides where the printed text is cut into outputs
        extra_arguments=["--IPKernelApp.log_level=CRITICAL"],
    )


def _has_pictures(book: nbformat.NotebookNode) -> bool:
    outputs = (output for cell in book.cells for output in cell.get("outputs", []))
    return any("image/png" in output.get("data", {}) for output in outputs)


def store(executed: Path, notebook: Path) -> None:
    """Copy an executed notebook over its source, without timings, paths or widget state."""
    book = nbformat.read(executed, 4)
    if _has_pictures(nbformat.read(notebook, 4)) and not _has_pictures(book):
        raise ValueError(f"{notebook.stem} drew none of its pictures, so it is left as it was")
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    book.metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    for cell in book.cells:
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
        if "hide-input" in cell.metadata.get("tags", []):  # the book's word for it, and Jupyter's
            cell.metadata["jupyter"] = {"source_hidden": True}
    notebook.write_text(nbformat.writes(book) + "\n", encoding="utf-8", newline="\n")


def new_folder(name: str) -> Path:
    """Create the first unused runs/<name>-<number>."""
    (ROOT / "runs").mkdir(exist_ok=True)
    for number in count(1):
        folder = ROOT / "runs" / f"{name}-{number:03}"
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        return folder


def cause(error: papermill.PapermillExecutionError) -> str:
    """Say in one line where a notebook stopped."""
    return f"failed in cell {error.exec_count}: {error.ename}: {error.evalue}"


def run(notebook: Path, folder: Path, values: dict[str, object]) -> dict:
    """Run a notebook into `folder`. Return what run.json there holds, also after an error."""
    used = {
        n: repr(v) if "j" in repr(v) and not isinstance(v, str) else v
        for n, v in (defaults(notebook) | values).items()
    }
    record = {"notebook": notebook.stem, "version": polerecov.__version__, "parameters": used}
    record |= {"changed": list(values), "results": {}, "failures": [], "error": ""}
    path, executed = folder / "run.json", folder / notebook.name
    os.environ["POLERECOV_SUMMARY"] = str(path)
    try:
        execute(notebook, executed, folder, values)
    except papermill.PapermillExecutionError as error:
        record["error"] = cause(error)
    except DeadKernelError:
        record["error"] = "failed: its kernel died, perhaps for lack of memory"
    if executed.exists():  # papermill ends its lines as the system does
        executed.write_bytes(executed.read_bytes().replace(b"\r\n", b"\n"))
    if path.exists():
        record |= json.loads(path.read_text("utf-8"), parse_constant=lambda name: None)
    if not values:  # then any change was made in the cells
        record["changed"] = record.get("unlike_paper", [])
    path.write_text(json.dumps(record, indent=1) + "\n", encoding="utf-8", newline="\n")
    return record


def _stop(*_: object) -> None:
    logging.disable()  # the interrupted kernel would log a long traceback
    raise KeyboardInterrupt


def run_in_a_worker(notebook: Path, folder: Path, values: dict) -> dict:
    """Do one run. Ctrl-C ends the run, but must not kill a worker that is idle."""
    signal.signal(signal.SIGINT, _stop)
    try:
        return run(notebook, folder, values)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def workers(count: int) -> tuple[ProcessPoolExecutor, Event]:
    """Return a pool for `run_in_a_worker`, and a flag that Ctrl-C sets from now on.

    An exception could strike between two lines, and leave a run that is neither kept nor removed.
    """
    stopped = Event()
    signal.signal(signal.SIGINT, lambda *_: stopped.set())
    deaf = dict(initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    return ProcessPoolExecutor(count, **deaf), stopped


def _remake(notebook: Path, folder: Path | None) -> str:
    with TemporaryDirectory() as scratch:
        executed = Path(scratch, notebook.name)
        try:
            execute(notebook, executed, folder or Path(scratch), {})
        except papermill.PapermillExecutionError as error:
            return f"{notebook.stem} {cause(error)}"
        if folder is None:
            store(executed, notebook)
    return ""


def remake(notebooks: list[Path], folder: Path | None) -> list[str]:
    """Run notebooks as they stand, and return their errors.

    Their figures go to `folder`. With no folder, each notebook stores its new outputs instead.
    """
    with ProcessPoolExecutor(min(AT_A_TIME, len(notebooks))) as pool:
        return [error for error in pool.map(_remake, notebooks, repeat(folder)) if error]
