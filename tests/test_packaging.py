import re
import tomllib

import polerecov


def test_environment_matches_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    wanted = {"python" + project["requires-python"], *project["dependencies"]}
    wanted |= {*project["optional-dependencies"]["notebooks"], "make", "pip"}
    listed = re.findall(r"^  - (\w[\w>=.]*)$", (root / "environment.yml").read_text(), re.M)
    assert set(listed) == wanted


def test_every_dependency_is_pinned(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    wanted = sum(project["optional-dependencies"].values(), project["dependencies"])
    pinned = re.findall(r"^([\w-]+)==", (root / "constraints.txt").read_text(), re.M)
    assert {name.split(">=")[0] for name in wanted} <= set(pinned)


def test_citation_has_the_version(root):
    assert f"\nversion: {polerecov.__version__}\n" in (root / "CITATION.cff").read_text()
