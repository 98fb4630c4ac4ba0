"""Python values, to and from the JSON and the raw buffers of a frame."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from ._errors import InputError

ARRAY_TYPES = {"float64": "<f8", "int32": "<i4"}


def numeric_array(value: Any, name: str) -> NDArray[Any]:
    """An array of doubles, real or complex."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise InputError(f"{name} must be a rectangular array of numbers") from error
    if array.dtype.kind not in "biufc":
        got = f"an array of {array.dtype}" if array.ndim else type(value).__name__
        raise InputError(f"{name} must hold numbers, got {got}")
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise InputError(f"{name} has masked values: fill them")
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def real_array(value: Any, name: str) -> NDArray[np.float64]:
    array = numeric_array(value, name)
    if np.iscomplexobj(array) and array.imag.any():
        raise InputError(f"{name} must be real, got complex numbers")
    return array.real


def sparse_matrix(value: Any, name: str, *, square: bool = True) -> Any:
    """Compressed rows. A sparse matrix keeps its stored zeros, and a dense one loses them."""
    matrix: Any = value if scipy.sparse.issparse(value) else numeric_array(value, name)
    if len(matrix.shape) != 2 or (square and matrix.shape[0] != matrix.shape[1]):
        form = "a square matrix" if square else "a matrix"
        raise InputError(f"{name} must be {form}, got the shape {matrix.shape}")
    if getattr(matrix, "format", None) == "dia":
        # SciPy drops a diagonal's zeros, so the entries' numbers are converted in their place.
        numbered = np.arange(1, matrix.data.size + 1).reshape(matrix.data.shape)
        rows = scipy.sparse.dia_array((numbered, matrix.offsets), shape=matrix.shape).tocsr()
        matrix = (matrix.data.ravel()[rows.data - 1], rows.indices, rows.indptr)
        return scipy.sparse.csr_array(matrix, shape=rows.shape)
    return scipy.sparse.csr_array(matrix)


class Encoder:
    """Turns values into JSON, and collects the arrays and the functions that the JSON refers to."""

    def __init__(self) -> None:
        self.buffers: list[NDArray[Any]] = []
        self.functions: list[Callable[..., Any]] = []

    def encode(self, value: Any) -> Any:
        if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.ndim == 0):
            value = value.item()
        if value is None or isinstance(value, (str, int)):
            return value
        if isinstance(value, numbers.Real):
            return _number(float(value))
        if isinstance(value, numbers.Complex):
            return {"re": _number(float(value.real)), "im": _number(float(value.imag))}
        if isinstance(value, os.PathLike):
            return os.path.abspath(value)
        if scipy.sparse.issparse(value):
            return self._matrix(sparse_matrix(value, "a matrix", square=False))
        if isinstance(value, Mapping):
            return {str(name): self.encode(field) for name, field in value.items()}
        if isinstance(value, (list, tuple, range)):
            return [self.encode(item) for item in value]
        if hasattr(value, "__array__"):
            return self._array(value)
        if callable(value):
            self.functions.append(value)
            return {"$": "function", "number": len(self.functions) - 1}
        raise InputError(f"a value of type {type(value).__name__} cannot be passed to resolvent")

    def _matrix(self, matrix: Any) -> dict[str, Any]:
        if max(matrix.nnz, *matrix.shape) >= 2**31:
            raise InputError(f"a matrix must have under 2^31 rows and entries, got {matrix.nnz}")
        data = numeric_array(matrix.data[: matrix.nnz], "a matrix")
        height, width = map(int, matrix.shape)
        fields: dict[str, Any]
        if height == width:
            fields = {"size": height, "rowStart": self._buffer(matrix.indptr, "int32")}
        else:
            rows = np.repeat(np.arange(height), np.diff(matrix.indptr))
            fields = {"shape": [height, width], "rows": self._buffer(rows, "int32")}
        fields |= {
            "columns": self._buffer(matrix.indices[: matrix.nnz], "int32"),
            "re": self._buffer(data.real, "float64"),
        }
        if np.iscomplexobj(data) and data.imag.any():
            fields["im"] = self._buffer(data.imag, "float64")
        return fields

    def _array(self, value: Any) -> dict[str, Any]:
        if getattr(value, "dtype", None) == np.int32:
            return self._buffer(value, "int32")
        array = numeric_array(value, "an array")
        if np.iscomplexobj(array):
            return {"re": self._array(array.real), "im": self._array(array.imag)}
        return self._buffer(array, "float64")

    def _buffer(self, value: Any, kind: str) -> dict[str, Any]:
        array = np.ascontiguousarray(value, ARRAY_TYPES[kind])
        self.buffers.append(array.reshape(-1).view(np.uint8))
        return {"$": "array", "type": kind, "shape": array.shape, "buffer": len(self.buffers) - 1}


def _number(value: float) -> Any:
    if math.isfinite(value):
        return value
    return {"$": "number", "text": str(value).replace("inf", "Infinity").replace("nan", "NaN")}


class Record(dict[str, Any]):
    """A dictionary whose fields are attributes too, as in `gap.lower`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"no field {name!r} among {', '.join(self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


def decode(value: Any, buffers: list[NDArray[np.uint8]]) -> Any:
    """Compressed rows become SciPy matrices, and `{re, im}` complex numbers or arrays."""
    if isinstance(value, list):
        return [decode(item, buffers) for item in value]
    if not isinstance(value, dict):
        return value
    if value.get("$") == "number":
        return float(value["text"])
    if value.get("$") == "array":
        return buffers[value["buffer"]].view(ARRAY_TYPES[value["type"]]).reshape(value["shape"])
    fields = Record({name: decode(field, buffers) for name, field in value.items()})
    if fields.keys() >= {"size", "rowStart", "columns", "re"}:
        arrays = (_joined(fields), fields["columns"], fields["rowStart"])
        return scipy.sparse.csr_array(arrays, shape=(fields["size"],) * 2)
    return _joined(fields) if "re" in fields and fields.keys() <= {"re", "im"} else fields


def _joined(parts: dict[str, Any]) -> Any:
    real, imaginary = parts["re"], parts.get("im")
    if imaginary is None:
        return real
    if not isinstance(real, np.ndarray):
        return complex(real, imaginary)
    joined = real.astype(complex)
    joined.imag = imaginary
    return joined
