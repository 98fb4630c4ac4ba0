"""Self-consistent fields, with terms of the caller's own."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._fields import ScfFields
from ._leads import attach_leads
from ._load import hamiltonian_of
from ._names import camel, camel_options, snake
from ._picture import Picture, draw
from ._result import Reals, in_snake_case
from ._run import run_as
from ._system import System
from ._values import numeric_array, real_array


class SpinDensity(NamedTuple):
    """Electrons on each site, as flat arrays."""

    up: Reals
    down: Reals
    total: Reals


#: Gives an energy, and its derivative by each site's density: [sites], or [2, sites] by spin.
Term = Callable[[SpinDensity], "tuple[float, ArrayLike]"]


class MatrixDensity(NamedTuple):
    """The density, with the variables that a `MatrixTerm` declares. It must read no others."""

    up: Reals
    down: Reals
    total: Reals
    #: [sites, 3].
    moments: Reals
    #: [bonds, 5]: the sites i and j, and on a k mesh the cell of j.
    bonds: NDArray[np.int32]
    #: [bonds, 2, 2]: P between the spins of i and those of j.
    bond_density: NDArray[np.complex128]
    pairs: NDArray[np.complex128]
    bond_pairs: NDArray[np.complex128]


class MatrixTerm(NamedTuple):
    """A term on the density matrix.

    `evaluate` returns `(energy, slopes)`. `slopes` is a dictionary with an array for each of
    `variables`, and perhaps a "potential". The slope by a complex z is ∂E/∂Re z + i ∂E/∂Im z.
    """

    evaluate: Callable[[MatrixDensity], tuple[float, Mapping[str, ArrayLike]]]
    #: Among "moments", "bond_density", "pairs" and "bond_pairs".
    variables: Sequence[str]


AnyTerm = Union[Term, MatrixTerm]


class ScfResult(ScfFields):
    """Fields are shaped like the lattice. Unless `converged`, they are those of the last step."""

    @classmethod
    def from_reply(cls, reply: Mapping[str, Any]) -> ScfResult:
        result = super().from_reply(reply)
        # A term's name stays as it was spelt.
        result.energies = reply["result"]["energies"]
        if "meanField" in reply["result"]:
            result.mean_field = hamiltonian_of(reply["result"].pop("meanField"))
        if result.bonds is not None:
            result.bonds = result.bonds.astype(int)
        if result.gap is not None and result.up_rows is None:
            result.gap = result.gap.reshape(result.density.shape)
        return result

    def plot(self, field: str = "density", **options: Any) -> Picture:
        """A map of a field, such as "moments" or "gap". It takes the options of `plotDensity`."""
        if field == "gap" or (field == "moments" and self.total_moment is not None):
            return self._order_map("plotGap" if field == "gap" else "plotMoments", options)
        if np.shape(getattr(self, field, 0)) != self.density.shape:
            raise InputError(f'expected a field of the sites, such as "moments", got "{field}"')
        title = field.replace("_", " ").capitalize()
        look = {"title": title if self.converged else f"{title} (not converged)"}
        if field == "moments":
            look.update(label="up − down", colour_map="diverging")
        elif field.startswith("potential"):
            look.update(label=self.unit or "energy")
        return self._site_map(getattr(self, field), {**look, **options})

    def _order_map(self, name: str, options: Mapping[str, Any]) -> Picture:
        names = ("moments", "totalMoment", "gap", "bondGap", "bonds", "upRows", "sites", "unit")
        fields = {key: value for key, value in self._reply["result"].items() if key in names}
        caption = self._reply["caption"] + ("" if self.converged else ", not converged")
        look = camel_options({"subtitle": caption, **options})
        return draw(name, self._outline(self.sites), fields, look)


def run_scf(system: System, given: dict[str, Any]) -> ScfResult:
    """With no `moments`, the run ends on a minimum of the free energy. One that fails to warns.

    Each of `terms` is a function of a `SpinDensity` that returns `(energy, potential)`. It is named
    by its key, if `terms` is a dictionary, and otherwise after the function. A `MatrixTerm`
    may depend on moments as vectors, on P along bonds, and on pairs.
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


def _by_name(terms: Sequence[AnyTerm] | Mapping[str, AnyTerm]) -> Mapping[str, AnyTerm]:
    if isinstance(terms, Mapping):
        return terms
    if not isinstance(terms, Sequence) or isinstance(terms, MatrixTerm):
        raise InputError("terms must be a list or a dictionary of functions")
    named: dict[str, AnyTerm] = {}
    for index, term in enumerate(terms):
        name = getattr(getattr(term, "evaluate", term), "__name__", "")
        named[name if name.isidentifier() and name not in named else f"term_{index}"] = term
    return named


def _as_term(name: str, term: AnyTerm) -> dict[str, Any]:
    if isinstance(term, MatrixTerm):
        return _as_matrix_term(name, term)
    if not callable(term):
        raise InputError(f'the term "{name}" must be a function, got {type(term).__name__}')

    def evaluate(density: Mapping[str, Reals]) -> dict[str, Any]:
        value = term(SpinDensity(density["up"], density["down"], density["total"]))
        if not isinstance(value, (tuple, list)) or len(value) != 2 or np.ndim(value[0]) != 0:
            raise InputError(f'the term "{name}" must return (energy, potential)')
        energy = real_array(value[0], f'the energy of the term "{name}"')
        return {"energy": energy, "potential": _potential(name, value[1], len(density["up"]))}

    return {"name": name, "evaluate": evaluate}


def _potential(name: str, given: ArrayLike, sites: int) -> Any:
    potential = real_array(given, f'the potential of the term "{name}"')
    if potential.ndim > 1 and len(potential) == 2 and potential[0].size == sites:
        up, down = potential.reshape(2, -1)
        return {"up": up, "down": down}
    return potential.ravel()


def _as_matrix_term(name: str, term: MatrixTerm) -> dict[str, Any]:
    def evaluate(density: Mapping[str, Any]) -> dict[str, Any]:
        fields = {snake(key): field for key, field in density.items()}
        for key, shape in {"moments": (3,), "bonds": (5,), "bond_density": (2, 2)}.items():
            fields[key] = fields[key].reshape(-1, *shape)
        value = term.evaluate(MatrixDensity(**fields))
        if not isinstance(value, tuple) or len(value) != 2 or not isinstance(value[1], Mapping):
            raise InputError(f'the term "{name}" must return (energy, a dictionary of slopes)')
        slopes = dict(value[1])
        reply: dict[str, Any] = {"energy": real_array(value[0], f'the energy of the term "{name}"')}
        if "potential" in slopes:
            reply["potential"] = _potential(name, slopes.pop("potential"), len(density["up"]))
        what = f'a slope of the term "{name}"'
        flat = {camel(key): numeric_array(slope, what).ravel() for key, slope in slopes.items()}
        return {**reply, "slopes": flat}

    variables = [term.variables] if isinstance(term.variables, str) else term.variables
    return {"name": name, "variables": [camel(each) for each in variables], "evaluate": evaluate}
