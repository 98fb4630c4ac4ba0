"""materials.py H.mtx S.mtx FILLED REPEATS: populations by LAPACK, and its time, as JSON."""

import json
import sys
import time

import scipy.io
import scipy.linalg

h, s = (scipy.io.mmread(path).toarray() for path in sys.argv[1:3])
filled, repeats = map(int, sys.argv[3:])
times = []
for _ in range(repeats):
    start = time.perf_counter()
    occupied = scipy.linalg.eigh(h, s, driver="gvd", check_finite=False)[1][:, :filled]
    p = 2 * (occupied @ occupied.conj().T)
    times.append(time.perf_counter() - start)
populations = (p * s.conj()).real.sum(axis=1)
print(json.dumps({"seconds": min(times), "populations": populations.tolist()}))
