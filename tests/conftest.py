from pathlib import Path

import matplotlib
import pytest

import polerecov as pr

matplotlib.use("agg")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture
def read(tmp_path):
    """Return a function that writes text or bytes to a file, and reads its samples."""

    def read(content, **options):
        path = tmp_path / "samples"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return pr.read_samples(path, **options)

    return read
