"""A system's matrices, as the calculations see them."""

from __future__ import annotations

from typing import Any

from ._calls import ask
from ._kwant import refuse_leads
from ._options import of_system
from ._system import Hamiltonian, System, describe


def load(system: System, **options: Any) -> Hamiltonian:
    """Reads a file or builds a model, and returns its matrices.

    It takes the system's options, as every calculation does: `overlap`, `unit`, `potential`,
    `disorder` and `seed`, and for a file, a model or a crystal those of the library's `loadSystem`,
    as in `supercell=(8, 8)`.
    """
    refuse_leads(system)
    described = describe(system, of_system(options))
    return hamiltonian_of(ask("load", system=described, compact=True))


def hamiltonian_of(details: dict[str, Any]) -> Hamiltonian:
    """From a system as the server sends it."""
    matrix, overlap, unit = (details.pop(name, None) for name in ("matrix", "overlap", "unit"))
    spin = details.pop("spin", None) or details.get("crystal", {}).get("spin")
    positions = details.get("geometry", {}).pop("positions", None)
    positions = None if positions is None else positions.reshape(-1, 3)
    return Hamiltonian(matrix, overlap, unit, positions, details, spin)
