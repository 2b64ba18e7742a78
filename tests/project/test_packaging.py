import ast
import graphlib
import json
import re
import subprocess
import sys
import tomllib

import pytest

import polerecov


def test_environment_matches_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = set(project["dependencies"])
    wanted |= {*project["optional-dependencies"]["notebooks"], "make", "pip"}
    for name in project["optional-dependencies"]["test"]:
        wanted.add(name.replace("build", "python-build"))  # conda-forge's name for it
    listed = re.findall(
        r"^  - (\w[\w<>=.,-]*)$", (root / "environment.yml").read_text("utf-8"), re.M
    )
    python = re.fullmatch(r"python=3\.(\d+)", listed[0])  # Binder reads no other form
    assert int(python[1]) >= int(project["requires-python"].removeprefix(">=3."))
    assert set(listed[1:]) == wanted


def test_every_dependency_is_pinned(root):
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = sum(project["optional-dependencies"].values(), project["dependencies"])
    pinned = re.findall(r"^([\w-]+)==", (root / "constraints.txt").read_text("utf-8"), re.M)
    assert {name.split(">=")[0] for name in wanted} <= set(pinned)


def test_citation_has_the_version(root):
    assert f"\nversion: {polerecov.__version__}\n" in (root / "CITATION.cff").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs_and_runs_without_jupyter(root, tmp_path, source, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)  # Make's would hide the installed copy

    def run(*command):
        return subprocess.run(
            command, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    target = f"git+{root.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", "dist", root)
        (target,) = tmp_path.glob("dist/*.whl")
    run(sys.executable, "-m", "venv", "env")
    scripts = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    run(scripts / "pip", "install", "--quiet", "--constraint", root / "constraints.txt", target)
    assert not re.search("jupyter|ipykernel", run(scripts / "pip", "list"))
    run(
        scripts / "python",
        "-c",
        "import numpy, polerecov; numpy.save('f', polerecov.f2().samples())",
    )
    (pole,) = json.loads(run(scripts / "polerecov", "f.npy", "--json", "--plot", "f.png"))["poles"]
    assert pole["location"] == pytest.approx([6.2, 0.15], abs=1e-9)


def test_no_modules_import_each_other_in_a_circle(root):
    imports = {}
    for path in root.glob("polerecov/**/*.py"):
        imports[path] = set()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = path.parents[node.level - 1]
                names = [node.module] if node.module else [each.name for each in node.names]
                imports[path] |= {base / f"{name.replace('.', '/')}.py" for name in names}
    order = list(graphlib.TopologicalSorter(imports).static_order())  # raises on a circle
    finder = root / "polerecov/beyond/finder"
    assert order.index(finder / "record.py") < order.index(finder / "stages.py")
