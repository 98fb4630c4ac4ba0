"""Times kwant.kpm.conductivity: kwant_conductivity.py SIDE FLUX MOMENTS VECTORS. Prints JSON."""

import json
import sys
import time

import kwant
import numpy as np

side, flux = int(sys.argv[1]), float(sys.argv[2])
moments, vectors = int(sys.argv[3]), int(sys.argv[4])
lattice, sample = kwant.lattice.square(norbs=1), kwant.Builder()
for (x, y), energy in np.ndenumerate(np.random.default_rng(1).random((side, side))):
    sample[lattice(x, y)] = 2 + energy
for x, y in np.ndindex(side - 1, side):
    sample[lattice(x, y), lattice(x + 1, y)] = -0.5 * np.exp(-2j * np.pi * flux * y)
sample[kwant.builder.HoppingKind((0, 1), lattice)] = -0.5
system = sample.finalized()


def seconds():
    start = time.perf_counter()
    for beta in "xy":
        curve = kwant.kpm.conductivity(
            system, alpha="x", beta=beta, num_moments=moments, num_vectors=vectors, rng=0
        )
        for mu in np.linspace(0, 5, 101):
            curve(mu=mu, temperature=0.01)
    return time.perf_counter() - start


print(json.dumps({"seconds": min(seconds(), seconds())}))
