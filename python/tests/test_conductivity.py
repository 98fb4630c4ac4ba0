from pathlib import Path

import numpy as np
import pytest

import resolvent

ROOT = Path(__file__).parents[2]


def test_a_chern_insulator_has_a_whole_hall_conductivity():
    sample = resolvent.load(ROOT / "examples/haldane.json", supercell=[12, 12])
    result = resolvent.conductivity(sample, mu=0, kt=0, broadening=0.05, spin=1)
    np.testing.assert_allclose(result.conductivity[0, 0], [0.0047131, 0.9996487], atol=1e-7)
    assert "Static conductivity" in result.plot()._repr_svg_()


def test_a_bare_matrix_is_refused():
    with pytest.raises(resolvent.InputError, match="positions"):
        resolvent.conductivity(np.eye(3), mu=0, kt=0, broadening=0.1)
