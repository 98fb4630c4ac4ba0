"""Densities and Green's functions of large tight-binding systems, to a stated tolerance.

The numerics run in a Node process, which starts at the first call and ends with Python.
"""

from . import _calculations, special
from ._about import Info, info, shutdown
from ._calculations import *  # noqa: F403
from ._errors import ComputationError, InputError, ResolventError, ResolventWarning, ServerError
from ._factorization import Factorization, factorize
from ._load import load
from ._picture import Picture
from ._program import program_version as _program_version
from ._result import Result
from ._run import run
from ._scf import MatrixDensity, MatrixTerm, SpinDensity
from ._selected import SelectedMatrix
from ._solver import Solver
from ._system import Hamiltonian
from .special import *  # noqa: F403

__version__ = _program_version()

__all__ = [
    "ComputationError",
    "Factorization",
    "Hamiltonian",
    "Info",
    "InputError",
    "Picture",
    "ResolventError",
    "ResolventWarning",
    "Result",
    "SelectedMatrix",
    "ServerError",
    "Solver",
    "MatrixDensity",
    "MatrixTerm",
    "SpinDensity",
    "factorize",
    "info",
    "load",
    "run",
    "shutdown",
    "special",
]
__all__ += _calculations.__all__
__all__ += special.__all__
