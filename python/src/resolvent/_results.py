"""What the calculations return."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import issparse

from ._names import camel_options, snake
from ._picture import Picture, draw
from ._selected import SelectedMatrix
from ._values import Record

Reals = NDArray[np.float64]
Self = TypeVar("Self", bound="Result")


class Result:
    """The fields of the library's result, in snake case. One that was not asked for is None."""

    #: "native" or "wasm"; None where no kernel ran.
    backend: str | None
    threads: int
    seconds: float
    _reply: Mapping[str, Any]

    @classmethod
    def from_reply(cls: type[Self], reply: Mapping[str, Any]) -> Self:
        result = cls()
        fields = in_snake_case(reply["result"])
        for kind in cls.__mro__:
            for name, declared in getattr(kind, "__annotations__", {}).items():
                value = fields.pop(name, getattr(result, name, None))
                # JSON does not tell 2.0 from 2.
                if isinstance(value, int) and declared.startswith("float"):
                    value = float(value)
                elif isinstance(value, list) and declared.startswith(("Reals", "NDArray")):
                    value = np.array(value) + 0.0
                setattr(result, name, value)
        vars(result).update(fields)
        result._reply = reply
        return result

    def __repr__(self) -> str:
        fields = {name: value for name, value in vars(self).items() if value is not None}
        shown = [f"{name}={_brief(value)}" for name, value in fields.items() if name[0] != "_"]
        return f"{type(self).__name__}({', '.join(shown)})"

    def _drawn_by(self, name: str, options: Mapping[str, Any]) -> Picture:
        return draw(name, self._reply["result"], camel_options(options))

    def _site_map(self, values: Reals, options: Mapping[str, Any]) -> Picture:
        look = {"subtitle": self._reply.get("caption"), **options}
        return draw("plotDensity", self._outline(values.size), values.ravel(), camel_options(look))

    def _outline(self, sites: int) -> dict[str, Any]:
        """What a picture needs of the system."""
        known = {name: self._reply[name] for name in ("geometry", "overlap") if name in self._reply}
        crystal = camel_options({"vectors": self._reply.get("vectors")})
        return {"matrix": {"size": sites}, "crystal": crystal, **known}


def in_snake_case(value: Any) -> Any:
    """A result's value as Python gives it. Every sparse matrix in a result is on the pattern."""
    if issparse(value):
        return SelectedMatrix.of(value)
    if isinstance(value, dict):
        return Record({snake(name): in_snake_case(field) for name, field in value.items()})
    return [in_snake_case(item) for item in value] if isinstance(value, list) else value


def _brief(value: Any) -> str:
    if getattr(value, "shape", ()):
        return f"<{' × '.join(map(str, value.shape))}>"
    return f"<{len(value)} items>" if isinstance(value, list) and len(value) > 4 else repr(value)


class SystemResult(Result):
    sites: int
    unit: str | None


class DensityResult(SystemResult):
    """Energies are totals in the system's unit. What the method does not give is None."""

    #: diag P, or the Mulliken populations, shaped like the lattice.
    density: Reals
    electrons: float
    mu: float
    kt: float
    spin: int
    energy: float
    free_energy: float | None
    entropy: float | None
    method: str
    poles: int | None
    counts: int | None
    error_bound: float | None
    residual: float | None
    #: What low-rank tiles did; None if none was used.
    compression: Record | None
    #: Each has the bounds `lower` and `upper`. None unless a gap was looked for and found.
    gap: Record | None
    highest_occupied: Record | None
    lowest_empty: Record | None
    density_matrix: SelectedMatrix | None
    energy_density_matrix: SelectedMatrix | None

    def plot(self, **options: Any) -> Picture:
        """A map of the density. It takes the options of `plotDensity`, such as `title`."""
        return self._site_map(self.density, options)


class DiagResult(Result):
    """G = (H − zS)⁻¹. With a list of shifts, the first six fields have one item for each."""

    shift: Any
    #: Real for a real matrix at real shifts.
    diagonal: NDArray[Any]
    trace: Any
    log_determinant: Any
    #: G on the pattern of H and S, as a `SelectedMatrix`.
    elements: Any
    #: G's relative error from rounding, where that is above 1e-10 and the residual.
    rounding: Any
    residual: float
    compression: Record | None
    size: int
    factor_entries: int
    flops: float


class LdosResult(SystemResult):
    """States per unit of energy."""

    energies: Reals
    total: Reals
    #: Shaped [energies, …lattice]; with `sites` or `sum_by`, [energies, columns].
    local: Reals | None
    #: What each column of `local` is, such as "site_7" or "C".
    columns: list[str] | None
    #: Each site's mean over the energies, shaped like the lattice.
    map: Reals | None
    broadening: float
    spin: int
    residual: float
    compression: Record | None

    def plot(self, **options: Any) -> Picture:
        """The total against energy, or each of `columns`. It takes the options of `plotCurve`."""
        drawn = {**self._reply["result"], "map": None, "local": self.columns and self.local}
        return draw("plotLdos", drawn, camel_options(options))

    def plot_map(self, **options: Any) -> Picture:
        """The picture of `map`. It takes the options of `plotDensity`."""
        drawn = {**self._reply["result"], "local": None}
        return draw("plotLdosMap", self._outline(self.sites), drawn, camel_options(options))


class StatesResult(SystemResult):
    #: Ascending.
    energies: Reals
    #: Shaped [states, sites], and S-orthonormal.
    vectors: NDArray[Any]
    near: float
    residual: float
    left_out: int
    counts: int
    solves: int

    def plot(self, state: int | None = 0, **options: Any) -> Picture:
        """A map of one state's weight, or with None of all. It takes `plotDensity`'s options."""
        if state is not None and state < 0:
            state += len(self.vectors)
        vectors = [{"re": vector.real, "im": vector.imag} for vector in self.vectors]
        drawn = {**self._reply["result"], "vectors": vectors}
        look = camel_options({"state": state, **options})
        return draw("plotStates", self._outline(self.sites), drawn, look)


class CountResult(SystemResult):
    #: Eigenvalues strictly below `below`, with no spin factor.
    count: int
    below: float
