"""The system's options, in every calculation, and options that nothing takes."""

import json
import math
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse

import resolvent
from support import assert_close, chain, dense, populations, random_hermitian, random_overlap

STATE = {"mu": 0.2, "kt": 0.1}
SHEET = {"model": "graphene", "size": [3, 2]}


@pytest.mark.parametrize(
    ("call", "name", "words"),
    [
        (resolvent.density, "mu_gues", 'nearest is "mu_guess"'),
        (resolvent.density, "disordr", 'nearest is "disorder"'),
        (resolvent.density, "progres", 'nearest is "progress"'),
        (resolvent.density, "on_warning", 'no option "on_warning"'),
        (resolvent.density, "conservation_laws", "an option of transmission"),
        (resolvent.density, "leads", "must be a list"),
        (resolvent.ldos, "frm", 'nearest is "from_"'),
        (resolvent.self_consistent, "k_bt", 'nearest is "kt"'),
        (resolvent.load, "super_cell", 'nearest is "supercell"'),
        (resolvent.Solver, "thread", 'nearest is "threads"'),
    ],
)
def test_an_unknown_option_is_refused_in_pythons_spelling(call, name, words):
    with pytest.raises(resolvent.InputError, match=words):
        call(chain(4), **{name: 1})


@pytest.mark.parametrize(
    ("system", "options", "words"),
    [
        (chain(4), {"supercell": (2,)}, '"supercell" applies only'),
        (chain(4), {"field": 10}, '"field" applies only'),
        (chain(4), {"slater_koster": {}}, '"slater_koster" applies only'),
        ("h.mtx", {"positions": np.eye(3)}, "Hamiltonian"),
        (SHEET, {"omitted_zeros": True}, '"omitted_zeros" applies only'),
        (SHEET, {"supercell": (2, 2), "size": (3, 3)}, "not both"),
        (resolvent.Hamiltonian(np.eye(2), np.eye(2)), {"overlap": False}, "declined"),
        (resolvent.Hamiltonian(np.eye(2), spin="up"), {}, "spinors"),
        (resolvent.Hamiltonian(np.eye(3), spin="spinors"), {}, "even"),
        (SHEET, {"potential": lambda r: r}, "among x, y, z"),
        (SHEET, {"potential": lambda x: [x, x]}, "one number"),
        (SHEET, {"potential": lambda x: None}, "numbers"),
        (SHEET, {"potential": lambda x: 1j}, "real"),
        (SHEET, {"potential": math.inf}, "finite"),
    ],
)
def test_an_option_that_does_not_fit_the_system_is_refused(system, options, words):
    with pytest.raises(resolvent.InputError, match=words):
        resolvent.density(system, **options, **STATE)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"disorder": 2, "supercell": "2x3"}, "--disorder 2 --supercell 2x3"),
        ({"disorder": (-0.5, 0.5), "seed": 3}, "--disorder=-0.5..0.5 --seed 3"),
        ({"disorder": "-500..500 meV"}, "--disorder=-0.5..0.5"),
        ({"supercell": np.array([2, 4]), "flux": 1 / 8}, "--supercell 2x4 --flux 1/8"),
        ({"boundary": "open", "field": "900T"}, "--boundary open --field 900T"),
        ({"vacancies": 0.2, "potential": -0.5}, "--vacancies 0.2 --potential=-0.5"),
        ({"shape": lambda x: x < 5, "boundary": "open"}, "--shape x<5 --boundary open"),
    ],
)
def test_a_systems_options_are_the_commands(options, flags, tmp_path):
    model, path = {**SHEET, "disorder": 1, "seed": 7}, tmp_path / "sheet.json"
    path.write_text(json.dumps(model))
    words = [sys.executable, "-m", "resolvent", "density", path, "--mu", "0.2", "--kt", "0.1"]
    subprocess.run([*words, *flags.split(), "--out", tmp_path / "n.npy"], check=True)
    expected = np.load(tmp_path / "n.npy")
    for system in [model, path]:
        assert_close(resolvent.density(system, **options, **STATE).density, expected)
    with resolvent.Solver(model, **options) as solver:
        assert_close(solver.density(**STATE).density, expected)
    assert_close(populations(resolvent.load(model, **options).matrix, **STATE), expected.ravel())


@pytest.mark.parametrize("system", [chain(12), {**SHEET, "disorder": 1}])
def test_a_calls_disorder_replaces_the_solvers(system):
    h = dense(resolvent.load(system, disorder=(-1, 1), seed=4).matrix)
    assert -1 <= h.diagonal().min() < 0 < h.diagonal().max() < 1
    with resolvent.Solver(system, disorder=3, potential=0.1) as solver:
        result = solver.density(disorder=(-1, 1), seed=4, potential=0.2, **STATE)
        assert_close(result.density.ravel(), populations(h + 0.3 * np.eye(12), **STATE))
        with pytest.raises(resolvent.InputError, match="supercell when the solver is made"):
            solver.density(supercell=(2, 2), **STATE)


def test_the_seed_of_random_moments_leaves_a_models_disorder_alone():
    model = {**SHEET, "disorder": 1, "seed": 7}
    field = {"hubbard": 0.01, "moments": "random", "tol": 1e-9, **STATE}
    first, second, redrawn = (
        resolvent.self_consistent(model, **field, **options).density
        for options in [{}, {"seed": 2}, {"seed": 2, "disorder": 1}]
    )
    assert_close(first, second, 1e-7)
    assert_close(redrawn, resolvent.self_consistent({**model, "seed": 2}, **field).density, 1e-7)


def test_a_potential_may_be_one_number_or_a_function():
    sheet = resolvent.load(SHEET)
    (x, y, _), orbital = sheet.positions.T, np.arange(12) % 2
    draws = iter(range(12))
    for potential, values in [
        (-0.5, np.full(12, -0.5)),
        (np.float32(2), np.full(12, 2)),
        (lambda x, y, z: 0.1 * x - math.sin(y), 0.1 * x - np.sin(y)),
        (lambda a, b, c, k: [0.5, -a][k], np.where(orbital, -x, 0.5)),
        (lambda x, y, z, depth=0.3: depth if x < 3 else 0, 0.3 * (x < 3)),
        (lambda y: y, y),
        (lambda scale=2, *, orbital: scale * orbital, 2 * orbital),
        (lambda *at: at[1], y),
        (lambda: next(draws), np.arange(12)),
    ]:
        added = resolvent.load(SHEET, potential=potential).matrix - sheet.matrix
        assert_close(added.toarray(), np.diag(values), 1e-14)
    result = resolvent.density(chain(5), potential=lambda x: 0.1 * x, **STATE)
    assert_close(result.density, populations(chain(5) + np.diag(0.1 * np.arange(5)), **STATE))
    with pytest.raises(ZeroDivisionError):
        resolvent.density(chain(5), potential=lambda x: 1 / x, **STATE)


def test_an_overlap_beside_a_file_is_read_declined_or_replaced(tmp_path):
    h, s, other = random_hermitian(6, 1), random_overlap(6, 2), random_overlap(6, 3)
    for name, matrix in [("hamsqr1.dat", h), ("oversqr.dat", s)]:
        head = "#      REAL   NALLORB   NKPOINT\n T 6 1\n#   IKPOINT     ISPIN\n 1 1\n#    MATRIX"
        np.savetxt(tmp_path / name, matrix, header=head, comments="")
    for overlap, used in [(None, s), (False, None), (other, other)]:
        result = resolvent.density(tmp_path / "hamsqr1.dat", overlap=overlap, **STATE)
        assert_close(result.density, populations(h, s=used, **STATE))


def test_spinors_hold_one_electron_a_row_and_share_their_disorder():
    h = scipy.sparse.kron(chain(5), np.eye(2))
    system = resolvent.load(resolvent.Hamiltonian(h, spin="spinors"), disorder=1)
    assert system.spin == "spinors"
    assert_close(system.matrix.diagonal()[::2], system.matrix.diagonal()[1::2], 0)
    expected = populations(system.matrix, spin=1, **STATE)
    assert_close(resolvent.density(system, **STATE).density, expected)
    with resolvent.Solver(system) as solver:
        assert_close(solver.density(system.matrix, **STATE).density, expected)
        assert_close(solver.density(h, disorder=1, **STATE).density, expected)


def test_a_list_may_be_an_array_or_its_one_item():
    whole = resolvent.ldos(chain(6), energies=[0.5], broadening=0.1).local
    for energies, sites in [(0.5, 2), (np.array([0.5]), np.array([2])), ("0.5", range(2, 3))]:
        result = resolvent.ldos(chain(6), energies=energies, sites=sites, broadening=0.1)
        assert_close(result.local, whole[:, 2:3], 1e-14)


def test_a_scratch_folder_is_relative_to_pythons(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with resolvent.Solver(chain(4), scratch=".") as solver:
        assert solver._kept.opening()["options"]["scratch"] == str(tmp_path)
