"""The bands of a crystal, and the spectrum of its surface."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._picture import Picture
from ._results import Reals, SystemResult
from ._run import arguments, run_as
from ._system import Energy, System
from ._values import real_array

#: Text such as "G=0,0,0 M=1/2,0,0 G", or corners such as {"label": "M", "k": [0.5, 0]}.
KPath = Union[str, Sequence[Mapping[str, Any]]]


class PathResult(SystemResult):
    #: Its "size" in cells of the crystal, whether it is "periodic" on each axis, and its "vectors".
    cell: dict[str, Any]
    #: Shaped [k-points, 3], in units of the cell's reciprocal vectors.
    kpoints: Reals
    distances: Reals
    #: The "label" of each corner, and its "index" among the k-points.
    labels: list[dict[str, Any]]


class BandsResult(PathResult):
    #: Shaped [k-points, bands], and ascending at each k-point.
    energies: Reals

    def plot(self, **options: Any) -> Picture:
        """It takes the options of `plotBands`, such as `range=(-3, 3)`."""
        if self._reply["result"].get("cell", {}).get("vectors") is not None:
            unit = self._reply.get("geometry", {}).get("lengthUnit", "Å")
            options = {"length_unit": unit, **options}
        return self._drawn_by("plotBands", options)


class SurfaceResult(PathResult):
    energies: Reals
    #: Shaped [3, k-points, energies]: the face of the crystal along +axis, the other, the bulk.
    spectrum: Reals
    #: How many of the crystal's cells differ from the bulk, below each of the two faces.
    layers: list[int]
    axis: int
    broadening: float
    residual: float

    def plot(self, **options: Any) -> Picture:
        """It takes the options of `plotSurface`, such as `log=False`."""
        return self._drawn_by("plotSurface", options)


def bands(
    system: System,
    *,
    path: KPath | None = None,
    points: int | None = None,
    kpoints: ArrayLike | None = None,
    **options: Any,
) -> BandsResult:
    """The levels of a sample's cell along a path, or at k-points in its reciprocal vectors."""
    return run_as(BandsResult, "bands", system, _listed(arguments(locals())), of_cell=True)


def surface_spectrum(
    system: System,
    *,
    axis: int | None = None,
    path: KPath | None = None,
    points: int | None = None,
    kpoints: ArrayLike | None = None,
    from_: Energy | None = None,
    to: Energy | None = None,
    energies: int | None = None,
    broadening: Energy | None = None,
    **options: Any,
) -> SurfaceResult:
    """The spectral function of a crystal that is cut across the lattice vector `axis`, 1 to 3."""
    return run_as(SurfaceResult, "surface", system, _listed(arguments(locals())), of_cell=True)


def _listed(options: dict[str, Any]) -> dict[str, Any]:
    if options["kpoints"] is None:
        return options
    kpoints = real_array(options["kpoints"], "the k-points")
    if np.ndim(kpoints) != 2:
        raise InputError(f"the k-points must be shaped [points, 1 to 3], got {kpoints.shape}")
    return {**options, "kpoints": kpoints.tolist()}
