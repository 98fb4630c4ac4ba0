"""Invariants, and the vectors and weights of bands, against NumPy."""

from pathlib import Path

import numpy as np
import pytest

import resolvent

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_curvature_of_haldanes_model_sums_to_its_chern_number():
    result = resolvent.topology(EXAMPLES / "haldane.json", bands=1, k_mesh=(12, 8))
    assert result.chern == -1
    assert result.curvature.shape == (12, 8)
    zone = (2 * np.pi) ** 2 / np.sqrt(0.75)
    assert result.curvature.mean() * zone / (2 * np.pi) == pytest.approx(-1, abs=1e-12)
    assert "Berry curvature" in result.plot()._repr_svg_()


def test_kane_and_meles_model_is_odd():
    result = resolvent.topology(EXAMPLES / "kane-mele.json", bands=2, z2=True)
    assert result.z2 == [1]
    assert result.centres.shape == (len(result.loops_at), 2)
    assert "Wilson loops" in result.plot_loops()._repr_svg_()


def test_weights_and_spins_are_those_of_the_vectors():
    result = resolvent.bands(
        EXAMPLES / "kane-mele.json", kpoints=[[0.1, 0.3], [0.6, 0.3]], vectors=True, weights="spin"
    )
    spinors = result.vectors.reshape(2, 4, 2, 2)
    pauli = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
    spins = np.einsum("kbos,ast,kbot->kba", spinors.conj(), pauli, spinors)
    np.testing.assert_allclose(result.spins, spins, atol=1e-13)
    np.testing.assert_allclose(result.weights, (abs(spinors) ** 2).sum(axis=2), atol=1e-13)
    assert ">down<" in result.plot()._repr_svg_()
