"""The former names of modules, which stored pickles and installed commands still ask for."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "polerecov._cli": "polerecov.beyond.cli",
    "polerecov._finder.decision": "polerecov.beyond.finder.result",
    "polerecov._finder.result": "polerecov.beyond.finder.result",
    "polerecov._inputs.functions": "polerecov.functions",
    "polerecov._inputs.samples": "polerecov.beyond.samples",
    "polerecov._paper.convergence": "polerecov.convergence",
    "polerecov._paper.estimate": "polerecov.estimate",
    "polerecov._paper.reconstruction": "polerecov.reconstruction",
    "polerecov._paper.several": "polerecov.beyond.several.estimate",
}
FOLDERS = "polerecov._finder", "polerecov._inputs", "polerecov._paper"


class _OldNames:
    """Answer the import of a former module with today's, and of its folder with an empty one."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name in MOVED or name in FOLDERS:
            return ModuleSpec(name, self, is_package=name in FOLDERS)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python create an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in MOVED:
            sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def install() -> None:
    """Make the former names importable. They come first, or a stale cache folder would win."""
    sys.meta_path.insert(0, _OldNames())
