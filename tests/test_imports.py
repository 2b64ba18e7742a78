"""The top of the package is the paper, and loads nothing else."""

import ast
import subprocess
import sys

import polerecov as pr

THE_PAPER_ALONE = """
import sys, polerecov as pr
samples = pr.add_noise(pr.f2().samples(), 1e-9)
estimate = pr.estimate_pole(samples)
pr.best_truncation(samples, 30, location=estimate.location, residue=estimate.residue)
print([name for name in sys.modules if name.startswith(("polerecov.beyond", "matplotlib"))])
pr.find_poles
print("polerecov.beyond" in sys.modules)
"""


def test_the_paper_loads_nothing_that_is_ours_and_no_matplotlib():
    printed = subprocess.check_output([sys.executable, "-c", THE_PAPER_ALONE], text=True)
    assert printed.split() == ["[]", "True"]


def imported(path):
    """Return the module and the name of everything that a file imports, anywhere in it."""
    found = set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            found |= {(getattr(node, "module", "") or "", each.name) for each in node.names}
    return found


def test_no_module_of_the_paper_imports_from_beyond(root):
    for path in root.glob("polerecov/*.py"):
        if path.name not in ("__init__.py", "__main__.py"):
            assert "beyond" not in str(imported(path)), path.name


def test_mypy_and_editors_see_every_public_name(root):
    assert set(pr.__all__) <= {name for _, name in imported(root / "polerecov/__init__.py")}
    assert set(pr.__all__) <= set(dir(pr))
    assert all(getattr(pr, name).__name__ == name for name in pr.__all__)
