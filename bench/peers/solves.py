"""Solves with SciPy's splu and with the Python client. Arguments: H.mtx, count, Re z and Im z."""

import json
import sys
import time

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import splu

import resolvent


def best(work):
    times = []
    for _ in range(3):
        start = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - start)
    return min(times), value


path, count, shift = sys.argv[1], int(sys.argv[2]), complex(*map(float, sys.argv[3:5]))
shift = shift if shift.imag else shift.real
h = resolvent.load(path).matrix
b = np.random.default_rng(1).random((h.shape[0], count)) - 0.5
shifted = (h - shift * scipy.sparse.identity(h.shape[0])).tocsc()
factoring, theirs = best(lambda: splu(shifted))
solving, expected = best(lambda: theirs.solve(b.astype(shifted.dtype)))
our_factoring, ours = best(lambda: resolvent.factorize(h, shift))
our_solving, found = best(lambda: ours.solve(b))
print(
    json.dumps(
        {
            "scipy": {"factor": factoring, "solve": solving},
            "client": {"factor": our_factoring, "solve": our_solving},
            "difference": abs(found - expected).max() / abs(expected).max(),
        }
    )
)
