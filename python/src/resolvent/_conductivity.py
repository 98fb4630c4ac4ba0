"""The picture of a conductivity."""

from __future__ import annotations

from ._fields import ConductivityFields
from ._picture import Picture


class ConductivityResult(ConductivityFields):
    def plot(self) -> Picture:
        """The components against μ, or against the frequency."""
        return self._drawn_by("plotConductivity", {})
