"""Times Kwant's building of a slanted Rashba flake: kwant_flake.py SIDE. Prints JSON."""

import json
import sys
import time

import kwant
import numpy as np
import tinyarray

side = int(sys.argv[1])
start = time.perf_counter()
lattice = kwant.lattice.square(norbs=2)
x, y = np.mgrid[-side : 2 * side, 0 : 2 * side]
inside = (x + y >= 0) & (x + y < 3 * side) & (2 * y - x >= 0) & (2 * y - x < 3 * side)
flake = kwant.Builder()
sites = map(lattice, x[inside].tolist(), y[inside].tolist())
flake[sites] = tinyarray.array([[0.3, 0.1 - 0.2j], [0.1 + 0.2j, -0.3]])
flake[kwant.builder.HoppingKind((-1, 0), lattice)] = tinyarray.array([[-1, 0.3], [-0.3, -1]])
flake[kwant.builder.HoppingKind((0, -1), lattice)] = tinyarray.array([[-1, -0.3j], [-0.3j, -1]])
matrix = flake.finalized().hamiltonian_submatrix(sparse=True).tocsr()
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "norm": float(np.sum(np.abs(matrix.data) ** 2))}))
