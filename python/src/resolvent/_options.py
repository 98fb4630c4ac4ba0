"""Sorts a call's options into the calculation's and the system's, by the server's own tables."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, cast

import numpy as np

from ._errors import InputError
from ._names import camel, camel_options, snake
from ._pool import POOL
from ._system import absolute, is_path


@cache
def _hello() -> dict[str, Any]:
    with POOL.borrow() as server:
        return server.hello


def _system_names() -> list[str]:
    return [*_hello()["systemOptions"], "params"]


def of_system(given: Mapping[str, Any], caller: str = "load") -> dict[str, Any]:
    """The options of `load`, in camel case."""
    return _checked(caller, given, _system_names())


def of_solver(given: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The solver's own options, and its system's."""
    options = _checked("Solver", given, [*_system_names(), *_hello()["engineOptions"]])
    return options, {name: options.pop(name) for name in _system_names() if name in options}


def of_calculation(name: str, given: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The calculation's own options with `progress`, and its system's."""
    tables = _hello()["calculations"]
    if name not in tables:
        raise InputError(f"the calculation must be one of {', '.join(tables)}, got {name!r}")
    table = cast("dict[str, dict[str, Any]]", tables[name])
    known = [*table, *_system_names(), *_hello()["engineOptions"], "progress"]
    options = _checked(name, given, known)
    shared = {key: options.pop(key) for key in _system_names() if key in options.keys() - table}
    # A seed of the calculation's own leaves a model's alone, unless the call asks for a draw.
    if "seed" in options and shared.keys() & {"disorder", "vacancies"}:
        shared["seed"] = options["seed"]
    for key in options.keys() & table:
        if table[key].get("repeats") and not isinstance(options[key], (list, tuple, range)):
            options[key] = np.atleast_1d(options[key]).tolist()
    return options, shared


def _checked(caller: str, given: Mapping[str, Any], known: Iterable[str]) -> dict[str, Any]:
    names = list(known)
    for name, value in given.items():
        if value is not None and camel(name) not in names:
            raise InputError(f'{caller} has no option "{name}": {_advice(name, names)}')
    options = camel_options(given)
    if is_path(options.get("scratch")):
        options["scratch"] = absolute(options["scratch"])
    return options


def _advice(name: str, known: list[str]) -> str:
    (nearest,) = difflib.get_close_matches(name.lower(), map(snake, known), n=1, cutoff=0)
    takers = [other for other, table in _hello()["calculations"].items() if camel(name) in table]
    others = f". {name} is an option of {', '.join(takers)}" if takers else ""
    return f'the nearest is "{nearest}"{others}'
