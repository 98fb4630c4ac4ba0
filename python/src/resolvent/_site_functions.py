"""A function of a site's place, such as a potential, which need not take every coordinate."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._values import real_array

COORDINATES = ("x", "y", "z", "orbital")


def of_coordinates(
    function: Callable[..., Any], noun: str, offered: Sequence[str] = COORDINATES
) -> Callable[..., Any]:
    """A function of all that is offered. It passes on what `function` names, or else by order."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:
        raise _unfit(noun, offered) from None
    named = [
        each for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    required = [each.name for each in named if each.default is each.empty]
    leading = [each.name for each in named if each.kind != each.KEYWORD_ONLY]
    is_open = any(each.kind == each.VAR_POSITIONAL for each in parameters)

    if not is_open and set(required) <= set(offered):
        places = {each.name: offered.index(each.name) for each in named if each.name in offered}
        if list(places) != leading[: len(places)]:
            return lambda *at: function(**{name: at[k] for name, k in places.items()})
        return lambda *at: function(*[at[k] for k in places.values()])
    # A lone `r` or `site` would get x, and look right.
    if not is_open and not 3 <= len(required) <= len(offered):
        raise _unfit(noun, offered)
    count = len(offered) if is_open else len(required)
    return lambda *at: function(*at[:count])


def at_each_site(potential: Callable[..., Any]) -> Callable[..., NDArray[np.float64]]:
    """The server's `potentialAt`. Each site has a call of its own, so `if` and draws work."""
    at = of_coordinates(potential, "the potential")

    def values(*columns: NDArray[np.float64]) -> NDArray[np.float64]:
        *place, orbital = columns
        lists = [column.tolist() for column in (*place, orbital.astype(int))]
        each = real_array(list(map(at, *lists)), "the potential's values")
        if each.ndim != 1:
            raise InputError("the potential's function must return one number for a site")
        return each

    return values


def _unfit(noun: str, offered: Sequence[str]) -> InputError:
    return InputError(f"{noun} must be a function whose parameters are among {', '.join(offered)}")
