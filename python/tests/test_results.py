"""The fields of results, and their pictures beside the command's."""

import json
import subprocess
import sys

import numpy as np
import pytest

import resolvent
from support import assert_close, chain

#: Two species in a non-orthogonal basis, on the unit vectors.
MODEL = {
    "size": [3, 2],
    "unit": "ev",
    "disorder": 1,
    "latticeVectors": [[1, 0], [0, 1]],
    "orbitals": [{"species": "B"}, {"species": "N", "position": [0.5, 0.5]}],
    "hoppings": [{"cell": cell, "from": 0, "to": 1, "value": -1} for cell in ([0, 0], [1, 1])],
    "overlaps": [{"cell": [0, 0], "from": 0, "to": 1, "value": 0.2}],
}
SWEEP = {"energies": [1, -1, 0], "broadening": 0.2}
SWEEP_FLAGS = "ldos --energy 1 --energy=-1 --energy 0 --broadening 0.2"


@pytest.mark.parametrize(
    ("draw", "flags"),
    [
        (lambda: resolvent.ldos(MODEL, **SWEEP).plot(), f"{SWEEP_FLAGS} --plot"),
        (
            lambda: resolvent.ldos(MODEL, sum_by="species", **SWEEP).plot(log=True),
            f"{SWEEP_FLAGS} --sum-by species --plot-log --plot",
        ),
        (lambda: resolvent.ldos(MODEL, map=True, **SWEEP).plot_map(), f"{SWEEP_FLAGS} --map"),
        (
            lambda: resolvent.density(MODEL, mu=0, kt=0.1).plot(size=400),
            "density --mu 0 --kt 0.1 --plot-size 400 --plot",
        ),
        (
            lambda: resolvent.states(MODEL, near=0, count=2).plot(-1),
            "states --near 0 --count 2 --state 1 --plot",
        ),
        (
            lambda: resolvent.states(MODEL, near=0, count=2).plot(None),
            "states --near 0 --count 2 --plot",
        ),
    ],
)
def test_a_picture_is_the_commands(draw, flags, tmp_path):
    (tmp_path / "model.json").write_text(json.dumps(MODEL))
    name, *rest = flags.split()
    words = [sys.executable, "-m", "resolvent", name, "model.json", *rest, "picture.svg"]
    subprocess.run(words, cwd=tmp_path, check=True)
    assert draw().svg.strip() == (tmp_path / "picture.svg").read_text().strip()


def test_a_picture_refuses_an_unknown_option_in_pythons_spelling():
    result = resolvent.ldos(MODEL, sum_by="species", **SWEEP)
    assert {"energy (eV)", "B", "N"} <= set(result.plot().svg.replace("<", ">").split(">"))
    with pytest.raises(resolvent.InputError, match='nearest is "x_label"'):
        result.plot(xlabel="E")
    with pytest.raises(resolvent.InputError, match="no map"):
        result.plot_map()


def test_a_record_has_attributes_and_keys():
    gap = resolvent.density(chain(6), electrons=6, kt=0).gap
    assert gap.lower <= 4 * np.cos(3 * np.pi / 7) <= gap.upper
    assert json.loads(json.dumps(gap)) == {"lower": gap.lower, "upper": gap["upper"]}
    with pytest.raises(AttributeError, match="lower, upper"):
        _ = gap.width
    field = resolvent.self_consistent(chain(4), electrons=4, kt=0.5, hubbard=1, moments="random")
    assert_close(field.energies.band + field.energies.hubbard, field.energy)


def test_a_field_that_was_not_asked_for_is_none():
    result = resolvent.ldos(chain(4), **SWEEP)
    assert (result.columns, result.map, result.compression) == (None, None, None)
    assert resolvent.diag(chain(4), shift=1j).rounding is None


def test_populations_by_atom():
    levels = [("N", -2, 0), ("N", -1, 0), ("B", 1, 0.5)]
    orbitals = [{"species": name, "energy": level, "position": [x]} for name, level, x in levels]
    model = {"size": [2], "latticeVectors": [[3]], "orbitals": orbitals, "hoppings": []}
    assert_close(resolvent.density(model, mu=0, kt=0, by_atom=True).by_atom, [4, 0, 4, 0])
