"""Each test runs on sisl if it is installed, and on a stand-in with the same public methods."""

import itertools
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

import resolvent
from support import assert_close, dense, density_matrix, populations

CELL = np.array([[2.0, 0, 0], [0.7, 1.9, 0], [0, 0, 9]])
XYZ = np.array([[0.1, 0, 0], [1.0, 0.5, 0.2]])
ATOMS = [("B", ["s"]), ("N_edge", ["s", "pz"])]
CELLS = np.array(list(itertools.product([0, 1, -1], [0, 2, -1, 1, -2], [0])))
STATE = {"mu": 0.5, "kt": 0.8}

UP, DOWN, UPPER = np.diag([1, 0]), np.diag([0, 1]), np.eye(2, k=1)
#: What each stored component multiplies in a term's spin block, for real and for complex numbers.
BOXES = {
    ("unpolarized", float): [np.eye(1)],
    ("unpolarized", complex): [np.eye(1)],
    ("polarized", float): [UP, DOWN],
    ("non-colinear", float): [UP, DOWN, UPPER + UPPER.T, 1j * (UPPER - UPPER.T)],
    ("non-colinear", complex): [UP, DOWN, UPPER],
    ("spin-orbit", float): [
        *(UP, DOWN, UPPER, 1j * UPPER),
        *(1j * UP, 1j * DOWN, UPPER.T, 1j * UPPER.T),
    ],
    ("spin-orbit", complex): [UP, DOWN, UPPER, UPPER.T],
}


class StandIn:
    """`components` is [component, cell, orbital, orbital], and `stored` says which are entries."""

    def __init__(self, kind, components, orthogonal, *, cells=CELLS, stored=True, **geometry):
        self.components, self.orthogonal = np.asarray(components), orthogonal
        self.S_idx = -100 if orthogonal else len(components) - 1
        self.stored = np.broadcast_to(stored, self.components[0].shape)
        self.kind, atoms = kind, geometry.get("atoms", ATOMS)
        names = dict(atoms)
        species = [
            (
                SimpleNamespace(
                    tag=tag, orbitals=[SimpleNamespace(name=partial(str, n)) for n in names[tag]]
                ),
                np.flatnonzero([tag == other for other, _ in atoms]),
            )
            for tag in names
        ]
        self.geometry = SimpleNamespace(
            cell=geometry.get("cell", CELL),
            xyz=geometry.get("xyz", XYZ),
            orbitals=[len(each) for _, each in atoms],
            sc_off=np.array(cells),
            atoms=SimpleNamespace(iter=lambda species=False, all=species: iter(all)),
        )
        self.spin = SimpleNamespace(
            is_unpolarized=kind == "unpolarized",
            is_polarized=kind == "polarized",
            is_noncolinear=kind == "non-colinear",
            is_nambu=kind == "nambu",
        )

    def tocsr(self, dim=0):
        wide, places = np.hstack(self.components[dim]), np.hstack(self.stored).nonzero()
        return scipy.sparse.csr_matrix((wide[places], places), shape=wide.shape)

    def at(self, k, blocks):
        return np.tensordot(np.exp(2j * np.pi * self.geometry.sc_off @ k), blocks, 1)

    def Hk(self, k=(0, 0, 0), spin=0):
        if self.kind == "polarized":
            return self.at(k, self.components[spin])
        key = (self.kind, complex if np.iscomplexobj(self.components) else float)
        terms = list(zip(self.components, BOXES[key]))
        if key == ("non-colinear", complex):
            terms.append((self.components[2].conj(), UPPER.T))
        return sum(np.kron(self.at(k, blocks), box) for blocks, box in terms)

    def Sk(self, k=(0, 0, 0)):
        size = self.components.shape[-1]
        overlap = np.eye(size) if self.orthogonal else self.at(k, self.components[-1])
        return np.kron(overlap, np.eye(1 if self.kind.endswith("polarized") else 2))


def with_sisl(kind, components, orthogonal):
    sisl = pytest.importorskip("sisl")
    atoms = [
        sisl.Atom(6, [sisl.Orbital(1.5, tag=name) for name in names], tag=tag)
        for tag, names in ATOMS
    ]
    geometry = sisl.Geometry(XYZ, atoms, sisl.Lattice(CELL, nsc=[3, 5, 1]))
    dtype = np.asarray(components).dtype.type
    system = sisl.Hamiltonian(geometry, spin=sisl.Spin(kind), orthogonal=orthogonal, dtype=dtype)
    for cell, i, j in np.ndindex(len(CELLS), 3, 3):
        column = j + 3 * geometry.sc_index(CELLS[cell])
        for dim, blocks in enumerate(components):
            system[i, column, dim] = blocks[cell, i, j]
    return system


def mirrored(blocks):
    """M(−R)ᵀ."""
    return blocks[[CELLS.tolist().index(cell) for cell in (-CELLS).tolist()]].transpose(0, 2, 1)


def random_components(kind, dtype, orthogonal):
    rng = np.random.default_rng(1)
    a, b, c, d = 0.3 * rng.normal(size=(4, len(CELLS), 3, 3, 2)) @ [1, 1j]
    up, down = a + mirrored(a).conj(), b + mirrored(b).conj()
    if kind == "spin-orbit":
        lower = mirrored(c).conj()
        real = [up.real, down.real, c.real, c.imag, up.imag, down.imag, lower.real, lower.imag]
        components = real if dtype is float else [up, down, c, lower]
    else:
        c = c + mirrored(c)
        components = [up.real, down.real, c.real, c.imag] if dtype is float else [up, down, c]
        components = components[: len(BOXES[kind, dtype])]
    overlap = 0.03 * (d + mirrored(d)).real
    overlap[0] += np.eye(3)
    return components if orthogonal else [*components, overlap]


@pytest.fixture(params=list(itertools.product([StandIn, with_sisl], BOXES, [True, False])))
def system(request):
    make, (kind, dtype), orthogonal = request.param
    return make(kind, random_components(kind, dtype, orthogonal), orthogonal)


def pencil(system, k):
    """H(k) and S(k), with a polarised system's two spins in turn."""
    overlap = dense(system.Sk(k))
    if not system.spin.is_polarized:
        return dense(system.Hk(k)), overlap
    up, down = (dense(system.Hk(k, spin=spin)) for spin in (0, 1))
    return np.kron(up, UP) + np.kron(down, DOWN), np.kron(overlap, np.eye(2))


def test_a_supercells_density_is_the_mean_over_its_k_points(system):
    spin = 2 if system.spin.is_unpolarized else 1
    result = resolvent.density(system, supercell=(3, 2), **STATE)
    pencils = [pencil(system, (i / 3, j / 2, 0)) for i, j in np.ndindex(3, 2)]
    mean = np.mean([populations(h, s=s, spin=spin, **STATE) for h, s in pencils], axis=0)
    assert_close(result.density, np.broadcast_to(mean, (3, 2, len(mean))))
    assert (result.unit, result.spin) == ("ev", spin)


def test_the_bands_are_the_levels_of_hk(system):
    kpoints = np.random.default_rng(1).uniform(-1, 1, (4, 3)) * [1, 1, 0]
    result = resolvent.bands(system, kpoints=kpoints)
    for k, levels in zip(kpoints, result.energies):
        assert_close(levels, scipy.linalg.eigvalsh(*pencil(system, k)), 1e-10)


@pytest.mark.parametrize("make", [StandIn, with_sisl])
def test_sums_go_by_the_atoms_tags_and_the_orbitals_names(make):
    system = make("polarized", random_components("polarized", float, True), True)
    sweep = {"supercell": (1, 1), "energies": [0.3], "broadening": 0.2}
    green = np.linalg.inv(pencil(system, (0, 0, 0))[0] - (0.3 + 0.2j) * np.eye(6))
    each = np.diag(green).imag.reshape(3, 2).sum(axis=1) / np.pi
    by_species = resolvent.ldos(system, sum_by="species", **sweep)
    assert by_species.columns == ["B", "N_edge"]
    assert_close(by_species.local, [[each[0], each[1] + each[2]]])
    by_orbital = resolvent.ldos(system, sum_by="orbital", **sweep)
    assert "pz" in by_orbital.columns[2]
    assert_close(by_orbital.local, [each])
    assert_close(resolvent.load(system).positions, np.repeat(XYZ, [2, 4], axis=0), 1e-15)


def test_one_small_cell_is_refused_unless_it_is_asked_for():
    system = StandIn("unpolarized", random_components("unpolarized", float, True), True)
    for given in [system, resolvent.load(system)]:
        with pytest.raises(resolvent.InputError, match="supercell"):
            resolvent.density(given, **STATE)
    result = resolvent.density(system, supercell=(1, 1, 1), **STATE)
    assert_close(result.density.ravel(), populations(system.Hk(), **STATE))


def ring(length, *, is_folded=False):
    """A chain along x, tiled to this length; folded, its one cell holds the closing bond too."""
    inside, across = -np.eye(length, k=1) - np.eye(length, k=-1), -np.eye(length, k=1 - length)
    blocks = [inside + across + across.T] if is_folded else [inside, across, across.T]
    return StandIn(
        "unpolarized",
        [blocks],
        True,
        cells=[[0, 0, 0], [1, 0, 0], [-1, 0, 0]][: len(blocks)],
        stored=np.array(blocks) != 0,
        cell=np.diag([2.0 * length, 10, 10]),
        xyz=np.outer(2.0 * np.arange(length), [1, 0, 0]),
        atoms=[("C", [""])] * length,
    )


def test_a_tiled_system_needs_no_size_and_gives_flat_arrays():
    system, v = ring(7), np.linspace(0, 1, 7)
    expected = populations(system.Hk() + np.diag(v), **STATE)
    with resolvent.Solver(system) as solver:
        assert_close(solver.density(potential=v, **STATE).density, expected)
    for given in [system, resolvent.load(system)]:
        assert_close(resolvent.density(given, potential=v, **STATE).density, expected)
    assert resolvent.ldos(system, energies=[0, 1], broadening=1).local.shape == (2, 7)


@pytest.mark.parametrize("is_folded", [False, True])
def test_hartree_forces_are_periodic(is_folded):
    field = {"electrons": 8, "kt": 0.2, "hartree": True, "onsite_coulomb": 9, "neutral": 1}
    field.update(potential=np.eye(8)[0], tol=1e-9)
    result = resolvent.self_consistent(ring(8, is_folded=is_folded), **field)
    hoppings = [{"cell": [1], "value": -1}]
    model = {"size": [8], "lattice_vectors": [[2.0]], "hoppings": hoppings, "unit": "ev"}
    assert_close(result.density, resolvent.self_consistent(model, **field).density, 1e-7)
    # Only on a ring are the impurity's two neighbours alike.
    assert_close(result.density[1:], result.density[:0:-1], 1e-7)


def test_a_gamma_only_run_cannot_be_tiled():
    with pytest.raises(resolvent.InputError, match="Γ-only"):
        resolvent.density(ring(8, is_folded=True), supercell=2, **STATE)
    with pytest.raises(resolvent.InputError, match="Γ-only"):
        resolvent.bands(ring(8, is_folded=True), kpoints=[[0.5]])


def test_leads_continue_the_crystal():
    energies = np.array([-1.2, 0.3])
    wire = {"supercell": 3, "boundary": "open", "potential": 0.8 * np.eye(6)[2]}
    result = resolvent.transmission(ring(2), leads=["-x", "+x"], energies=energies, **wire)
    assert_close(result.transmission[:, 1, 0], 1 / (1 + 0.8**2 / (4 - energies**2)), 1e-12)


def test_a_surface_ends_the_crystal():
    sweep = {"from_": -3, "to": 3, "energies": 5, "broadening": 0.1}
    result = resolvent.surface_spectrum(ring(2), axis=1, **sweep)
    z = np.linspace(-3, 3, 5) + 0.1j
    bulk = -(1 / (np.sqrt(z - 2) * np.sqrt(z + 2))).imag / np.pi
    assert_close(result.spectrum[2, 0], 2 * bulk, 1e-10)


def test_stored_zeros_belong_to_the_pattern():
    system = ring(7)
    system.stored = system.stored.copy()
    system.stored[0, [0, 3], [3, 0]] = True
    p = resolvent.density(system, density_matrix=True, **STATE).density_matrix
    assert_close(p[0, 3], density_matrix(system.Hk(), **STATE)[0, 3])


def test_rounding_passes_in_silence_and_a_larger_defect_is_refused():
    exact = np.array(random_components("spin-orbit", float, False))
    noise = np.random.default_rng(2).uniform(-1, 1, exact.shape)
    system = StandIn("spin-orbit", (exact + 1e-6 * noise).astype(np.float32), False)
    h, s = ((m + m.conj().T) / 2 for m in pencil(system, (0, 0, 0)))
    result = resolvent.density(system, supercell=(1, 1), **STATE)
    assert_close(result.density.ravel(), populations(h, s=s, spin=1, **STATE))
    levels = resolvent.bands(system, kpoints=[[0, 0, 0]]).energies[0]
    assert_close(levels, scipy.linalg.eigvalsh(h, s), 1e-10)
    with pytest.raises(resolvent.InputError, match="not Hermitian"):
        resolvent.density(
            StandIn("spin-orbit", exact + 0.01 * noise, False), supercell=(3, 5), **STATE
        )


def test_diag_keeps_a_small_loss():
    system = ring(5)
    system.components = system.components - 1e-5j * np.eye(5) * [[[1]], [[0]], [[0]]]
    system.stored = system.components[0] != 0
    expected = np.diag(np.linalg.inv(system.Hk() - 0.4 * np.eye(5)))
    assert_close(resolvent.diag(system, shift=0.4).diagonal, expected, 1e-12)


def test_nambu_spin_is_refused():
    with pytest.raises(resolvent.InputError, match="Nambu"):
        resolvent.load(StandIn("nambu", np.zeros((16, len(CELLS), 3, 3)), True))
