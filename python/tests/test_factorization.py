"""Solves and pairs, against NumPy's dense algebra."""

import pickle

import numpy as np
import pytest
import scipy.sparse

import resolvent

RANDOM = np.random.default_rng(4)
H = scipy.sparse.random(60, 60, 0.06, random_state=1) + scipy.sparse.diags(RANDOM.random(60))
S = scipy.sparse.diags([0.1, 1.0, 0.1], [-1, 0, 1], shape=(60, 60))


@pytest.mark.parametrize("shift", [-0.7, 0.3 + 0.02j])
def test_solves_match_a_dense_inverse(shift):
    g = np.linalg.inv((H - shift * S).toarray())
    b = RANDOM.random((60, 7))
    with resolvent.factorize(H, shift, overlap=S) as factor:
        for given in (
            b,
            b[:, 0],
            b[:, :1],
            np.asfortranarray(b),
            b * (1 + 2j),
            np.eye(60, dtype=int),
        ):
            x = factor.solve(given)
            assert x.dtype == (g @ given).dtype
            np.testing.assert_allclose(x, g @ given, rtol=0, atol=1e-10)
        pairs = np.argwhere(RANDOM.random((60, 60)) < 0.1)
        np.testing.assert_allclose(factor.elements_at(pairs), g[tuple(pairs.T)], rtol=0, atol=1e-10)
        assert np.exp(-factor.log_determinant) == pytest.approx(np.linalg.det(g), rel=1e-9)


def test_a_factor_outlives_its_server_and_is_pickled():
    factor = resolvent.factorize(H, -1)
    x = factor.solve(np.ones(60))
    resolvent.shutdown()
    assert np.array_equal(factor.solve(np.ones(60)), x)
    assert np.array_equal(pickle.loads(pickle.dumps(factor)).solve(np.ones(60)), x)
    with pytest.raises(resolvent.InputError, match="60 rows"):
        factor.solve(np.ones((7, 60)))
    factor.close()
    with pytest.raises(resolvent.InputError, match="closed"):
        factor.solve(np.ones(60))
    with pytest.raises(resolvent.ComputationError, match="singular"):
        resolvent.factorize(np.ones((2, 2)))


@pytest.mark.parametrize("form", [list, np.array, np.int32])
def test_pairs_come_with_the_elements(form):
    h, pairs = H + H.T, [(0, 59), (41, 7)]
    levels, states = np.linalg.eigh(h.toarray())
    g = resolvent.diag(h, shift=0.5j, pairs=form(pairs)).elements
    p = resolvent.density(h, mu=0.5, kt=0.1, pairs=form(pairs)).density_matrix
    for i, j in pairs:
        weights = states[i] * states[j]
        assert g[i, j] == pytest.approx(sum(weights / (levels - 0.5j)), abs=1e-12)
        assert p[i, j] == pytest.approx(sum(2 * weights / (1 + np.exp(10 * levels - 5))), abs=1e-8)
