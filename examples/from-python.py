"""Calls the command from Python: a potential goes in as .npy, and the density comes back as one."""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

# Where the package is installed, this is just ["resolvent"].
RESOLVENT = ["node", Path(__file__).resolve().parents[1] / "dist/cli/main.js"]

nx, ny, electrons, kt = 24, 18, 60, 0.01
x, y = np.meshgrid(np.arange(nx), np.arange(ny), indexing="ij")
trap = 0.004 * (x - 10) ** 2 + 0.009 * (y - 8) ** 2

with tempfile.TemporaryDirectory() as folder:
    np.save(Path(folder, "trap.npy"), trap)
    arguments = f"""density --model anderson --size {nx}x{ny} --boundary open --disorder 0
        --potential trap.npy --electrons {electrons} --kt {kt} --out density.npy --json"""
    output = subprocess.check_output(RESOLVENT + arguments.split(), cwd=folder)
    summary = json.loads(output)
    density = np.load(Path(folder, "density.npy"))

print(f"mu = {summary['mu']:.8f} and energy = {summary['energy']:.8f} {summary['unit']}")
print(f"The density has the shape {density.shape}, and peaks at {density.max():.6f}.")


def chain(n):
    """The kinetic energy along one axis."""
    return np.eye(n) - 0.5 * (np.eye(n, k=1) + np.eye(n, k=-1))


# The same by diagonalising. Sites are in row-major order, as NumPy has them.
kinetic = np.kron(chain(nx), np.eye(ny)) + np.kron(np.eye(nx), chain(ny))
levels, states = np.linalg.eigh(kinetic + np.diag(trap.ravel()))
occupations = 1 - np.tanh((levels - summary["mu"]) / (2 * kt))
expected = (states**2 @ occupations).reshape(nx, ny)

np.testing.assert_allclose(density, expected, rtol=0, atol=1e-8)
np.testing.assert_allclose(occupations.sum(), electrons, rtol=1e-7)
np.testing.assert_allclose(summary["energy"], occupations @ levels, rtol=1e-7)
print("ok     the density, the electron count and the energy are those of numpy.linalg.eigh")
