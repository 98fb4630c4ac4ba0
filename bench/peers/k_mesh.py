"""k_mesh.py TERMS.json: the density on a mesh by NumPy's batched eigh, and its time, as JSON."""

import json
import sys
import time

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

with open(sys.argv[1]) as file:
    given = json.load(file)
size, side, kt, electrons = (given[name] for name in ("size", "side", "kT", "electrons"))
places = np.reshape(given["places"], (-1, 5))
cells, which = np.unique(places[:, :3], axis=0, return_inverse=True)
terms = np.zeros((len(cells), size, size), complex)
np.add.at(
    terms, (which.ravel(), places[:, 3], places[:, 4]), np.array(given["values"]).view(complex)
)


def density():
    k = np.indices((side,) * 3).reshape(3, -1).T / side
    h = np.exp(2j * np.pi * (k @ cells.T)) @ terms.reshape(len(cells), -1)
    levels, vectors = np.linalg.eigh(h.reshape(-1, size, size))

    def filled(mu):
        return 2 * expit((mu - levels) / kt) / len(k)

    mu = brentq(lambda mu: filled(mu).sum() - electrons, levels.min(), levels.max())
    return np.einsum("kin,kn->i", abs(vectors) ** 2, filled(mu))


times = []
for _ in range(4):
    start = time.perf_counter()
    found = density()
    times.append(time.perf_counter() - start)
print(json.dumps({"seconds": min(times), "density": list(found)}))
