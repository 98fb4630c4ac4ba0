"""The bands of a crystal, and the spectra of its surface and of a sample."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._errors import InputError
from ._fields import BandsFields, SpectralFields, SurfaceFields
from ._names import camel_options
from ._picture import Picture, draw
from ._run import run_as
from ._system import System
from ._values import real_array


class BandsResult(BandsFields):
    def plot(self, **options: Any) -> Picture:
        """It takes the options of `plotBands`, such as `range=(-3, 3)`."""
        if self._reply["result"].get("cell", {}).get("vectors") is not None:
            unit = self._reply.get("geometry", {}).get("lengthUnit", "Å")
            options = {"length_unit": unit, **options}
        drawn = {**self._reply["result"], "vectors": None}
        return draw("plotBands", drawn, camel_options(options))


class SurfaceResult(SurfaceFields):
    def plot(self, **options: Any) -> Picture:
        """It takes the options of `plotSurface`, such as `log=False`."""
        return self._drawn_by("plotSurface", options)


class SpectralResult(SpectralFields):
    def plot(self, **options: Any) -> Picture:
        """It takes the options of `plotSpectral`, such as `log=True`."""
        return self._drawn_by("plotSpectral", options)


def run_spectral(system: System, options: dict[str, Any]) -> SpectralResult:
    return run_as(SpectralResult, "spectral", system, _listed(options))


def run_bands(system: System, options: dict[str, Any]) -> BandsResult:
    result = run_as(BandsResult, "bands", system, _listed(options), of_cell=True)
    if result.vectors is not None:
        result.vectors = result.vectors.reshape(-1, result.sites, result.sites)
    return result


def run_surface(system: System, options: dict[str, Any]) -> SurfaceResult:
    # A surface is open along its own axis, whatever the boundary.
    if np.isscalar(shift := options.get("termination")) and options.get("axis") in (1, 2, 3):
        shifts = [shift if axis == options["axis"] else 0 for axis in (1, 2, 3)]
        options = {**options, "termination": shifts}
    return run_as(SurfaceResult, "surface", system, _listed(options), of_cell=True)


def _listed(options: dict[str, Any]) -> dict[str, Any]:
    if options["kpoints"] is None:
        return options
    kpoints = real_array(options["kpoints"], "the k-points")
    if np.ndim(kpoints) != 2:
        raise InputError(f"the k-points must be shaped [points, 1 to 3], got {kpoints.shape}")
    return {**options, "kpoints": kpoints.tolist()}
