"""dftb, and its calculator for ASE."""

import subprocess
from pathlib import Path

import numpy as np
import pytest

import resolvent
from support import assert_close

pytest.importorskip("ase")
from ase import Atoms, io, units  # noqa: E402
from ase.build import molecule  # noqa: E402
from ase.calculators.calculator import PropertyNotImplementedError, SCFError  # noqa: E402
from ase.md.verlet import VelocityVerlet  # noqa: E402
from ase.optimize import BFGS  # noqa: E402

from resolvent.ase import DFTB  # noqa: E402

ROOT = Path(__file__).resolve().parents[2]


def test_a_file_and_atoms_give_one_result_and_a_system(skf, tmp_path):
    water = molecule("H2O")
    io.write(tmp_path / "water.xyz", water)
    result = resolvent.dftb(water, parameters=skf, hamiltonian=True, shells={"O": "p"})
    from_file = resolvent.dftb(tmp_path / "water.xyz", parameters=skf)
    assert_close(from_file.forces, result.forces, 1e-6)
    assert (result.shells, result.stress) == ({"H": "s", "O": "p"}, None)
    populations = resolvent.density(result.hamiltonian, temperature=300, by_atom=True).by_atom
    assert_close(populations, [6, 1, 1] - result.charges)
    assert "Net charges" in result.plot().svg
    with pytest.raises(resolvent.InputError, match="bare atoms"):
        resolvent.dftb(water, parameters=skf, disorder=1)


def test_ase_reads_what_the_command_writes(skf, tmp_path):
    ice = Atoms(molecule("H2O"), cell=[3.1, 3.3, 3.6], pbc=True)
    io.write(tmp_path / "POSCAR", ice)
    words = ["dftb", "POSCAR", "--parameters", skf, "--k-mesh", "2x2x2", "--out", "out.xyz"]
    subprocess.run(["node", ROOT / "dist/cli/main.js", *words], cwd=tmp_path, check=True)
    written = io.read(tmp_path / "out.xyz")
    ice.calc = DFTB(parameters=skf, k_mesh=np.array([2, 2, 2]))
    for name in ["potential_energy", "forces", "stress", "charges"]:
        assert_close(getattr(written, f"get_{name}")(), getattr(ice, f"get_{name}")(), 1e-6)


def test_a_molecule_relaxes_and_its_dynamics_keeps_its_energy(skf):
    water = molecule("H2O")
    water.calc = DFTB(parameters=skf, threads=1)
    assert BFGS(water, logfile=None).run(fmax=1e-3, steps=60)
    assert water.get_distance(0, 1) == pytest.approx(water.get_distance(0, 2), abs=1e-3)
    with pytest.raises(PropertyNotImplementedError):
        water.get_stress()
    water.positions[1] += 0.03
    dynamics, totals, kinetic = VelocityVerlet(water, 0.1 * units.fs), [], []
    dynamics.attach(lambda: totals.append(water.get_total_energy()))
    dynamics.attach(lambda: kinetic.append(water.get_kinetic_energy()))
    dynamics.run(60)
    assert np.ptp(totals) < 0.01 * max(kinetic)


def test_a_calculator_takes_other_atoms_and_options_and_raises_unless_converged(skf):
    calculator = DFTB(parameters=skf)
    for name in ["H2O", "H2O2"]:
        energy = calculator.get_potential_energy(molecule(name))
        assert energy == pytest.approx(resolvent.dftb(molecule(name), parameters=skf).energy)
    calculator.set(charge=2, temperature=3000)
    assert calculator.get_charges(molecule("H2O2")).sum() == pytest.approx(2)
    with pytest.raises(SCFError):
        DFTB(parameters=skf, max_steps=2).get_forces(molecule("H2O"))
