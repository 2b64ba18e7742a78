"""What the notebooks share, in one folder for each job. None of it is part of the package.

A user's copy of an older notebook imports some modules by former names. `MOVED` says where each
one leads, and `old_names.py` supplies what those modules no longer have.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "support.bookkeeping": "support.ledger.bookkeeping",
    "support.cases": "support.beyond.cases",
    "support.draw": "support.figures.draw",
    "support.figures.report": "support.figures.output",
    "support.lesson": "support.lessons.lesson",
    "support.live": "support.lessons.live",
    "support.methods": "support.beyond.methods",
    "support.physics": "support.beyond.physics",
    "support.report": "support.figures.output",
    "support.scattering": "support.beyond.scattering",
    "support.spheres": "support.beyond.spheres",
    "support.steps": "support.figures.steps",
}


class _OldNames(MetaPathFinder, Loader):
    """Answer the import of a former name with the module in its new place, and its old names."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, self)
        return None

    def exec_module(self, module: ModuleType) -> None:
        moved = MOVED[module.__name__]
        names = vars(import_module(moved)) | import_module("support.old_names").GONE.get(moved, {})
        vars(module).update({key: value for key, value in names.items() if key[:2] != "__"})


sys.meta_path.append(_OldNames())
