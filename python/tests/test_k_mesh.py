"""Sums over k-points."""

import json

import numpy as np

import resolvent

CHAIN = {"formatVersion": 1, "hoppings": [{"cell": [1], "value": -1}]}
K = 2 * np.pi * np.arange(9) / 9


def test_a_model_without_a_size_is_one_cell():
    result = resolvent.density(CHAIN, k_mesh=[9], mu=0.3, kT=0.1, density_matrix=True)
    filled = 2 / (1 + np.exp((-2 * np.cos(K) - 0.3) / 0.1))
    assert result.k_points == 9
    assert [block.cell[0] for block in result.density_matrices] == [-1, 0, 1]
    for block in result.density_matrices:
        expected = np.mean(filled * np.cos(K * block.cell[0]))
        assert abs(block.matrix[0, 0] - expected) < 1e-12


def test_a_second_file_is_spin_down(tmp_path):
    for name, energy in (("up", -0.5), ("down", 0.5)):
        (tmp_path / name).write_text(json.dumps({**CHAIN, "orbitals": [{"energy": energy}]}))
    result = resolvent.density(
        tmp_path / "up", spin_down=tmp_path / "down", k_mesh="9", k_shift=True, mu=0, kT=0.1
    )
    levels = np.add.outer([-0.5, 0.5], -2 * np.cos(K + np.pi / 9))
    expected = np.mean(1 / (1 + np.exp(levels / 0.1)), axis=1)
    np.testing.assert_allclose(result.density.ravel(), expected, atol=1e-12)
