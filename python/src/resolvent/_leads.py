"""The option `leads`, for every calculation that takes it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import InputError
from ._kwant import is_kwant, kwant_leads, require_finite
from ._run import InSolver
from ._system import System
from ._values import sparse_matrix

BLOCKS = ("cell", "hopping", "coupling")


def attach_leads(system: System, given: dict[str, Any], energy: float | None = None) -> list[Any]:
    """Converts `given["leads"]`, or puts a Kwant system's there and returns their laws.

    `energy` is the only one that the calculation needs, if there is only one.
    """
    leads, params = given["leads"], given.get("params")
    laws: list[Any] = []
    source = system
    if isinstance(system, InSolver):
        source = system.system
        if source is None:
            source, params = system.kept.kwant_system, system.kept.params
    if is_kwant(source):
        require_finite(source)
    if is_kwant(source) and getattr(source, "leads", None):
        if leads is not None:
            raise InputError("this Kwant system has leads of its own: leave out `leads`")
        leads, laws = kwant_leads(source, params, energy)
    if isinstance(leads, (str, Mapping)) or not isinstance(leads, (Iterable, type(None))):
        raise InputError('leads must be a list, such as ["-x", "+x"]')
    if leads is not None:
        given["leads"] = [lead if isinstance(lead, str) else _blocks(lead) for lead in leads]
    return laws


def _blocks(lead: Any) -> dict[str, Any]:
    if not isinstance(lead, Mapping):
        if not isinstance(lead, (Sequence, np.ndarray)) or len(lead) != len(BLOCKS):
            raise InputError('a lead is a face such as "-x", or (cell, hopping, coupling)')
        lead = dict(zip(BLOCKS, lead))
    blocks = dict(lead)
    for name in lead.keys() & BLOCKS:
        blocks[name] = sparse_matrix(lead[name], f"a lead's {name}", square=False)
    if lead.get("overlap") is not None:
        blocks["overlap"] = _blocks(lead["overlap"])
    return blocks
