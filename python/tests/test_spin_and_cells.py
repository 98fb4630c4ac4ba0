"""Spinors and supercells, against Kwant and closed forms."""

import numpy as np
import pytest

import resolvent
from support import assert_close

S0, SX, SY, SZ = np.array(
    [[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]
)
HOPPINGS = {(1, 0): -S0 + 0.3j * SY, (0, 1): -S0 - 0.3j * SX}
RASHBA = {"hoppings": [{"cell": cell, "value": value} for cell, value in HOPPINGS.items()]}


def test_a_slanted_rashba_ribbon_has_the_bands_of_kwant():
    kwant = pytest.importorskip("kwant")
    lattice = kwant.lattice.square(norbs=2)
    ribbon = kwant.Builder(kwant.TranslationalSymmetry((2, 1)))
    # Across the ribbon, the coordinate along (-1, 1) is (2y - x)/3.
    for x, y in np.ndindex(2, 12):
        if 0 <= 2 * y - x < 12:
            ribbon[lattice(x, y)] = 0.1 * SX + 0.05 * (2 * y - x) * SZ
    for cell, value in HOPPINGS.items():
        ribbon[kwant.builder.HoppingKind((-cell[0], -cell[1]), lattice)] = value
    expected = kwant.physics.Bands(ribbon.finalized())(2 * np.pi * 0.17)
    for field in ["0.1, 0, 0.05 (2y - x)", (0.1, 0, lambda x, y: 0.05 * (2 * y - x))]:
        result = resolvent.bands(
            RASHBA,
            supercell=np.array([[2, 1], [-1, 1]]),
            size=(1, 4),
            boundary=("periodic", "open"),
            zeeman=field,
            kpoints=[[0.17, 0]],
        )
        assert_close(result.energies[0], expected, 1e-12)


def test_a_matrix_in_memory_takes_a_field_and_has_a_spin_density():
    field = np.array([0.1, -0.2, 0.2])
    result = resolvent.density(
        np.array([[0.5]]),
        overlap=np.array([[2.0]]),
        zeeman=field,
        mu=0.25,
        kt=0.1,
        spin_density=True,
    )
    assert_close(result.spin_density, [-np.tanh(0.3 / 0.2) * field / 0.3], 1e-8)


def test_spin_orbit_coupling_and_a_twist():
    orbitals = [{"name": name, "species": "Se_a"} for name in ("px", "py", "pz")]
    hoppings = [{"cell": [1], "from": k, "to": k, "value": -1} for k in range(3)]
    model = {"size": [1], "orbitals": orbitals, "hoppings": hoppings}
    for coupling in [{"Se_a": {"p": 0.2}}, "Se_a:p=0.2"]:
        matrix = resolvent.load(model, spin_orbit=coupling, twist=0.4).matrix.toarray()
        expected = np.repeat([-0.2, 0.1, 0.1], 2) - 2 * np.cos(0.4)
        assert_close(np.linalg.eigvalsh(matrix), expected, 1e-13)


def test_a_termination_is_along_the_axis_of_a_surface():
    def at_zero(termination):
        result = resolvent.surface_spectrum(
            {"model": "graphene"},
            termination=termination,
            axis=2,
            kpoints=[[0, 0], [0.5, 0]],
            from_=0,
            to=1,
            energies=2,
            broadening=0.01,
        )
        return list(result.spectrum[0, :, 0] > 1)

    assert (at_zero(0), at_zero(0.2)) == ([False, True], [True, False])
