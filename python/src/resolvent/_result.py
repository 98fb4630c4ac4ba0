"""What every result has."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import issparse

from ._names import camel_options, snake
from ._picture import Picture, draw
from ._selected import SelectedMatrix
from ._values import Record

Reals = NDArray[np.float64]
Self = TypeVar("Self", bound="Result")


class Result:
    """The fields of the library's result, in snake case. One that was not asked for is None."""

    #: "native" or "wasm"; None where no kernel ran.
    backend: str | None
    threads: int
    seconds: float
    _reply: Mapping[str, Any]

    @classmethod
    def from_reply(cls: type[Self], reply: Mapping[str, Any]) -> Self:
        result = cls()
        fields = in_snake_case(reply["result"])
        for kind in cls.__mro__:
            for name, declared in getattr(kind, "__annotations__", {}).items():
                value = fields.pop(name, getattr(result, name, None))
                # JSON does not tell 2.0 from 2.
                if isinstance(value, int) and declared.startswith("float"):
                    value = float(value)
                elif isinstance(value, list) and declared.startswith(("Reals", "NDArray")):
                    value = np.array(value) + 0.0
                setattr(result, name, value)
        vars(result).update(fields)
        result._reply = reply
        return result

    def __repr__(self) -> str:
        fields = {name: value for name, value in vars(self).items() if value is not None}
        shown = [f"{name}={_brief(value)}" for name, value in fields.items() if name[0] != "_"]
        return f"{type(self).__name__}({', '.join(shown)})"

    def _drawn_by(self, name: str, options: Mapping[str, Any]) -> Picture:
        return draw(name, self._reply["result"], camel_options(options))

    def _site_map(self, values: Reals, options: Mapping[str, Any]) -> Picture:
        look = {"subtitle": self._reply.get("caption"), **options}
        return draw("plotDensity", self._outline(values.size), values.ravel(), camel_options(look))

    def _outline(self, sites: int) -> dict[str, Any]:
        """What a picture needs of the system."""
        known = {name: self._reply[name] for name in ("geometry", "overlap") if name in self._reply}
        crystal = camel_options({"vectors": self._reply.get("vectors")})
        return {"matrix": {"size": sites}, "crystal": crystal, **known}


def in_snake_case(value: Any) -> Any:
    """A result's value as Python gives it. Every sparse matrix in a result is on the pattern."""
    if issparse(value):
        return SelectedMatrix.of(value)
    if isinstance(value, dict):
        return Record({snake(name): in_snake_case(field) for name, field in value.items()})
    return [in_snake_case(item) for item in value] if isinstance(value, list) else value


def _brief(value: Any) -> str:
    if getattr(value, "shape", ()):
        return f"<{' × '.join(map(str, value.shape))}>"
    return f"<{len(value)} items>" if isinstance(value, list) and len(value) > 4 else repr(value)
