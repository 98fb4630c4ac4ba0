"""The pictures of a crystal's invariants."""

from __future__ import annotations

from typing import Any

from ._fields import TopologyFields
from ._picture import Picture
from ._run import run_as
from ._system import System


class TopologyResult(TopologyFields):
    def plot(self, **options: Any) -> Picture:
        """The map of the curvature. It takes the options of `plotCurvature`."""
        return self._drawn_by("plotCurvature", options)

    def plot_loops(self, **options: Any) -> Picture:
        """The phases of the Wilson loops. It takes the options of `plotWilsonLoops`."""
        return self._drawn_by("plotWilsonLoops", options)


def run_topology(system: System, options: dict[str, Any]) -> TopologyResult:
    return run_as(TopologyResult, "topology", system, options, of_cell=True)
