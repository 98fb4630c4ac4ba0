"""Many calculations on one sparsity pattern."""

from __future__ import annotations

import weakref
from typing import Any

from ._calculations import Calculations
from ._calls import close_unwanted
from ._errors import InputError
from ._pool import POOL
from ._result import Result
from ._run import InSolver, Kept, ensure_open, run
from ._system import System


class Solver(Calculations):
    """Keeps a system in the server, with its analysis, its workers and their memory.

    It takes the options of `load`, and `threads`, `backend`, `memory` and `scratch`. Each method
    is the function of its name, on the solver's own system or on another with no entry outside its
    pattern. For one call alone, `potential` is added, and `disorder` or `seed` replaces the first.
    """

    _kept: Kept | None

    def __init__(self, system: System, **options: Any) -> None:
        self._keep(Kept(system, options))
        with POOL.borrow() as server:
            ensure_open(server, self._on(None).kept)

    def run(self, name: str, system: System | None = None, **options: Any) -> Result:
        return run(name, self._on(system), **options)

    def close(self) -> None:
        """Frees the server's memory. A solver that is dropped instead frees it at the next call."""
        self._kept = None
        self._release()
        for solver in POOL.idle_with_unwanted():
            with POOL.borrow(solver) as server:
                close_unwanted(server)

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> Kept:
        return self._on(None).kept

    def __setstate__(self, kept: Kept) -> None:
        self._keep(kept)

    def _keep(self, kept: Kept) -> None:
        self._kept = kept
        self._release = weakref.finalize(self, POOL.release, kept.number)

    def _on(self, system: System | None) -> InSolver:
        if self._kept is None:
            raise InputError("the solver is closed")
        return InSolver(self._kept, system)
