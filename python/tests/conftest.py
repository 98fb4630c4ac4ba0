import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def skf(tmp_path_factory):
    """A folder of SKF files for H, O and S that stand for no material."""
    folder = tmp_path_factory.mktemp("skf")
    script = Path(__file__).resolve().parents[2] / "test/support/skf.js"
    subprocess.run(["node", script, folder], check=True)
    return folder
