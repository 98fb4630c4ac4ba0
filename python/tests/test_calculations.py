import json
import pickle
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import resolvent
from support import (
    assert_close,
    chain,
    density_matrix,
    populations,
    random_hermitian,
    random_overlap,
)

STATE = {"mu": 0.2, "kt": 0.1}


@pytest.mark.parametrize("complex_", [False, True])
@pytest.mark.parametrize("with_overlap", [False, True])
def test_the_density_and_its_matrix_are_those_of_eigh(complex_, with_overlap):
    h = random_hermitian(30, 1, complex_)
    s = random_overlap(30, 2) if with_overlap else None
    result = resolvent.density(h, electrons=22, kt=0.1, overlap=s, density_matrix=True)
    p = density_matrix(h, result.mu, 0.1, s)
    assert_close(result.density, populations(h, result.mu, 0.1, s))
    assert_close(result.density.sum(), 22, 1e-6)
    assert_close(result.energy, np.trace(p @ h).real, 1e-6)
    assert_close(result.free_energy, result.energy - 0.1 * result.entropy)
    assert_close(result.density_matrix.toarray()[h != 0], p[h != 0], 1e-7)
    assert result.energy_density_matrix is None
    assert isinstance(result.electrons, float)


def scrambled(h):
    """Compressed rows with 64-bit indices, descending columns, and each entry in two halves."""
    size = len(h)
    matrix = scipy.sparse.csr_array(h)
    matrix.indptr = np.arange(size + 1, dtype=np.int64) * 2 * size
    matrix.indices = np.tile(np.arange(size, dtype=np.int64)[::-1], 2 * size)
    matrix.data = np.tile(h[:, ::-1], 2).ravel() / 2
    return matrix


FORMS = {
    **{
        f"{layout}_{kind}": getattr(scipy.sparse, f"{layout}_{kind}")
        for layout in ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"]
        for kind in ["matrix", "array"]
    },
    "lists": np.ndarray.tolist,
    "fortran": np.asfortranarray,
    "single": lambda h: h.astype(np.complex64),
    "big-endian": lambda h: h.astype(">c16"),
    "scrambled": scrambled,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_matrix_keeps_its_rows_and_columns(form):
    a = np.round(4 * np.triu(random_hermitian(12, 3, True))) + np.eye(12, k=-2)
    result = resolvent.diag(FORMS[form](a), shift=0.5 + 2j, elements=True)
    g = np.linalg.inv(a - (0.5 + 2j) * np.eye(12))
    assert_close(result.diagonal, np.diag(g), 1e-11)
    assert_close(result.elements.toarray()[a != 0], g[a != 0], 1e-11)


def test_whole_numbers_and_numpy_scalars_are_numbers():
    h = chain(8).astype(np.int8)
    result = resolvent.density(h, mu=np.float32(0.25), kt=np.array(0.1), spin=np.int64(1))
    assert_close(result.density, populations(chain(8), 0.25, 0.1, spin=1))


def test_a_list_of_shifts_adds_an_axis():
    h, shifts = random_hermitian(15, 4), np.array([0.3j, 20, 1 + 1j])
    result = resolvent.diag(h, shift=shifts)
    inverses = [np.linalg.inv(h - z * np.eye(15)) for z in shifts]
    assert_close(result.diagonal, [np.diag(g) for g in inverses], 1e-11)
    assert_close(result.trace, [np.trace(g) for g in inverses], 1e-10)
    assert_close(np.exp(result.log_determinant) * np.linalg.det(inverses), np.ones(3), 1e-10)


def test_a_shift_may_have_a_unit():
    shifts = ["10+3i meV", "(1 - 2j)", "500j meV", 0.25, "3 eV"]
    result = resolvent.diag(chain(3), unit="ev", shifts=shifts)
    assert_close(result.shift, [0.01 + 0.003j, 1 - 2j, 0.5j, 0.25, 3], 1e-15)
    for shift in ["near zero", "1 furlong", [1, [2, 3]]]:
        with pytest.raises(resolvent.InputError):
            resolvent.diag(chain(3), unit="ev", shift=shift)


def test_ldos_and_count_follow_the_eigenstates():
    h = random_hermitian(20, 5, True)
    levels, states = np.linalg.eigh(h)
    result = resolvent.ldos(h, from_=-1, to=2, points=7, broadening=0.2)
    lorentzians = 0.2 / np.pi / ((np.linspace(-1, 2, 7)[:, None] - levels) ** 2 + 0.2**2)
    assert_close(result.local, lorentzians @ abs(states.T) ** 2, 1e-11)
    assert_close(result.total, lorentzians.sum(axis=1), 1e-10)
    assert resolvent.count_below(h, 0.4).count == (levels < 0.4).sum()
    assert resolvent.run("count", h, below=-0.4).count == (levels < -0.4).sum()


def test_a_model_takes_a_potential_in_each_form(tmp_path, monkeypatch):
    model = {"model": "anderson", "size": np.array([5, 4]), "boundary": "open", "disorder": 0}
    x, y = np.indices((5, 4))
    trap = 0.1 * x**2 - 0.2 * y
    h = 2 * np.eye(20) + scipy.sparse.kronsum(chain(4), chain(5)).toarray() / 2
    expected = populations(h + np.diag(trap.ravel()), 1.5, 0.1).reshape(5, 4)
    resolvent.info()
    monkeypatch.chdir(tmp_path)
    np.save("trap.npy", trap)
    forms = [trap, np.asfortranarray(trap), trap.tolist(), "trap.npy", tmp_path / "trap.npy"]
    for potential in [*forms, "0.1 x^2 - 0.2 y"]:
        assert_close(
            resolvent.density(model, mu=1.5, kt=0.1, potential=potential).density, expected
        )
    assert_close(resolvent.density({**model, "potential": trap}, mu=1.5, kt=0.1).density, expected)


def test_a_model_may_have_complex_hoppings_and_names_in_snake_case():
    hopping = {"cell": (1,), "value": np.exp(0.3j)}
    ring = resolvent.load({"size": [7], "lattice_vectors": [[2.0]], "hoppings": [hopping]})
    levels = 2 * np.cos(2 * np.pi * np.arange(7) / 7 + 0.3)
    assert_close(np.linalg.eigvalsh(ring.matrix.toarray()), np.sort(levels), 1e-13)
    assert_close(ring.positions[:, 0], 2.0 * np.arange(7), 1e-13)


def test_paths_are_relative_to_pythons_folder(tmp_path, monkeypatch):
    h, s = random_hermitian(10, 6), random_overlap(10, 7)
    resolvent.info()
    monkeypatch.chdir(tmp_path)
    scipy.io.mmwrite("h.mtx", scipy.sparse.coo_matrix(h), precision=17)
    np.save("s é.npy", s)
    for system, overlap in [("h.mtx", "s é.npy"), (tmp_path / "h.mtx", s), (h, "s é.npy")]:
        result = resolvent.density(system, overlap=overlap, **STATE)
        assert_close(result.density, populations(h, s=s, **STATE))


def test_a_loaded_system_keeps_its_lattice_and_its_unit(tmp_path):
    (tmp_path / "sheet.json").write_text(json.dumps({"model": "graphene"}))
    sheet = resolvent.load(tmp_path / "sheet.json", supercell=(3, 4), disorder=0.5, seed=3)
    result = resolvent.density(sheet, mu="100 meV", temperature=1000)
    assert (result.unit, result.mu) == ("ev", pytest.approx(0.1))
    assert_close(result.density, populations(sheet.matrix, 0.1, 0.08617333262).reshape(3, 4, 2))
    assert np.ptp(sheet.matrix.diagonal()) > 0.3


@pytest.mark.parametrize(
    ("system", "options", "words"),
    [
        (np.ones((2, 3)), STATE, "square"),
        (np.ones(3), STATE, "square"),
        (scipy.sparse.eye(2, 3), STATE, "square"),
        ([[1, 2], [3]], STATE, "rectangular"),
        (None, STATE, "NoneType"),
        (np.zeros((0, 0)), STATE, "size|row"),
        ([[0, 1], [2, 0]], STATE, "Hermitian|symmetric"),
        ([[np.nan]], STATE, "finite"),
        ("absent.mtx", STATE, "absent.mtx"),
        ({"model": "anderson"}, STATE, "size"),
        (np.eye(2), {"mu": 0}, "kT"),
        (np.eye(2), {"mu": np.inf, "kt": 1}, "Infinity"),
        (np.eye(2), {"mu": object(), "kt": 1}, "object"),
        (np.eye(2), {"electrons_per_site": 1, **STATE}, "electrons_per_site"),
        (np.eye(2), {"potential": [1j, 0], **STATE}, "real"),
        (np.eye(2), {"potential": [1, 2, 3], **STATE}, "2 values"),
        (np.eye(2), {"overlap": np.eye(3), **STATE}, "3 rows"),
        (resolvent.Hamiltonian(np.eye(2), positions=[0]), STATE, "positions"),
    ],
)
def test_bad_input_is_a_value_error_and_costs_no_server(system, options, words):
    before = resolvent.info().pid
    with pytest.raises(resolvent.InputError, match=words) as caught:
        resolvent.density(system, **options)
    assert isinstance(caught.value, ValueError)
    assert resolvent.info().pid == before


def test_a_singular_matrix_is_a_computation_error():
    with pytest.raises(resolvent.ComputationError, match="singular"):
        resolvent.diag(np.ones((2, 2)))


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(resolvent.ResolventWarning, match="nearly Hermitian") as caught:
        resolvent.density([[0, 1], [1 + 1e-6, 0]], **STATE)
    assert caught[0].filename == __file__


def test_the_result_names_its_back_end():
    assert resolvent.density(chain(4), backend="wasm", **STATE).backend == "wasm"
    assert resolvent.density(chain(4), **STATE).backend == resolvent.info().backend


def test_progress_goes_to_a_function_or_to_tqdm(capsys):
    seen = []
    sweep = {"from_": 0, "to": 1, "points": 9, "broadening": 0.1, "method": "poles"}
    resolvent.ldos(chain(9), progress=lambda *step: seen.append(step), **sweep)
    assert (seen[0][1:], seen[-1][1:]) == ((0, 9), (9, 9))
    assert capsys.readouterr().err == ""
    resolvent.ldos(chain(9), progress=True, **sweep)
    assert "0/9" in capsys.readouterr().err


def test_a_result_pickles_and_draws_itself(tmp_path):
    result = resolvent.density({"model": "graphene", "size": [3, 4]}, **STATE)
    picture = pickle.loads(pickle.dumps(result)).plot(title="A sheet")
    drawing = ElementTree.fromstring(picture._repr_svg_())
    assert "A sheet" in list(drawing.itertext())
    assert len(drawing.findall(".//{*}circle")) == 24
    picture.save(tmp_path / "sheet.png")
    assert (tmp_path / "sheet.png").read_bytes()[1:4] == b"PNG"
    assert "density=<3 × 4 × 2>" in repr(result)


@pytest.mark.parametrize("complex_", [False, True])
def test_states_are_the_nearest_eigenpairs(complex_):
    h = random_hermitian(40, 8, complex_)
    levels = np.linalg.eigvalsh(h)
    result = resolvent.states(h, near=1.3, count=3)
    assert_close(result.energies, np.sort(levels[np.argsort(abs(levels - 1.3))[:3]]))
    assert_close(result.vectors @ h.T, result.energies[:, None] * result.vectors)
    assert_close(result.vectors.conj() @ result.vectors.T, np.eye(3))
    assert f"E = {result.energies[1]:.5g}" in result.plot(1).svg


def test_a_structure_takes_its_hopping_from_python_or_from_tables(tmp_path, monkeypatch):
    resolvent.info()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "three.xyz").write_text("3\n\nH 0 0 0\nH 1 0 0\nH 1 2 0\n")
    bond = {"between": ["H", "H"], "cutoff": 2.1, "sss": "-1/r"}
    tables = {"species": {"H": {"s": 0}}, "bonds": [bond]}
    (tmp_path / "tables.json").write_text(json.dumps(tables))
    for system in [
        resolvent.load("three.xyz", hopping=lambda r, *_: -1 / r, cutoff=2.1),
        resolvent.load("three.xyz", slater_koster=tables),
        resolvent.load("three.xyz", slater_koster="tables.json"),
        resolvent.load(
            {"model": "structure", "atoms": "three.xyz", "slater_koster": "tables.json"}
        ),
    ]:
        assert_close(system.matrix.toarray(), [[0, -1, 0], [-1, 0, -0.5], [0, -0.5, 0]], 1e-14)
    assert resolvent.load({"model": "graphene"}, supercell=(2, 3)).matrix.shape == (12, 12)
