"""Transmission between leads."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import InputError
from ._fields import TransmissionFields
from ._leads import attach_leads
from ._picture import Picture
from ._result import Reals
from ._run import run_as
from ._system import System
from ._values import sparse_matrix


class TransmissionResult(TransmissionFields):
    """Each of `currents` has the arrays "from_", "to" and "current"."""

    def between(self, to: int | tuple[int, int], from_: int | tuple[int, int]) -> Reals:
        """The transmission at each energy. Either end is a lead, or a pair (lead, block)."""
        table = self.transmission if self.block_transmission is None else self.block_transmission
        chosen: Reals = table[:, self._places(to)][:, :, self._places(from_)].sum(axis=(1, 2))
        return chosen

    def _places(self, end: int | tuple[int, int]) -> list[int]:
        lead, block = end if isinstance(end, (tuple, list)) else (end, None)
        leads = [each["lead"] for each in self.blocks or []] or range(self.modes.shape[1])
        own = [place for place, owner in enumerate(leads) if owner == lead]
        if not own or block not in [None, *range(len(own))]:
            raise InputError(f"there is no lead or block {end}")
        return own if block is None else [own[block]]

    def plot(self) -> Picture:
        """The transmission out of lead 0, against energy."""
        return self._drawn_by("plotTransmission", {})


def run_transmission(system: System, given: dict[str, Any]) -> TransmissionResult:
    """A lead is a face such as "-x", or the matrices (cell, hopping, coupling).

    `hopping` is ⟨cell m|H|cell m + 1⟩ and `coupling` is ⟨device|H|cell 0⟩, with cells counted away
    from the device. A Kwant system brings its own leads and their conservation laws.
    """
    own = attach_leads(system, given, _only_energy(given))
    laws = given["conservation_laws"]
    if laws is None and any(law is not None for law in own):
        laws = own
    if given["leads"] is None:
        raise InputError("give the leads: only a Kwant system brings its own")
    if laws is not None:
        given["conservation_laws"] = [
            law if law is None else sparse_matrix(law, "a conservation law") for law in laws
        ]
    return run_as(TransmissionResult, "transmission", system, given)


def _only_energy(options: Mapping[str, Any]) -> float | None:
    energies = np.ravel(options["energies"])
    spreads = [options.get(name, 0) for name in ("kt", "kT", "temperature", "bias")]
    is_spread = any(value not in (None, 0) for each in spreads for value in np.ravel(each).tolist())
    is_one = energies.size == 1 and energies.dtype.kind in "iuf"
    return float(energies[0]) if is_one and not is_spread else None
