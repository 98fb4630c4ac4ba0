"""Reads Kwant's systems, through their public methods. Kwant itself is never imported."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array

from ._errors import InputError

#: A lead's cell, hopping and coupling.
Blocks = tuple[Any, Any, Any]


def is_kwant(system: object) -> bool:
    return any(kind.__module__.partition(".")[0] == "kwant" for kind in type(system).__mro__)


def kwant_parts(
    system: Any, params: Mapping[str, Any] | None
) -> tuple[Any, NDArray[np.float64] | None]:
    """H without the leads, in the order of `system.sites`, and the position of each orbital."""
    require_finite(system)
    matrix, orbitals, _ = system.hamiltonian_submatrix(params=params, sparse=True, return_norb=True)
    try:
        positions = np.array([site.pos for site in system.sites], dtype=float)
    except (AttributeError, ValueError):
        # Sites need have no position, nor all the same number of axes.
        return matrix, None
    return matrix, np.repeat(positions, orbitals, axis=0) if positions.shape[1] <= 3 else None


def refuse_leads(system: Any) -> None:
    """For what would take the device alone."""
    if is_kwant(system) and getattr(system, "leads", None):
        require_finite(system)
        raise InputError(
            "this Kwant system has leads, which only `transmission`, `density` and `scf` take. "
            "`ldos=True` in the first gives its local density of states. For the closed device, "
            "finalise it without the leads"
        )


def kwant_leads(
    system: Any, params: Mapping[str, Any] | None, energy: float | None
) -> tuple[list[Blocks], list[Any]]:
    """The cell, the hopping and the coupling of each lead; and its conservation law, or None.

    `energy` is the only one that the calculation needs, if there is only one.
    """
    require_finite(system)
    orbitals = [len(np.atleast_2d(block)) for block in _onsite_blocks(system, params)]
    starts = np.cumsum([0, *orbitals])
    leads, laws = [], []
    for number, (lead, interface) in enumerate(zip(system.leads, system.lead_interfaces)):
        if hasattr(lead, "cell_hamiltonian"):
            (cell, hopping, coupling), law = _periodic_lead(lead, params)
        elif energy is None:
            raise InputError(
                f"Kwant's lead {number} is only modes or a self-energy, with no cell: give one "
                "energy, as a number, and no temperature or bias, to `transmission`"
            )
        else:
            (cell, hopping, coupling), law = _lead_at(energy, lead, params)
        rows = np.array([row for site in interface for row in range(*starts[site : site + 2])], int)
        at = (rows[coupling.row], coupling.col)
        leads.append((cell, hopping, coo_array((coupling.data, at), (starts[-1], cell.shape[0]))))
        laws.append(law)
    return leads, laws


def _periodic_lead(lead: Any, params: Mapping[str, Any] | None) -> tuple[Blocks, Any]:
    """With the coupling's rows on the interface.

    Kwant gives V = ⟨cell m + 1|H|the first sites of cell m⟩, and the device's sites that stand in
    the place of those for cell 0. So the hopping and the coupling are both V†, on different rows.
    """
    cell = lead.cell_hamiltonian(params=params, sparse=True)
    outward = lead.inter_cell_hopping(params=params, sparse=True).conj().T.tocoo()
    hopping = coo_array((outward.data, (outward.row, outward.col)), shape=cell.shape)
    projectors = lead.discrete_symmetry(params=params).projectors
    law = sum(k * p @ p.conj().T for k, p in enumerate(projectors)) if projectors else None
    return (cell, hopping, outward), law


def _lead_at(energy: float, lead: Any, params: Mapping[str, Any] | None) -> tuple[Blocks, Any]:
    """A lead that has another's self-energy Σ = Λ − i·A†A/2, at one energy.

    Each row of A becomes a chain whose band is centred there. Each eigenvector of Λ becomes a lone
    level beside it, and each block gets a level that touches nothing, so that none is empty.
    """
    sigma, amplitudes, counts = _self_energy(energy, lead, params)
    scale = np.abs(sigma).max(initial=0) or 1.0
    shifts, vectors = np.linalg.eigh((sigma + sigma.conj().T) / 2)
    idle = np.zeros((len(sigma), len(counts)))
    coupling = np.hstack([amplitudes.conj().T / np.sqrt(2), vectors * np.sqrt(abs(shifts)), idle])
    sides = np.r_[np.zeros(len(amplitudes)), np.where(shifts > 0, -1, 1), np.ones(len(counts))]
    numbers = np.arange(len(counts))
    blocks = np.r_[np.repeat(numbers, counts), np.zeros(len(shifts)), numbers]
    cell, hopping = np.diag(energy + scale * sides), np.diag(-scale * (sides == 0))
    law = np.diag(blocks) if len(counts) > 1 else None
    return (cell, hopping, coo_array(np.sqrt(scale) * coupling)), law


def _self_energy(
    energy: float, lead: Any, params: Mapping[str, Any] | None
) -> tuple[Any, Any, list[int]]:
    """Σ; A, which takes the interface's wave to the outgoing modes; and each block's modes."""
    try:
        waves, modes = lead.modes(energy, params=params)
    except (AttributeError, ValueError):
        sigma = np.atleast_2d(lead.selfenergy(energy, params=params))
        rates, vectors = np.linalg.eigh(1j * (sigma - sigma.conj().T))
        rounding = 1e-11 * np.abs(sigma).max(initial=0)
        if (rates < -rounding).any():
            raise InputError("a Kwant lead's self-energy has gain: it must be retarded") from None
        is_open = rates > rounding
        return sigma, (vectors[:, is_open] * np.sqrt(rates[is_open])).conj().T, [is_open.sum()]
    count = modes.nmodes
    root = np.eye(len(modes.vecs)) if modes.sqrt_hop is None else modes.sqrt_hop
    excited = np.linalg.solve(modes.vecslmbdainv[:, count:], root.conj().T)
    sigma = root @ modes.vecs[:, count:] @ excited
    return sigma, excited[:count], list(getattr(waves, "block_nmodes", [count]))


def _onsite_blocks(system: Any, params: Mapping[str, Any] | None) -> Iterator[Any]:
    return (system.hamiltonian(site, site, params=params) for site in range(system.graph.num_nodes))


def require_finite(system: Any) -> None:
    if not hasattr(system, "hamiltonian_submatrix"):
        raise InputError("a Kwant system must be finalised: pass `builder.finalized()`")
    if hasattr(system, "cell_hamiltonian"):
        raise InputError("expected a finite Kwant system, got one with a translational symmetry")
