"""Results that draw themselves."""

from __future__ import annotations

from typing import Any

from ._fields import DensityFields, LdosFields, StatesFields
from ._leads import attach_leads
from ._names import camel_options
from ._picture import Picture, draw
from ._run import run_as
from ._system import System


class DensityResult(DensityFields):
    """Energies are totals in the system's unit. What the method does not give is None."""

    def plot(self, **options: Any) -> Picture:
        """A map of the density. It takes the options of `plotDensity`, such as `title`."""
        return self._site_map(self.density, options)


def run_density(system: System, given: dict[str, Any]) -> DensityResult:
    """`leads` are as for `transmission`, and a Kwant system brings its own."""
    attach_leads(system, given)
    return run_as(DensityResult, "density", system, given)


class LdosResult(LdosFields):
    """States per unit of energy."""

    def plot(self, **options: Any) -> Picture:
        """The total against energy, or each of `columns`. It takes the options of `plotCurve`."""
        drawn = {**self._reply["result"], "map": None, "local": self.columns and self.local}
        return draw("plotLdos", drawn, camel_options(options))

    def plot_map(self, **options: Any) -> Picture:
        """The picture of `map`. It takes the options of `plotDensity`."""
        drawn = {**self._reply["result"], "local": None}
        return draw("plotLdosMap", self._outline(self.sites), drawn, camel_options(options))


class StatesResult(StatesFields):
    """Its `vectors` are shaped [states, sites]."""

    def plot(self, state: int | None = 0, **options: Any) -> Picture:
        """A map of one state's weight, or with None of all. It takes `plotDensity`'s options."""
        if state is not None and state < 0:
            state += len(self.vectors)
        vectors = [{"re": vector.real, "im": vector.imag} for vector in self.vectors]
        drawn = {**self._reply["result"], "vectors": vectors}
        look = camel_options({"state": state, **options})
        return draw("plotStates", self._outline(self.sites), drawn, look)
