"""The factor of H − zS, kept for solves."""

from __future__ import annotations

import weakref
from typing import Any

from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse

from ._calls import call, close_unwanted
from ._errors import InputError
from ._kwant import refuse_leads
from ._options import of_system
from ._pool import POOL
from ._run import Kept, ensure_open
from ._system import System
from ._values import numeric_array, real_array


class _KeptFactor(Kept):
    def __init__(self, system: System, shift: Any, options: dict[str, Any]) -> None:
        super().__init__(system, options, is_hermitian=False)
        self._shift = shift

    def opening(self) -> dict[str, Any]:
        return {**super().opening(), "method": "factorize", "shift": self._shift}


class Factorization:
    """What `factorize` returns. The factor stays in the server until this is closed or dropped."""

    size: int
    backend: str
    factor_entries: int
    #: ln det(H − zS).
    log_determinant: complex
    _kept: Kept | None

    def __init__(self, kept: Kept) -> None:
        self._kept = kept
        self._release = weakref.finalize(self, POOL.release, kept.number)
        known = self._ask()
        self.size, self.backend = known.size, known.backend
        self.factor_entries, self.log_determinant = known.factorEntries, known.logDeterminant

    def solve(self, b: Any) -> NDArray[Any]:
        """The x with (H − zS) x = b, for a vector or for all the columns of a matrix at once."""
        given = numeric_array(b.toarray() if issparse(b) else b, "the right-hand side")
        if given.ndim not in (1, 2) or len(given) != self.size:
            raise InputError(
                f"the right-hand side must be a vector or a matrix of {self.size} rows, "
                f"got the shape {given.shape}"
            )
        if given.size == 0:
            return given.copy()
        x: NDArray[Any] = self._ask(b=given.ravel(), count=given.size // self.size)
        return x.reshape(given.shape)

    def elements_at(self, pairs: ArrayLike) -> NDArray[Any]:
        """G at each (row, column), for one solve for each distinct column."""
        sites = real_array(pairs, "the pairs")
        elements: NDArray[Any] = self._ask(pairs=sites if sites.size else [])
        return elements

    def close(self) -> None:
        """Frees the server's memory."""
        self._kept = None
        self._release()
        for number in POOL.idle_with_unwanted():
            with POOL.borrow(number) as server:
                close_unwanted(server)

    def __enter__(self) -> Factorization:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        return Factorization, (self._open(),)

    def _open(self) -> Kept:
        if self._kept is None:
            raise InputError("the factorization is closed")
        return self._kept

    def _ask(self, **fields: Any) -> Any:
        kept = self._open()
        with POOL.borrow(kept.number) as server:
            ensure_open(server, kept)
            return call(server, {"method": "solve", "solver": kept.number, **fields})


def factorize(
    system: System, shift: complex = 0, *, backend: str | None = None, **options: Any
) -> Factorization:
    """Eliminates H − zS for any square H, and keeps the factor. It takes the options of `load`."""
    refuse_leads(system)
    of_system(options, "factorize")
    z = numeric_array(shift, "the shift")
    if z.ndim:
        raise InputError(f"a factor has one shift, got the shape {z.shape}")
    return Factorization(_KeptFactor(system, z, {**options, "backend": backend}))
