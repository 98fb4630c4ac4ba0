"""The Chern marker, against perturbation theory in NumPy."""

from pathlib import Path

import numpy as np

import resolvent

HALDANE = Path(__file__).resolve().parents[2] / "examples/haldane.json"


def test_an_open_samples_marker_is_the_first_order_change_of_its_density():
    sample = resolvent.load(HALDANE, supercell=(8, 7), boundary="open", disorder=0.4, seed=2)
    cells = np.indices((8, 7)).reshape(2, -1).repeat(2, axis=1)
    u, v = cells + np.tile([0, 1 / 3], 56)
    h = sample.matrix.toarray()
    slope = 1j * np.pi * (np.outer(u, v) - np.outer(v, u)) * h
    levels, states = np.linalg.eigh(h)
    full, empty = states[:, levels < 0.2], states[:, levels > 0.2]
    mixing = empty.conj().T @ slope @ full / (levels[levels < 0.2] - levels[levels > 0.2, None])
    expected = 2 * (empty @ mixing * full.conj()).real.sum(axis=1)

    result = resolvent.marker(sample, mu=0.2, kt=0)
    assert result.marker.shape == (8, 7, 2)
    assert abs(result.marker.ravel() - expected).max() < 1e-5
    assert "Chern marker" in result.plot().svg
