"""The calculations. Each hands further options on to the library, by their names in snake case."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._results import CountResult, DensityResult, DiagResult, LdosResult, StatesResult
from ._run import arguments, run_as
from ._system import Energy, Matrix, Path, Potential, System
from ._values import numeric_array


def density(
    system: System,
    *,
    electrons: float | None = None,
    mu: Energy | None = None,
    kt: Energy | None = None,
    temperature: float | str | None = None,
    spin: int | None = None,
    tol: float | None = None,
    overlap: Matrix | Path | bool | None = None,
    potential: Potential | None = None,
    density_matrix: bool | None = None,
    **options: Any,
) -> DensityResult:
    """The density, the energy and the free energy of P = spin · f(H − μ).

    Give one filling (`electrons`, `electrons_per_cell`, `electrons_per_site` or `mu`), and one of
    `kt` and `temperature`. `tol` bounds each site's error.
    """
    return run_as(DensityResult, "density", system, arguments(locals()))


def diag(
    system: System,
    *,
    shift: ArrayLike | None = None,
    shifts: ArrayLike | None = None,
    elements: bool | None = None,
    **options: Any,
) -> DiagResult:
    """The diagonal of G = (H − zS)⁻¹ for any square H, at one z (by default 0) or at a list."""
    if shift is not None and shifts is not None:
        raise InputError("give shift or shifts, not both")
    given = np.asarray(next((z for z in (shift, shifts) if z is not None), 0), object)
    if given.ndim > 1:
        raise InputError(f"the shifts must be a number or a list, got the shape {given.shape}")
    options.update(shifts=[_shift(z) for z in given.flat], elements=elements)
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


def ldos(
    system: System,
    *,
    from_: Energy | None = None,
    to: Energy | None = None,
    points: int | None = None,
    broadening: Energy | None = None,
    **options: Any,
) -> LdosResult:
    """The local and the total density of states, at `points` energies from `from_` to `to`."""
    return run_as(LdosResult, "ldos", system, arguments(locals()))


def states(
    system: System, *, near: Energy | None = None, count: int | None = None, **options: Any
) -> StatesResult:
    """The `count` eigenstates whose levels are nearest to an energy."""
    return run_as(StatesResult, "states", system, arguments(locals()))


def count_below(system: System, below: Energy, **options: Any) -> CountResult:
    """The exact number of eigenvalues below an energy."""
    return run_as(CountResult, "count", system, arguments(locals()))
