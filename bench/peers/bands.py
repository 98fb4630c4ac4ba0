"""bands.py ORBITALS CELLS.npy BLOCKS.npy K.npy: a batched eigh's levels and time, as JSON."""

import json
import sys
import time

import numpy as np

size = int(sys.argv[1])
cells, blocks, waves = map(np.load, sys.argv[2:])

times = []
for _ in range(5):
    start = time.process_time()
    h = np.exp(2j * np.pi * (waves @ cells.T)) @ blocks
    levels, vectors = np.linalg.eigh(h.reshape(-1, size, size))
    times.append(time.process_time() - start)
print(json.dumps({"seconds": min(times), "levels": levels[-1].tolist()}))
