"""Density-functional tight binding."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._fields import DftbFields
from ._load import hamiltonian_of
from ._picture import Picture
from ._run import run_as
from ._system import System, absolute, is_path


class DftbResult(DftbFields):
    """In eV and ångström, for one cell. Unless `converged`, all is of the last step."""

    @classmethod
    def from_reply(cls, reply: Mapping[str, Any]) -> DftbResult:
        fields = dict(reply["result"])
        system = fields.pop("hamiltonian", None)
        result = super().from_reply({**reply, "result": fields})
        result.shells = dict(fields["shells"])
        result.hamiltonian = system and hamiltonian_of(system)
        return result

    def plot(self, **options: Any) -> Picture:
        """A map of the charges. It takes the options of `plotDensity`."""
        title = "Net charges" if self.converged else "Net charges (not converged)"
        look = {"title": title, "label": "elementary charges", "colour_map": "diverging"}
        return self._site_map(self.charges, {**look, **options})


def run_dftb(system: System, given: dict[str, Any]) -> DftbResult:
    """The system is a file of atoms, or ASE's `Atoms`. A run that fails to converge warns."""
    if is_path(given["parameters"]):
        given["parameters"] = absolute(given["parameters"])
    if given["k_mesh"] is not None and not isinstance(given["k_mesh"], str):
        given["k_mesh"] = np.atleast_1d(given["k_mesh"]).tolist()
    return run_as(DftbResult, "dftb", system, given)
