"""dftb.py CASE STRUCTURE PARAMETERS DFTB+: times through ASE, as JSON."""

import json
import sys
import tempfile
import time

import numpy as np
from ase import io, units
from ase.build import molecule
from ase.calculators.dftb import Dftb
from ase.md.verlet import VelocityVerlet

from resolvent.ase import DFTB

case, structure, parameters, program = sys.argv[1:5]
rng = np.random.default_rng(1)


def dftb_plus(atoms, folder):
    return Dftb(
        directory=folder,
        command=f"{program} > PREFIX.out",
        slako_dir=f"{parameters}/",
        kpts=(1, 1, 1) if atoms.pbc.any() else None,
        # ASE writes version 1, whose defaults differ: it has a charge for each shell.
        ParserOptions_ParserVersion=12,
        Hamiltonian_SCC="Yes",
        Hamiltonian_SCCTolerance=1e-5,
        Hamiltonian_Filling="Fermi { Temperature [K] = 300 }",
    )


def timed_forces(atoms):
    start = time.perf_counter()
    forces = atoms.get_forces()
    return time.perf_counter() - start, forces


def beside_peer(start, moves):
    """The median time of each program, and the largest difference of their forces."""
    found = []
    with tempfile.TemporaryDirectory() as folder:
        for calculator in [DFTB(parameters=parameters, threads=1), dftb_plus(start, folder)]:
            atoms = start.copy()
            atoms.calc = calculator
            runs = []
            for move in moves:
                atoms.positions += move
                runs.append(timed_forces(atoms))
            found.append((np.median([seconds for seconds, _ in runs]), runs[-1][1]))
    (ours, forces), (theirs, reference) = found
    return {"ours": ours, "theirs": theirs, "difference": abs(forces - reference).max()}


def dynamics(atoms, steps):
    spread = np.sqrt(atoms.get_masses() * units.kB * 300)[:, None]
    atoms.set_momenta(rng.normal(size=(len(atoms), 3)) * spread)
    # The second is timed, so that no cold start pays for compiling.
    for _ in range(2):
        atoms.calc = DFTB(parameters=parameters, threads=1)
        cold, _ = timed_forces(atoms)
    totals, run = [], VelocityVerlet(atoms, 0.5 * units.fs)
    run.attach(lambda: totals.append(atoms.get_total_energy() / len(atoms)))
    start = time.perf_counter()
    run.run(steps)
    step = (time.perf_counter() - start) / steps
    slope = np.polyfit(np.arange(len(totals)), totals, 1)[0]
    return {"cold": cold, "step": step, "drift": slope * steps, "range": np.ptp(totals)}


if case == "molecule":
    cluster = molecule("CH3CONH2")
    for k, name in enumerate(["C6H6", "CH3CH2OH"]):
        other = molecule(name)
        other.translate([0, 0, 4.5 * (-1) ** k])
        cluster += other
    figures = beside_peer(cluster, rng.normal(scale=0.01, size=(20, len(cluster), 3)))
elif case == "box":
    box = io.read(structure).repeat((2, 2, 1))
    figures = beside_peer(box, rng.normal(scale=0.01, size=(1, len(box), 3)))
elif case.endswith(".xyz"):
    box = io.read(structure).repeat((5, 5, 6))
    # So that the cells are no copies.
    box.rattle(0.01)
    io.write(case, box)
    figures = {"file": case}
else:
    figures = dynamics(io.read(structure), int(case))
print(json.dumps(figures))
