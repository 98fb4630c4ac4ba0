"""Self-consistent fields, with terms of the caller's own."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._fields import ScfFields
from ._leads import attach_leads
from ._picture import Picture
from ._result import Reals, in_snake_case
from ._run import run_as
from ._system import System
from ._values import real_array


class SpinDensity(NamedTuple):
    """Electrons on each site, as flat arrays."""

    up: Reals
    down: Reals
    total: Reals


#: Gives an energy, and its derivative by each site's density: [sites], or [2, sites] by spin.
Term = Callable[[SpinDensity], "tuple[float, ArrayLike]"]


class ScfResult(ScfFields):
    """Fields are shaped like the lattice. Unless `converged`, they are those of the last step."""

    @classmethod
    def from_reply(cls, reply: Mapping[str, Any]) -> ScfResult:
        result = super().from_reply(reply)
        # A term's name stays as it was spelt.
        result.energies = reply["result"]["energies"]
        return result

    def plot(self, field: str = "density", **options: Any) -> Picture:
        """A map of a field, such as "moments". It takes the options of `plotDensity`."""
        if np.shape(getattr(self, field, 0)) != self.density.shape:
            raise InputError(f'expected a field of the sites, such as "moments", got "{field}"')
        title = field.replace("_", " ").capitalize()
        look = {"title": title if self.converged else f"{title} (not converged)"}
        if field == "moments":
            look.update(label="up − down", colour_map="diverging")
        elif field.startswith("potential"):
            look.update(label=self.unit or "energy")
        return self._site_map(getattr(self, field), {**look, **options})


def run_scf(system: System, given: dict[str, Any]) -> ScfResult:
    """With no `moments`, the run ends on a minimum of the free energy. One that fails to warns.

    Each of `terms` is a function of a `SpinDensity` that returns `(energy, potential)`. It is named
    by its key, if `terms` is a dictionary, and otherwise after the function.
    """
    attach_leads(system, given)
    terms, on_step = given["terms"], given["on_step"]
    if terms is not None:
        given["terms"] = [_as_term(name, term) for name, term in _by_name(terms).items()]
    if callable(on_step):
        given["on_step"] = lambda step: _ignore(on_step(in_snake_case(step)))
    return run_as(ScfResult, "scf", system, given)


def _ignore(value: object) -> None:
    """What a listener returns need not be fit to send."""


def _by_name(terms: Sequence[Term] | Mapping[str, Term]) -> Mapping[str, Term]:
    if isinstance(terms, Mapping):
        return terms
    if not isinstance(terms, Sequence):
        raise InputError("terms must be a list or a dictionary of functions")
    named: dict[str, Term] = {}
    for index, term in enumerate(terms):
        name = getattr(term, "__name__", "")
        named[name if name.isidentifier() and name not in named else f"term_{index}"] = term
    return named


def _as_term(name: str, term: Term) -> dict[str, Any]:
    if not callable(term):
        raise InputError(f'the term "{name}" must be a function, got {type(term).__name__}')

    def evaluate(density: Mapping[str, Reals]) -> dict[str, Any]:
        value = term(SpinDensity(density["up"], density["down"], density["total"]))
        if not isinstance(value, (tuple, list)) or len(value) != 2 or np.ndim(value[0]) != 0:
            raise InputError(f'the term "{name}" must return (energy, potential)')
        energy = real_array(value[0], f'the energy of the term "{name}"')
        potential = real_array(value[1], f'the potential of the term "{name}"')
        if potential.ndim > 1 and len(potential) == 2 and potential[0].size == len(density["up"]):
            up, down = potential.reshape(2, -1)
            return {"energy": energy, "potential": {"up": up, "down": down}}
        return {"energy": energy, "potential": potential.ravel()}

    return {"name": name, "evaluate": evaluate}
