"""Bands, surfaces and leads, against closed forms."""

import json

import numpy as np
import pytest

import resolvent
from support import assert_close, chain

CHAIN = {"hoppings": [{"cell": [1], "value": -1}]}


def test_the_bands_of_a_model_or_a_file_need_no_size(tmp_path):
    (tmp_path / "chain.json").write_text(json.dumps(CHAIN))
    for system in [CHAIN, tmp_path / "chain.json", resolvent.load({**CHAIN, "size": [5]})]:
        result = resolvent.bands(system, path="G=0 X=1/2", points=9)
        assert_close(result.energies, -2 * np.cos(np.linspace(0, np.pi, 9))[:, None], 1e-13)
    assert_close(result.kpoints[:, 0], np.linspace(0, 0.5, 9), 1e-15)
    assert ">X<" in result.plot(range=(-1, 1)).svg


def test_the_end_of_a_chain_has_a_semicircle():
    result = resolvent.surface_spectrum(CHAIN, axis=1, from_=-3, to=3, energies=9, broadening=0.1)
    z = np.linspace(-3, 3, 9) + 0.1j
    root = np.sqrt(z - 2) * np.sqrt(z + 2)
    end, bulk = (root - z).imag / 2 / np.pi, -(1 / root).imag / np.pi
    assert_close(result.spectrum, np.array([[end], [end], [bulk]]), 1e-10)
    assert "bulk" in result.plot().svg


def test_an_impurity_in_a_chain_scatters_alike_for_each_form_of_lead():
    energies, impurity = np.array([-1.2, 0.3, 1.7]), [0, 0.8, 0, 0]
    expected = 1 / (1 + 0.8**2 / (4 - energies**2))
    left = ([[0]], [[-1]], -np.eye(4)[:, :1])
    right = {"cell": [[0]], "hopping": [[-1]], "coupling": chain(5)[:4, 4:]}
    wire = {**CHAIN, "size": [4], "boundary": "open"}
    for system, leads in [(chain(4), [left, right]), (wire, ["-x", "+x"])]:
        result = resolvent.transmission(system, leads=leads, energies=energies, potential=impurity)
        assert_close(result.transmission[:, 1, 0], expected, 1e-12)
        assert_close(result.transmission[:, 0, 0], 1 - expected, 1e-12)
    assert "<path" in result.plot().svg


@pytest.mark.parametrize("leads", [None, "-x", [([[0]], [[1]])], [([[0]], [[1]], [[1]])]])
def test_bad_leads_are_refused(leads):
    with pytest.raises(resolvent.InputError, match="lead"):
        resolvent.transmission(chain(4), leads=leads, energies=[0])


def test_every_calculation_has_a_function_and_a_method():
    names = {"count": "count_below", "scf": "self_consistent", "surface": "surface_spectrum"}
    for name in resolvent.info().calculations:
        assert names.get(name, name) in set(resolvent.__all__) & set(dir(resolvent.Solver))


def test_a_ribbon_names_its_cell():
    ribbon = {"model": "graphene", "size": [1, 4], "boundary": ["periodic", "open"]}
    result = resolvent.bands(ribbon, kpoints=[[0], [0.25]])
    assert result.cell["size"] == [1, 4]
    assert result.cell["periodic"] == [True, False]
    assert_close(result.energies[0, 7], 7.69827178, 1e-8)
    assert "1/Å" in result.plot().svg
    with pytest.raises(resolvent.InputError, match="use states"):
        resolvent.bands({**ribbon, "boundary": "open"}, kpoints=[[0]])


def test_a_loaded_system_keeps_its_potential_on_the_overlap():
    model = {**CHAIN, "size": [1], "overlaps": [{"cell": [1], "value": 0.2}]}
    result = resolvent.bands(resolvent.load(model, potential=0.5), kpoints=[[0], [0.5]])
    assert_close(result.energies[:, 0], [0.5 - 2 / 1.4, 0.5 + 2 / 0.6], 1e-13)


@pytest.mark.parametrize("potential", ["x < 0.5 ? -2 : 0", lambda x: -2 * (x < 0.5)])
def test_a_potential_on_the_last_site_binds_a_state_to_that_face(potential):
    options = {"axis": 1, "from_": -2.5, "to": 0, "energies": 2, "broadening": 0.05}
    with resolvent.Solver({**CHAIN, "size": [1]}, potential=potential) as solver:
        kept = solver.surface_spectrum(**options)
    for result in [kept, resolvent.surface_spectrum(CHAIN, potential=potential, **options)]:
        assert result.layers == [1, 0]
        assert_close(result.spectrum[:2, 0, 0], [4.77699775, 0.00529213], 1e-8)


@pytest.mark.parametrize("lattice", ["", 'Lattice="9 0 0 0 9 0 0 0 9" pbc="T T F"'])
@pytest.mark.parametrize("more", [{}, {"disorder": 0.4}, {"vacancies": 0.2}, {"spinors": True}])
def test_a_loaded_structure_is_the_structure_of_its_file(tmp_path, lattice, more):
    places = 1.5 * np.indices((6, 6, 1)).reshape(3, -1).T
    rows = [f"{'BN'[k % 2]} {x} {y} {z}" for k, (x, y, z) in enumerate(places)]
    file = tmp_path / "sheet.xyz"
    file.write_text("\n".join(["36", lattice, *rows, ""]))
    bonds = [{"between": list(pair), "cutoff": 1.6, "sss": -1} for pair in ("BB", "BN", "NN")]
    tables = {"species": {"B": {"s": 0.5, "pz": 3}, "N": {"s": -0.5}}, "bonds": bonds}
    options = {"slater_koster": tables, **more}
    loaded = resolvent.load(file, **options)

    spectrum = {"energies": [0.3], "broadening": 0.2, "sum_by": "shell"}
    expected, found = (
        resolvent.ldos(file, **options, **spectrum),
        resolvent.ldos(loaded, **spectrum),
    )
    assert found.columns == expected.columns
    np.testing.assert_allclose(found.local, expected.local, rtol=1e-12)
    # The velocities come from the crystal's cell.
    state = {"mu": 0.1, "kt": 0.5, "broadening": 0.3, "volume": 80}
    expected = resolvent.conductivity(file, **options, **state).conductivity
    np.testing.assert_allclose(
        resolvent.conductivity(loaded, **state).conductivity, expected, atol=1e-12
    )
