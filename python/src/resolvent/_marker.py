"""The picture of a Chern marker."""

from __future__ import annotations

from typing import Any

from ._fields import MarkerFields
from ._names import camel_options
from ._picture import Picture, draw


class MarkerResult(MarkerFields):
    def plot(self, **options: Any) -> Picture:
        """The marker's sum over each cell. It takes the options of `plotDensity`."""
        look = camel_options({"subtitle": self._reply.get("caption"), **options})
        return draw("plotMarker", self._outline(self.sites), self.marker.ravel(), look)
