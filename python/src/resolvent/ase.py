"""A calculator for ASE, which brings relaxation, dynamics, phonons and its structure formats."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

from ase import Atoms
from ase.calculators.calculator import Calculator, SCFError, all_changes
from ase.stress import full_3x3_to_voigt_6_stress

from ._dftb import DftbResult
from ._errors import ResolventWarning
from ._solver import Solver

__all__ = ["DFTB"]

ENGINE_OPTIONS = ("threads", "backend", "memory", "scratch")


class DFTB(Calculator):  # type: ignore[misc]
    """Takes the options of `resolvent.dftb`, as in `DFTB(parameters="mio-1-1", k_mesh=(4, 4, 4))`.

    Each call goes on from the charges of those before it. Charges that do not converge raise ASE's
    `SCFError`. `result` is the whole of the last result.
    """

    implemented_properties = ("energy", "free_energy", "forces", "stress", "charges", "dipole")
    discard_results_on_any_change = True
    result: DftbResult | None = None
    _solver: Solver | None = None
    _made_for: object = None

    def set(self, **options: Any) -> dict[str, Any]:
        # ASE's own method would read `parameters` as the name of a file of settings.
        self.parameters.update(options)
        if options:
            self.reset()
        return options

    def calculate(
        self,
        atoms: Atoms | None = None,
        properties: Sequence[str] = ("energy",),
        system_changes: Sequence[str] = tuple(all_changes),
    ) -> None:
        super().calculate(atoms, properties, system_changes)
        options = dict(self.parameters)
        engine = {name: options.pop(name) for name in ENGINE_OPTIONS if name in options}
        if self._solver is None or self._made_for != (len(self.atoms), engine):
            self._solver, self._made_for = Solver(self.atoms, **engine), (len(self.atoms), engine)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "not converged", ResolventWarning)
            result = self.result = self._solver.dftb(self.atoms, **options)
        if not result.converged:
            raise SCFError(
                f"the charges still changed by {result.change:.1e} in step {result.steps}: "
                "allow more with max_steps, or raise the temperature"
            )
        found = {name: getattr(result, name) for name in self.implemented_properties}
        if result.stress is not None:
            found["stress"] = full_3x3_to_voigt_6_stress(result.stress)
        self.results = {name: value for name, value in found.items() if value is not None}
