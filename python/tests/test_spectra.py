"""Chebyshev spectra, against the closed forms of a ring."""

import numpy as np

import resolvent

SITES = 400
RING = {"model": "anderson", "size": [SITES], "disorder": 0}
SWEEP = {"from_": 0.2, "to": 1.8, "broadening": 0.05, "line_shape": "gaussian"}


def lines(energies, k):
    x = (energies - 1 + np.cos(2 * np.pi * np.reshape(k, (-1, 1)))) / 0.05
    return np.exp(-(x**2) / 2) / (0.05 * np.sqrt(2 * np.pi))


def test_a_random_trace_is_within_its_error_and_a_site_has_none():
    result = resolvent.ldos(RING, points=9, vectors=32, **SWEEP)
    exact = lines(result.energies, np.arange(SITES) / SITES).sum(axis=0)
    assert np.all(abs(result.total - exact) < 4 * result.standard_error)
    assert np.all(result.standard_error < 0.1 * exact)
    site = resolvent.ldos(RING, points=9, sites=[3], method="chebyshev", **SWEEP)
    np.testing.assert_allclose(site.local[:, 0], exact / SITES, atol=1e-11, rtol=0)
    assert site.total is None
    assert "32 random vectors" in result.plot()._repr_svg_()
    assert "Local density of states" in site.plot()._repr_svg_()


def test_a_clean_ring_has_one_line_at_each_wave_vector():
    k = np.array([[0.2], [0.25], [0.35]])
    result = resolvent.spectral(RING, kpoints=k, energies=33, **SWEEP)
    np.testing.assert_allclose(result.spectrum, lines(result.energies, k), atol=1e-11, rtol=0)
    assert "Spectral function" in result.plot()._repr_svg_()
