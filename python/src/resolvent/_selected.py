"""A matrix of which only the elements on a pattern were computed."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ._errors import InputError


class SelectedMatrix(csr_array):  # type: ignore[misc]
    """P, W or G on the pattern. An element outside it is unknown, and not zero.

    To read one is an error, as is a product with a matrix that has an entry there, and `toarray`
    gives NaN. `scipy.sparse.csr_array(matrix)` is a plain matrix of the same entries.
    """

    #: SciPy makes other matrices of this class too, and what they lack is zero.
    _is_partial = False

    @classmethod
    def of(cls, matrix: Any) -> SelectedMatrix:
        selected = cls(matrix)
        selected._is_partial = True
        return selected

    def __getitem__(self, key: Any) -> Any:
        value = super().__getitem__(key)
        if not self._is_partial:
            return value
        if scipy.sparse.issparse(value) and len(value.shape) == 2:
            return self.of(value)
        # Only a zero can stand for an absent element.
        values = _dense(value)
        if not values.all() and not _dense(self._pattern()[key]).all():
            raise _not_computed(f"the element {key}" if values.ndim == 0 else "an element")
        return value

    def toarray(self, order: Any = None, out: Any = None) -> NDArray[Any]:
        array: NDArray[Any] = super().toarray(order, out)
        if self._is_partial:
            array[~self._pattern().toarray()] = np.nan
        return array

    def diagonal(self, k: int = 0) -> Any:
        if self._is_partial and not self._pattern().diagonal(k).all():
            raise _not_computed(f"an element of the diagonal {k}")
        return super().diagonal(k)

    def transpose(self, axes: Any = None, copy: bool = False) -> Any:
        plain = super().transpose(axes, copy)
        return self.of(plain) if self._is_partial else plain

    def sum(self, *arguments: Any, **options: Any) -> Any:
        """Of the stored entries."""
        return csr_array(self).sum(*arguments, **options)

    def multiply(self, other: Any) -> Any:
        product = csr_array(self).multiply(other)
        if self._is_partial and np.shape(other) != self.shape:
            # A factor for all, or for each row or column.
            return self.of(product)
        self._require_within(other, self._pattern())
        return product

    def __matmul__(self, other: Any) -> Any:
        self._require_within(other, self._pattern().T)
        return csr_array(self) @ other

    def __rmatmul__(self, other: Any) -> Any:
        self._require_within(other, self._pattern().T)
        return other @ csr_array(self)

    def __add__(self, other: Any) -> Any:
        is_alike = self._is_partial and getattr(other, "_is_partial", False)
        if is_alike and all(map(np.array_equal, _layout(self), _layout(other))):
            return self._with_data(self.data + other.data)
        return csr_array(self) + other

    def __sub__(self, other: Any) -> Any:
        return self + -other if isinstance(other, SelectedMatrix) else csr_array(self) - other

    def _with_data(self, *arguments: Any, **options: Any) -> Any:
        """SciPy's way to a copy, a conjugate, a real part or a multiple."""
        made = super()._with_data(*arguments, **options)
        made._is_partial = self._is_partial and made.dtype.kind in "fc"
        return made

    def _pattern(self) -> Any:
        stored = np.ones(len(self.data), bool)
        return csr_array((stored, self.indices, self.indptr), shape=self.shape)

    def _require_within(self, other: Any, pattern: Any) -> None:
        """Tr PA and Σ P_ij A_ij are right only if A is zero wherever P is unknown."""
        if not self._is_partial or pattern.nnz == pattern.shape[0] * pattern.shape[1]:
            return
        if np.shape(other) != pattern.shape:
            raise _not_computed("an element that the product needs")
        rows, columns = ((csr_array(other) != 0) > pattern).nonzero()
        if len(rows):
            raise _not_computed(f"the other matrix's element ({rows[0]}, {columns[0]})")


def _layout(matrix: Any) -> tuple[Any, ...]:
    return matrix.shape, matrix.indptr, matrix.indices


def _dense(value: Any) -> NDArray[Any]:
    return np.asarray(value.toarray() if scipy.sparse.issparse(value) else value)


def _not_computed(what: str) -> InputError:
    return InputError(
        f"{what} lies outside the pattern that was computed. To have it, list it in pairs, "
        "store a zero there in H, or give H as a NumPy array. "
        "scipy.sparse.csr_array(matrix) reads what is absent as 0"
    )
