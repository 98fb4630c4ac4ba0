"""spectra.py PREFIX OPTIONS: a density of states by NumPy or kwant.kpm, and its time, as JSON."""

import json
import sys
import time
from importlib.util import find_spec

import numpy as np
from scipy.sparse import csr_matrix

values, columns, starts = (np.load(f"{sys.argv[1]}{n}.npy") for n in ("re", "columns", "rowStart"))
h = csr_matrix((values, columns.astype(int), starts.astype(int)))
asked = json.loads(sys.argv[2])
energies, width = np.linspace(asked["from"], asked["to"], asked["points"]), asked["broadening"]


def by_levels():
    levels, vectors = np.linalg.eigh(h.toarray())
    lines = width / np.pi / ((energies[:, None] - levels) ** 2 + width**2)
    return (lines @ (vectors**2).T).sum(axis=1)


def by_kwant():
    # Gershgorin's bounds spare it a search. Jackson's kernel has the deviation π·halfWidth/moments.
    radii = np.ravel(abs(h).sum(axis=1)) - abs(h.diagonal())
    lower, upper = min(h.diagonal() - radii), max(h.diagonal() + radii)
    moments = round(np.pi * (upper - lower) / 2 / width)
    density = kpm.SpectralDensity(
        h, num_vectors=asked["vectors"], num_moments=moments, bounds=(lower, upper), rng=1
    )
    return density(energies).real


if "vectors" not in asked:
    work, repeats = by_levels, 10
elif find_spec("kwant"):
    from kwant import kpm

    work, repeats = by_kwant, 1
else:
    print("{}")
    sys.exit()
times = []
for _ in range(repeats):
    start = time.perf_counter()
    total = work()
    times.append(time.perf_counter() - start)
print(json.dumps({"seconds": min(times), "total": list(total)}))
