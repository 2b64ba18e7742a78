"""Run one notebook over every combination of some parameters' values, for `make sweep`."""

import one_line_errors  # noqa: F401

# isort: split
import argparse
import re
import shutil
import sys
from concurrent.futures import FIRST_COMPLETED, wait
from itertools import islice, product
from math import prod
from pathlib import Path

import execution
import notebook_parameters as typed
import plain_settings
from sweep_summary import Run, Value, picture, status, write_table
from tqdm import tqdm

MOST_RUNS = 500  # about half an hour and a gigabyte, at a few seconds and 2 MB for each run
EXAMPLE = 'as in VARY="pole=[3+1j, 6+1j] seed=range(5)"'
TOO_MANY = f"the limit is {MOST_RUNS} runs; give fewer values, or split the sweep"


def _range(name: str, text: str) -> list[str]:
    """Return the values of "range(stop)" or "range(start, stop, step)"."""
    try:
        numbers = range(*map(int, text.removeprefix("range(").removesuffix(")").split(",")))
    except (TypeError, ValueError):
        raise ValueError(
            f"cannot read {name}={text[:60]}; range takes one to three whole numbers, "
            "and a step that is not zero"
        ) from None
    if numbers[MOST_RUNS:]:
        raise ValueError(f"{name}={text[:60]} has too many values: {TOO_MANY}")
    return [str(number) for number in numbers]


def items(name: str, text: str) -> list[str]:
    """Expand a range, or split "[a, b]" at the commas that lie in no inner bracket or quotes."""
    if re.fullmatch(r"(?s)range\(.*\)", text):
        return _range(name, text)
    if not re.fullmatch(r"(?s)\[.*\]", text):
        raise ValueError(f"VARY takes a list or a range for {name}, {EXAMPLE}")
    found, depth = [""], 0
    for piece in re.findall(rf"(?s){typed.QUOTED}|.", text[1:-1]):
        if piece in ("(", "["):
            depth += 1
        elif piece in (")", "]"):
            depth -= 1
        if piece == "," and not depth:
            found.append("")
        else:
            found[-1] += piece
    return [item.strip() for item in found if item.strip()]


def combinations(notebook: Path, text: str, fixed: dict) -> list[dict[str, Value]]:
    """Return the settings of every run that VARY asks for. The last parameter changes fastest."""
    defaults, choices = typed.defaults(notebook), {}
    for name, listed in typed.pairs(notebook, text).items():
        if name in fixed:
            raise ValueError(f"{name} is in both P and VARY")
        labels = items(name, listed)
        if not labels:
            raise ValueError(f"VARY gives no value for {name}")
        choices[name] = [
            Value(typed.unquoted(each), typed.convert(name, each, defaults[name]))
            for each in labels
        ]
    if not choices:
        raise ValueError(f"VARY names the parameters to vary, {EXAMPLE}")
    total = prod(map(len, choices.values()))
    if total > MOST_RUNS:
        raise ValueError(f"VARY asks for {total} runs, but {TOO_MANY}")
    return [dict(zip(choices, each, strict=True)) for each in product(*choices.values())]


def run_all(notebook: Path, top: Path, fixed: dict, settings: list[dict[str, Value]]) -> list[Run]:
    """Return the runs that finish, in order. Ctrl-C drops those that are under way."""
    waiting, running, finished = enumerate(settings, 1), {}, []
    pool, stopped = execution.workers(execution.AT_A_TIME)
    progress = tqdm(desc="sweep", total=len(settings), unit="run")
    with pool, progress:
        while len(finished) < len(settings) and not stopped.is_set():
            # The pool gets no more than it can start, so that Ctrl-C leaves none in its queue.
            for number, setting in islice(waiting, execution.AT_A_TIME - len(running)):
                folder = top / f"{number:03}"
                folder.mkdir()
                values = fixed | {name: each.value for name, each in setting.items()}
                future = pool.submit(execution.run_in_a_worker, notebook, folder, values)
                running[future] = setting, folder
            done = wait(running, return_when=FIRST_COMPLETED).done
            if stopped.is_set():
                break  # a run that ends now was cut short, whatever it reports
            for future in done:
                finished.append(Run(*running.pop(future), future.result()))
            finished.sort(key=lambda run: run.folder)
            write_table(top / "summary.csv", finished)
            progress.update(len(done))
    for _, folder in running.values():
        shutil.rmtree(folder)
    return finished


def main() -> int:
    """Do the sweep that the arguments ask for, and return the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    for argument in ("notebook", "parameters", "vary"):
        parser.add_argument(argument)
    arguments = parser.parse_args()
    notebook = typed.find(arguments.notebook)
    typed.refuse_stray_words("sweep", notebook, {"NB", "P", "VARY"})
    plain_settings.use()
    fixed = typed.parameters(notebook, arguments.parameters)
    settings = combinations(notebook, arguments.vary, fixed)
    top = execution.new_folder(f"{notebook.stem}-sweep")
    print(top.relative_to(typed.ROOT), flush=True)
    runs = run_all(notebook, top, fixed, settings)
    if runs:
        picture(runs).savefig(top / "summary.png", dpi=150)
    else:
        top.rmdir()
    for run in runs:
        print(f"  {run.label(list(run.setting))}: {status(run.record)}", file=sys.stderr)
    if len(runs) < len(settings):
        print(f"Stopped. {len(runs)} of {len(settings)} runs are kept.", file=sys.stderr)
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
