"""Terms on the density matrix, put back into NumPy's dense algebra."""

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose

import resolvent

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
SINGLET = np.array([[0, 1], [-1, 0]])
SITES, KT = 7, 0.1
BONDS = [(i, (i + 1) % SITES) for i in range(SITES)] + [(0, 3), (2, 5)]
SQUARE = {
    "size": [4, 4],
    "lattice_vectors": [[1, 0], [0, 1]],
    "hoppings": [{"cell": [1, 0], "value": -1}, {"cell": [0, 1], "value": -1}],
}


def random_system(rng, spinors, overlap):
    h, s = np.diag(rng.normal(0, 0.4, SITES)) + 0j, np.eye(SITES) + 0j
    for i, j in BONDS:
        phase = np.exp(0.3j * rng.normal())
        h[i, j], s[i, j] = -phase * rng.uniform(0.7, 1), overlap * phase
        h[j, i], s[j, i] = h[i, j].conj(), s[i, j].conj()
    big_h, big_s = np.kron(h, np.eye(2)), np.kron(s, np.eye(2))
    if not spinors:
        return resolvent.Hamiltonian(h, s if overlap else None), big_h, big_s
    for i, j in BONDS:
        block = 0.15j * np.tensordot(rng.normal(size=3), PAULI, 1)
        big_h[2 * i : 2 * i + 2, 2 * j : 2 * j + 2] += block
        big_h[2 * j : 2 * j + 2, 2 * i : 2 * i + 2] += block.conj().T
    return resolvent.Hamiltonian(big_h, big_s if overlap else None, spin="spinors"), big_h, big_s


def blocks(matrix):
    return matrix.reshape(SITES, 2, SITES, 2).swapaxes(1, 2)


@pytest.mark.parametrize("overlap", [0, 0.08])
@pytest.mark.parametrize(
    ("spinors", "terms"),
    [
        (False, {"pairing": 3, "electrons": 5.5}),
        (False, {"pairing": 3, "bond_pairing": 2, "bond_repulsion": 0.3, "hubbard": -1, "mu": 0}),
        (False, {"bond_repulsion": 0.8, "hubbard": 5, "electrons": 7}),
        (False, {"hubbard": 6, "non_collinear": True, "electrons": 7}),
        (True, {"hubbard": 5, "non_collinear": True, "bond_repulsion": 0.5, "mu": 3.5}),
        (
            True,
            {"hubbard": 1, "non_collinear": True, "pairing": 3, "bond_pairing": 2, "electrons": 6},
        ),
    ],
)
def test_a_solution_gives_itself_back_in_dense_algebra(spinors, terms, overlap):
    system, h, s = random_system(np.random.default_rng(len(terms)), spinors, overlap)
    asked = {"density_matrix": True, "energy_density_matrix": True, "mean_field": True}
    method = "poles" if overlap else "auto"
    result = resolvent.self_consistent(system, kt=KT, tol=1e-9, method=method, **terms, **asked)
    assert result.converged
    u, v, on_site, on_bond = (
        terms.get(name, 0) for name in ("hubbard", "bond_repulsion", "pairing", "bond_pairing")
    )
    p, w = (
        np.nan_to_num(m.toarray()) for m in (result.density_matrix, result.energy_density_matrix)
    )
    if len(p) == SITES:
        p, w = np.kron(p, np.eye(2) / 2), np.kron(w, np.eye(2) / 2)

    # The mean field, from the formulas.
    rho = np.einsum("iiab->iab", blocks(p @ s + s @ p)) / 2
    n = np.einsum("iaa->i", rho).real
    local = u * (n[:, None, None] * np.eye(2) - rho)
    fock, gap = np.zeros_like(h), np.zeros((SITES, SITES), complex)
    energy = np.trace(p @ h).real + u * np.linalg.det(rho).real.sum()
    for i, j in BONDS:
        for a, b in [(i, j), (j, i)]:
            local[a] += v * n[b] * np.eye(2)
            blocks(fock)[a, b] = -v * blocks(p)[a, b]
        energy += v * (n[i] * n[j] - np.sum(abs(blocks(p)[i, j]) ** 2))
    local = scipy.linalg.block_diag(*local)
    if on_site:
        gap += (s[::2, ::2] * result.gap + result.gap[:, None] * s[::2, ::2].conj()) / 2
        energy -= np.sum(abs(result.gap) ** 2) / on_site
    if on_bond:
        i, j = result.bonds[:, :2].T
        gap[i, j] += result.bond_gap
        gap[j, i] += result.bond_gap
        energy -= 2 * np.sum(abs(result.bond_gap) ** 2) / on_bond
    normal = h + (local @ s + s @ local) / 2 + fock - result.mu * s
    delta = np.kron(gap, SINGLET)
    levels, vectors = scipy.linalg.eigh(
        np.block([[normal, delta], [delta.conj().T, -normal.conj()]]),
        scipy.linalg.block_diag(s, s.conj()),
    )
    f = (1 - np.tanh(levels / (2 * KT))) / 2
    rows = 2 * SITES
    whole = (vectors * f) @ vectors.conj().T
    pairs = whole[:rows, rows:]
    weighted = (vectors * f * (levels + result.mu)) @ vectors.conj().T

    assert_allclose(p[p != 0], whole[:rows, :rows][p != 0], atol=1e-7)
    assert_allclose(w[p != 0], weighted[:rows, :rows][p != 0], atol=1e-6)
    assert n.sum() == pytest.approx(terms.get("electrons", result.electrons), abs=1e-7)
    assert result.energy == pytest.approx(energy, abs=1e-6)
    entropy = np.sum(np.logaddexp(0, -levels / KT) + f * levels / KT) / 2
    assert result.free_energy == pytest.approx(energy - KT * entropy, abs=1e-6)
    if on_site:
        shares = np.einsum("iiab->iab", blocks(s @ pairs + pairs @ s.conj())) / 2
        assert abs(result.gap).max() > 0.05
        assert_allclose(result.gap, -on_site * (shares[:, 0, 1] - shares[:, 1, 0]) / 2, atol=1e-7)
    if on_bond:
        singlets = np.einsum("ijab,ab->ij", blocks(pairs), SINGLET) / 2
        assert abs(result.bond_gap).max() > 0.01
        assert_allclose(result.bond_gap, -on_bond * (singlets + singlets.T)[i, j] / 2, atol=1e-7)
    if terms.get("non_collinear"):
        assert_allclose(result.moments, np.einsum("kab,iba->ik", PAULI, rho).real, atol=1e-7)
    if u > 4:
        assert abs(result.moments).max() > 0.1

    field = result.mean_field
    own = scipy.linalg.eigvalsh(
        field.matrix.toarray(), field.overlap.toarray() if overlap else None
    )
    own -= 0 if on_site else result.mu
    assert abs(own[:, None] - levels).min(axis=1).max() < 1e-6


def test_a_term_of_ones_own_can_stand_in_for_those_built_in():
    def both(d):
        hartree = np.zeros_like(d.total)
        i, j = d.bonds[:, :2].T
        np.add.at(hartree, i, 0.2 * d.total[j])
        np.add.at(hartree, j, 0.2 * d.total[i])
        energy = hartree @ d.total / 2 - 0.2 * np.sum(abs(d.bond_density) ** 2)
        slopes = {
            "potential": hartree,
            "bond_density": -0.4 * d.bond_density,
            "pairs": -6 * d.pairs,
        }
        return energy - 3 * np.sum(abs(d.pairs) ** 2), slopes

    state = {"mu": 0.3, "kt": 0.05, "disorder": 1, "tol": 1e-8}
    own = resolvent.self_consistent(
        SQUARE, terms=[resolvent.MatrixTerm(both, ["pairs", "bond_density"])], **state
    )
    built_in = resolvent.self_consistent(SQUARE, pairing=3, bond_repulsion=0.2, **state)
    assert own.gap.shape == (4, 4)
    assert abs(own.gap).min() > 0.1
    assert_allclose(own.gap, built_in.gap, atol=1e-6)
    assert own.free_energy == pytest.approx(built_in.free_energy, abs=1e-6)
    again = resolvent.self_consistent(
        SQUARE, pairing=3, bond_repulsion=0.2, gap=1j * own.gap, **state
    )
    assert_allclose(again.gap, 1j * own.gap, atol=1e-6)


def test_maps_show_the_gap_and_the_moments_of_spinors():
    state = {"electrons": 16, "kt": 0.05, "zeeman": [0.1, 0, 0]}
    assert "gap" in resolvent.self_consistent(SQUARE, bond_pairing=3, **state).plot("gap").svg
    assert (
        "arrows"
        in resolvent.self_consistent(SQUARE, hubbard=5, non_collinear=True, **state)
        .plot("moments")
        .svg
    )
