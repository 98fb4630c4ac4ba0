"""The accepted forms of a system, and how a request describes each."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Union

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from ._calls import ask
from ._errors import InputError
from ._kwant import is_kwant, kwant_parts
from ._names import camel_options
from ._sisl import is_sisl, sisl_crystal
from ._site_functions import COORDINATES, at_each_site, of_coordinates
from ._values import real_array, sparse_matrix

#: A SciPy sparse matrix, or anything that NumPy makes a square array of.
Matrix = Any
Path = Union[str, "os.PathLike[str]"]
#: A `Matrix`, a `Hamiltonian`, a file's path, a model dictionary, or a system of Kwant's or sisl's.
#: For `dftb`, a file of atoms or ASE's `Atoms`.
System = Any
#: A number in the system's unit, or text with its own, such as "25 meV".
Energy = Union[float, str]
#: One value, a value for each site, a file of them, or an expression or a function of x, y and z.
Potential = Union[ArrayLike, Path, Callable[..., float]]

#: The fields of a model, and the reader's options, that may name a file.
FILE_FIELDS = ("atoms", "imaginary", "positions", "slaterKoster", "spinDown")
SPIN_ROWS = ("channel", "spinors", "spinors-up-first")


@dataclass(frozen=True, eq=False)
class Hamiltonian:
    """A matrix with what else is known of it. `load` returns one, and you can make your own."""

    matrix: Matrix
    overlap: Matrix | None = None
    #: "hartree", "ev" or "rydberg".
    unit: str | None = None
    #: Shaped [sites, 1 to 3].
    positions: ArrayLike | None = None
    #: The rest of what a model or a file gave, such as its lattice and its unit cell.
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    #: "channel", "spinors" (up, down, up, …) or "spinors-up-first", where a row holds one electron.
    spin: str | None = None


def describe(
    system: System, options: Mapping[str, Any], *, of_cell: bool = False, is_hermitian: bool = True
) -> dict[str, Any]:
    """The field `system` of a request, from the system's options in camel case.

    With `of_cell`, the unit cell is all that is needed.
    """
    read = dict(options)
    overlap, unit, params = (read.pop(name, None) for name in ("overlap", "unit", "params"))
    if is_kwant(system):
        matrix, positions = kwant_parts(system, params)
        system = Hamiltonian(matrix, positions=positions)
    elif params is not None:
        raise InputError("params applies only to a Kwant system")

    described: dict[str, Any]
    if is_ase(system):
        described = {"atoms": _atoms(system)}
    elif is_sisl(system):
        described = {"crystal": sisl_crystal(system, is_hermitian=is_hermitian)}
    elif is_path(system):
        described = {"file": absolute(system)}
    elif is_model(system):
        described = {"model": plain(system)}
    else:
        whole = system if isinstance(system, Hamiltonian) else Hamiltonian(system)
        described = {"parts": _parts(whole)}

    if "potential" in read:
        described["add"] = potential_of(read)
        del read["potential"]
    described["read"] = {**read_options(read), "oneCell": of_cell}
    if is_path(overlap) and "file" in described:
        described["read"]["overlap"] = absolute(overlap)
    elif is_path(overlap):
        loaded = ask("load", system={"file": absolute(overlap), "overlap": False})
        described.update(overlap=loaded["matrix"], dense=loaded.get("dense", False))
    elif overlap is False:
        described["overlap"] = False
    elif overlap is not None:
        described.update(overlap=sparse_matrix(overlap, "the overlap"), dense=_is_dense(overlap))
    if unit is not None:
        described["unit"] = unit
    return described


def read_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options as the library's `loadSystem` takes them."""
    if not is_path(options.get("positions", "")):
        raise InputError("positions names a file of atoms: put an array in a Hamiltonian(...)")
    read: dict[str, Any] = plain(options)
    if callable(read.get("shape")):
        read["shape"] = of_coordinates(read["shape"], "the shape", COORDINATES[:3])
    if isinstance(read.get("zeeman"), list):
        read["zeeman"] = [
            of_coordinates(part, "the Zeeman field", COORDINATES) if callable(part) else part
            for part in read["zeeman"]
        ]
    # One number, or the command's "8x8x1", which the library's messages suggest.
    if re.fullmatch(r"\d+(x\d+)*", cells := str(read.get("supercell"))):
        read["supercell"] = list(map(int, cells.split("x")))
    return read


def is_ase(value: object) -> bool:
    return hasattr(value, "get_chemical_symbols") and hasattr(value, "pbc")


def _atoms(atoms: Any) -> dict[str, Any]:
    return {
        "positions": real_array(atoms.get_positions(), "the positions").ravel(),
        "species": atoms.get_chemical_symbols(),
        "latticeVectors": np.asarray(atoms.cell).tolist(),
        "periodic": atoms.pbc.tolist(),
    }


def _parts(system: Hamiltonian) -> dict[str, Any]:
    parts = {**system.details, "matrix": sparse_matrix(system.matrix, "the Hamiltonian")}
    if system.overlap is not None:
        parts["overlap"] = sparse_matrix(system.overlap, "the overlap")
    if _is_dense(system.matrix) or _is_dense(system.overlap):
        parts["dense"] = True
    if system.unit is not None:
        parts["unit"] = system.unit
    if system.spin is not None:
        if system.spin not in SPIN_ROWS:
            raise InputError(f"a Hamiltonian's spin is one of {SPIN_ROWS}, got {system.spin!r}")
        if system.spin != "channel" and parts["matrix"].shape[0] % 2:
            raise InputError("a Hamiltonian of spinors must have an even number of rows")
        parts["spin"] = system.spin
    if system.positions is not None:
        positions = in_three_dimensions(system.positions, parts["matrix"].shape[0])
        parts["geometry"] = {**parts.get("geometry", {}), "positions": positions.ravel()}
    return parts


def _is_dense(matrix: Matrix | None) -> bool:
    """Its zeros then belong to the pattern, though they are not sent."""
    return matrix is not None and not scipy.sparse.issparse(matrix)


def in_three_dimensions(given: ArrayLike, sites: int) -> NDArray[np.float64]:
    positions = real_array(given, "the positions")
    positions = positions[:, None] if positions.ndim == 1 else positions
    if positions.shape not in [(sites, 1), (sites, 2), (sites, 3)]:
        raise InputError(f"the positions must be shaped [{sites}, 1 to 3], got {positions.shape}")
    if not np.isfinite(positions).all():
        raise InputError("the positions must be finite")
    return np.pad(positions, [(0, 0), (0, 3 - positions.shape[1])])


def potential_of(options: Mapping[str, Any]) -> dict[str, Any]:
    """The potential among options in camel case, as the field `add` of a request."""
    added = {name: options[name] for name in ("potential", "potentialOn") if name in options}
    potential = added.get("potential")
    if isinstance(potential, str) and os.path.isfile(os.path.expanduser(potential)):
        added["potential"] = absolute(potential)
    elif callable(potential):
        added["potentialAt"] = at_each_site(added.pop("potential"))
    elif potential is not None and not is_path(potential):
        added["potential"] = real_array(potential, "the potential")
    return added


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_model(value: object) -> bool:
    """SciPy's DOK matrices are dictionaries too."""
    return isinstance(value, Mapping) and not scipy.sparse.issparse(value)


def absolute(path: Any) -> str:
    """The server's working folder is not Python's."""
    return str(os.path.abspath(os.path.expanduser(path)))


def plain(value: Any) -> Any:
    """Data as a JSON file has it: lists for arrays, and names in camel case."""
    if isinstance(value, Mapping):
        fields = camel_options({str(name): field for name, field in value.items()})
        if isinstance(fields.get("potential"), np.ndarray):
            fields["potential"] = fields["potential"].ravel()
        for name in fields.keys() & FILE_FIELDS:
            fields[name] = absolute(fields[name]) if is_path(fields[name]) else fields[name]
        if "spinOrbit" in fields:
            # Species are the user's own names.
            couplings = fields.pop("spinOrbit")
            return {**plain(fields), "spinOrbit": couplings}
        if "slaterKoster" in fields:
            # The names in its tables are the user's own.
            tables = fields.pop("slaterKoster")
            return {**plain(fields), "slaterKoster": tables}
        return {name: plain(field) for name, field in fields.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(item) for item in value]
    return value.tolist() if isinstance(value, (np.ndarray, np.generic)) else value
