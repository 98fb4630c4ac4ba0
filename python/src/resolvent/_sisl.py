"""Reads sisl's Hamiltonians, through their public methods. sisl itself is never imported.

With any spin but "unpolarized", each orbital becomes two, up and then down, as in sisl's spinors.
A matrix here is wide: the blocks M(R) of the cells `sc_off` lie side by side.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from ._errors import InputError

#: The most that SIESTA's tables and single precision leave of M − M†, beside a typical element.
ROUNDING = 2e-4

#: The elements of a term's spin block, by their row and column in it.
Block = dict[tuple[int, int], NDArray[Any]]


def is_sisl(system: object) -> bool:
    return all(hasattr(system, name) for name in ("Hk", "Sk", "geometry", "spin"))


def sisl_crystal(system: Any, *, is_hermitian: bool) -> dict[str, Any]:
    """The server's crystal, with H(R) and S(R). sisl works in eV and ångström."""
    if getattr(system.spin, "is_nambu", False):
        raise InputError("a sisl Hamiltonian with Nambu spin is not supported")
    geometry, spins = system.geometry, 1 if system.spin.is_unpolarized else 2
    cells, pattern = np.asarray(geometry.sc_off), coo_array(system.tocsr(0))
    folded = _folded_axes(geometry, cells, pattern)
    crystal = {
        "dimension": 3,
        "vectors": np.asarray(geometry.cell, float).tolist(),
        "periodic": (cells.any(axis=0) | folded).tolist(),
        "orbitals": _atoms(geometry, spins),
        "unit": "ev",
    }
    blocks = {"hamiltonian": _spin_block(system)}
    if not system.orthogonal:
        blocks["overlap"] = {(spin, spin): _part(system, system.S_idx) for spin in range(spins)}
    for name, block in blocks.items():
        wide = _with_spin(pattern, block, spins)
        crystal[name] = _couplings(_without_rounding(wide, cells) if is_hermitian else wide, cells)
    if spins == 2:
        crystal["spin"] = "spinors"
    if folded.any():
        crystal["singleCell"] = "the sisl Hamiltonian is of a Γ-only run, with its images summed"
    return crystal


def _atoms(geometry: Any, spins: int) -> dict[str, Any]:
    kind, kinds = np.zeros(len(geometry.xyz), np.int32), []
    for number, (atom, members) in enumerate(geometry.atoms.iter(species=True)):
        kind[members] = number
        names = [orbital.name() for orbital in atom.orbitals for _ in range(spins)]
        kinds.append({"species": str(atom.tag), "names": names})
    return {"positions": np.asarray(geometry.xyz, float).ravel(), "kind": kind, "kinds": kinds}


def _folded_axes(geometry: Any, cells: NDArray[Any], pattern: Any) -> NDArray[np.bool_]:
    """The axes with one cell across whose faces orbitals are coupled all the same.

    The sign is a coupling between atoms of the cell, of which an image lies under half as far.
    """
    vectors, places = np.asarray(geometry.cell, float), np.asarray(geometry.xyz, float)
    fractions = places @ np.linalg.inv(vectors)
    # Atoms that overflow the cell show it to be a placeholder.
    extent = np.ptp(fractions, axis=0)
    may_fold = ~cells.any(axis=0) & (extent > 0.5) & (extent < 1)
    if not may_fold.any():
        return np.zeros(3, bool)
    atom = np.repeat(np.arange(len(places)), geometry.orbitals)
    cell, to = np.divmod(pattern.col, len(atom))
    bonds = (fractions[atom[to]] + cells[cell] - fractions[atom[pattern.row]])[pattern.data != 0]
    wraps = np.round(bonds) * may_fold
    image, given = (np.linalg.norm(each @ vectors, axis=1) for each in (bonds - wraps, bonds))
    return np.asarray(wraps[image < 0.49 * given].any(axis=0))


def _part(system: Any, index: int) -> NDArray[Any]:
    """All of sisl's components share one pattern, with its stored zeros."""
    return np.asarray(system.tocsr(index).data)


def _spin_block(system: Any) -> Block:
    spin, up = system.spin, _part(system, 0)
    if spin.is_unpolarized:
        return {(0, 0): up}
    down = _part(system, 1)
    if spin.is_polarized:
        return {(0, 0): up, (1, 1): down}
    upper, is_real = _part(system, 2), not np.iscomplexobj(up)
    if is_real:
        upper = upper + 1j * _part(system, 3)
    if spin.is_noncolinear:
        lower = upper.conj()
    elif is_real:
        up, down = up + 1j * _part(system, 4), down + 1j * _part(system, 5)
        lower = _part(system, 6) + 1j * _part(system, 7)
    else:
        lower = _part(system, 3)
    return {(0, 0): up, (0, 1): upper, (1, 0): lower, (1, 1): down}


def _with_spin(pattern: Any, block: Block, spins: int) -> Any:
    rows = np.concatenate([spins * pattern.row + row for row, _ in block])
    columns = np.concatenate([spins * pattern.col + column for _, column in block])
    values = np.concatenate([*block.values()]).astype(complex)
    return coo_array((values, (rows, columns)), shape=[spins * side for side in pattern.shape])


def _without_rounding(wide: Any, cells: NDArray[Any]) -> Any:
    """(M(R) + M(−R)†)/2. A defect beyond rounding stays, for the calculation to refuse."""
    size, listed = wide.shape[0], cells.tolist()
    opposite = np.array([listed.index(cell) for cell in (-cells).tolist()])
    cell, to = np.divmod(wide.col, size)
    mirrors = (opposite[cell] * size + wide.row).astype(wide.col.dtype)
    places = (np.r_[wide.row, to], np.r_[wide.col, mirrors])
    # Triplets that meet are summed, and zeros stay.
    mean, defect = (
        csr_array((np.r_[wide.data, sign * wide.data.conj()] / 2, places), shape=wide.shape)
        for sign in (1, -1)
    )
    largest = abs(mean).max(axis=1).data
    typical = np.median(largest[largest > 0]) if largest.any() else 0
    is_rounding = 2 * abs(defect.data) <= ROUNDING * np.maximum(typical, abs(mean.data))
    return mean.tocoo() if is_rounding.all() else wide


def _couplings(wide: Any, cells: NDArray[Any]) -> dict[str, Any]:
    """The library's `Couplings`: dx, dy, dz, from and to of each term, and its re and im."""
    cell, to = np.divmod(wide.col, wide.shape[0])
    places = np.column_stack([cells.astype(np.int32)[cell], wide.row, to]).astype(np.int32)
    return {"places": places.ravel(), "values": wide.data.view(float)}
