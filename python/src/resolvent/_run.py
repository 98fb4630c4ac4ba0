"""Runs a calculation by its name, on a system or in a solver's kept analysis."""

from __future__ import annotations

import copy
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from ._calls import call, close_unwanted
from ._errors import InputError
from ._kwant import is_kwant, refuse_leads
from ._names import snake
from ._options import of_calculation, of_solver
from ._pool import POOL
from ._progress import listener_for
from ._result import Result
from ._server import Server
from ._system import System, describe, potential_of, read_options

ResultType = TypeVar("ResultType", bound=Result)


class Kept:
    """What a solver was made of. It is opened anew on any server that does not have it."""

    def __init__(
        self, system: System, options: Mapping[str, Any], *, is_hermitian: bool = True
    ) -> None:
        self._settings, shared = of_solver(options)
        # The caller may go on to change the arrays.
        self._system = copy.deepcopy(describe(system, shared, is_hermitian=is_hermitian))
        #: What `transmission` takes the leads from.
        self.kwant_system = system if is_kwant(system) else None
        self.params = copy.copy(shared.get("params"))
        # Unique among processes too, since a solver may be pickled.
        self.number = int.from_bytes(os.urandom(6), "little")

    def opening(self) -> dict[str, Any]:
        fields = {"solver": self.number, "system": self._system, "options": self._settings}
        return {"method": "open", **fields}

    def with_options(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """The fields of a request on the solver's own system, with a call's options for it."""
        if fixed := options.keys() - {"potential", "potentialOn", "disorder", "seed", "unit"}:
            names = ", ".join(sorted(map(snake, fixed)))
            raise InputError(f"give {names} when the solver is made, or with a new system")
        read = self._system["read"]
        default = {"potentialOn": read["potentialOn"]} if "potentialOn" in read else {}
        fields = {"add": potential_of({**default, **options}) or None}
        # A draw replaces the system's own, so the system is made anew.
        if drawn := {name: options[name] for name in ("disorder", "seed") if name in options}:
            fields["system"] = {**self._system, "read": {**read, **read_options(drawn)}}
        return fields


@dataclass(frozen=True)
class InSolver:
    """Stands for a system: the solver's own, or new values on its pattern."""

    kept: Kept
    system: System | None


def run(name: str, system: System, **options: Any) -> Result:
    """Any calculation by its command's name, with the library's options in snake case."""
    return run_as(Result, name, system, options)


def run_as(
    kind: type[ResultType],
    name: str,
    system: System,
    given: Mapping[str, Any],
    *,
    of_cell: bool = False,
) -> ResultType:
    options, shared = of_calculation(name, given)
    progress = options.pop("progress", None)
    request: dict[str, Any] = {"method": "run", "name": name, "options": options}
    kept = None
    if isinstance(system, InSolver):
        kept, system = system.kept, system.system
        request["solver"] = kept.number
    if options.get("leads") is None:
        refuse_leads(kept.kwant_system if kept and system is None else system)
    if kept and system is None:
        if name == "surface":
            # It follows the system's functions beyond the sample, and they last for one request.
            request["system"] = kept.opening()["system"]
        request.update(kept.with_options(shared))
        if "unit" in shared:
            options["unit"] = shared["unit"]
    else:
        of_cell |= options.get("kMesh") is not None and name != "dftb"
        request["system"] = describe(system, shared, of_cell=of_cell, is_hermitian=name != "diag")

    with listener_for(progress) as listener, POOL.borrow(request.get("solver")) as server:
        if kept:
            ensure_open(server, kept)
        return kind.from_reply(call(server, request, listener))


def ensure_open(server: Server, kept: Kept) -> None:
    close_unwanted(server)
    if kept.number in server.solvers:
        return
    # Listed first, so that a server that opens it after an interruption still closes it.
    server.solvers.add(kept.number)
    try:
        call(server, kept.opening())
    except BaseException:
        server.unwanted.append(kept.number)
        raise


def arguments(scope: Mapping[str, Any]) -> dict[str, Any]:
    """A public function's `locals()` as options: its keywords, and those in its `**options`."""
    named = {name: value for name, value in scope.items() if name not in ("system", "options")}
    return {**named, **scope["options"]}
