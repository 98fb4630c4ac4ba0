"""The Green's function at one shift, or at a list of them."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._fields import DiagFields
from ._run import run_as
from ._system import System
from ._values import numeric_array


class DiagResult(DiagFields):
    """G = (H − zS)⁻¹. With a list of shifts, each of these has an item for each."""

    shift: Any
    #: Real for a real matrix at real shifts.
    diagonal: NDArray[Any]
    trace: Any
    log_determinant: Any
    #: G on the pattern of H and S, as a `SelectedMatrix`.
    elements: Any
    #: G's relative error from rounding, where that is above 1e-10 and the residual.
    rounding: Any


def run_diag(system: System, options: dict[str, Any]) -> DiagResult:
    """G = (H − zS)⁻¹ for any square H. With `shift=z`, the result has no axis for the shifts."""
    shift, shifts = options.pop("shift", None), options["shifts"]
    if shift is not None and shifts is not None:
        raise InputError("give shift or shifts, not both")
    given = np.asarray(next((z for z in (shift, shifts) if z is not None), 0), object)
    if given.ndim > 1:
        raise InputError(f"the shifts must be a number or a list, got the shape {given.shape}")
    options["shifts"] = [_shift(z) for z in given.flat]
    result = run_as(DiagResult, "diag", system, options)

    each = vars(result).pop("results")
    is_single = given.ndim == 0 and shifts is None
    for name in {name for one in each for name in one} - {"residual", "compression"}:
        values = [one.get(name) for one in each]
        gathered = values if name in ("elements", "rounding") else np.array(values)
        setattr(result, name, values[0] if is_single else gathered)
    return result


def _shift(z: Any) -> Any:
    """Text may end in a unit, as in "10+3i meV"."""
    if not isinstance(z, str):
        if np.ndim(z):
            raise InputError(f"the shifts must be a number or a list, got the item {z}")
        return numeric_array(z, "the shift")
    number, *unit = re.split(r"([A-Za-zµμ]{2,})\s*$", z)
    try:
        value = complex(number.replace("i", "j").replace(" ", ""))
    except ValueError:
        raise InputError(f'a shift is a number, or text such as "10+3i meV", got "{z}"') from None
    return {"re": value.real, "im": value.imag, "unit": unit[0] if unit else ""}
