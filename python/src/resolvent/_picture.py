"""Pictures, which the program draws."""

from __future__ import annotations

from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from ._calls import ask
from ._system import Path, absolute


@dataclass(frozen=True)
class Picture:
    """Shows itself in Jupyter."""

    svg: str = field(repr=False)

    def save(self, path: Path) -> None:
        """Writes a .png or a .svg file."""
        ask("save", path=absolute(path), svg=self.svg)

    def _repr_svg_(self) -> str:
        return self.svg


def draw(name: str, *arguments: Any) -> Picture:
    """Calls the function of this name in the server. The last argument holds its options."""
    *drawn, options = arguments
    if isinstance(options.get("size"), Real):
        options = {**options, "size": [options["size"]]}
    return Picture(ask("draw", name=name, arguments=[*drawn, options]))
