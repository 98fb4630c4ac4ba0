"""Densities and Green's functions of large tight-binding systems, without diagonalising them.

The numerics run in a Node process, which starts at the first call and ends with Python.
"""

from . import special
from ._about import Info, info, shutdown
from ._bands import BandsResult, SurfaceResult, bands, surface_spectrum
from ._calculations import count_below, density, diag, ldos, states
from ._errors import ComputationError, InputError, ResolventError, ResolventWarning, ServerError
from ._load import load
from ._picture import Picture
from ._program import program_version as _program_version
from ._results import CountResult, DensityResult, DiagResult, LdosResult, Result, StatesResult
from ._run import run
from ._scf import ScfResult, SpinDensity, self_consistent
from ._selected import SelectedMatrix
from ._solver import Solver
from ._system import Hamiltonian
from ._transport import TransmissionResult, transmission
from .special import *  # noqa: F403

__version__ = _program_version()

__all__ = [
    "BandsResult",
    "ComputationError",
    "CountResult",
    "DensityResult",
    "DiagResult",
    "Hamiltonian",
    "Info",
    "InputError",
    "LdosResult",
    "Picture",
    "ResolventError",
    "ResolventWarning",
    "Result",
    "ScfResult",
    "SelectedMatrix",
    "ServerError",
    "Solver",
    "SpinDensity",
    "StatesResult",
    "SurfaceResult",
    "TransmissionResult",
    "bands",
    "count_below",
    "density",
    "diag",
    "info",
    "ldos",
    "load",
    "run",
    "self_consistent",
    "shutdown",
    "special",
    "states",
    "surface_spectrum",
    "transmission",
]
__all__ += special.__all__
