"""The manual's Python runs as it stands."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/tutorial.md", "docs/dftb.md"]
)
def test_a_pages_code_runs_without_a_warning(page, tmp_path, skf):
    (tmp_path / "mio-1-1").symlink_to(skf)
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)
    assert blocks
    for code in blocks:
        for package in re.findall(r"^(?:import|from) (kwant|ase)\b", code, re.M):
            pytest.importorskip(package)
        words = [sys.executable, "-c", code]
        run = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
        assert (run.returncode, run.stderr) == (0, "")
        assert run.stdout


def test_the_command_comes_with_the_package():
    words = [sys.executable, "-m", "resolvent", "count", "--model", "anderson", "--size", "3x3"]
    assert re.search(r"\b9\b", subprocess.check_output([*words, "--below", "9"], text=True))
    assert subprocess.run(words, capture_output=True).returncode == 2


@pytest.mark.parametrize(
    ("name", "package"),
    [("python", "kwant"), ("water-box", "ase"), ("hall-plateau", "numpy"), ("vortex", "numpy")],
)
def test_a_notebook_passes_its_own_checks_and_shows_its_pictures(name, package, tmp_path, skf):
    (tmp_path / "mio-1-1").symlink_to(skf)
    pytest.importorskip(package)
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.read(ROOT / f"examples/{name}.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    for cell in notebook.cells:
        shown = [kind for output in cell.get("outputs", []) for kind in output.get("data", {})]
        assert ("image/svg+xml" in shown) == (".plot(" in cell.source)
        assert "ResolventWarning" not in str(cell.get("outputs"))
