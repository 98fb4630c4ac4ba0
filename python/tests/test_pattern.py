"""Which elements of P and G are computed, and that no other reads as a number."""

import pickle

import numpy as np
import pytest
import scipy.sparse

import resolvent
from support import assert_close, chain, dense, density_matrix

STATE = {"mu": -0.4, "kt": 0.1}
RIGHT = density_matrix(chain(8), **STATE)


def p_of(h, **options):
    return resolvent.density(h, density_matrix=True, **STATE, **options).density_matrix


@pytest.mark.parametrize(
    ("h", "overlap"),
    [(dense(chain(8)), None), (dense(chain(8)).tolist(), None), (chain(8), np.eye(8))],
)
def test_every_element_of_a_dense_matrix_is_computed(h, overlap):
    assert_close(p_of(h, overlap=overlap).toarray(), RIGHT)
    with resolvent.Solver(h, overlap=overlap) as solver:
        assert_close(solver.density(density_matrix=True, **STATE).density_matrix.toarray(), RIGHT)
    loaded = resolvent.load(h, overlap=overlap, potential=0)
    green = resolvent.diag(loaded, shift=1j, elements=True).elements
    assert_close(green.toarray(), np.linalg.inv(dense(h) - 1j * np.eye(8)), 1e-12)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_stored_zeros_are_computed(layout):
    offsets, values = [-2, -1, 1, 2], np.outer([0, -1, -1, 0], np.ones(8))
    rows, columns = np.nonzero(np.isin(np.subtract.outer(range(8), range(8)), offsets))
    h = scipy.sparse.coo_array((dense(chain(8))[rows, columns], (rows, columns))).asformat(layout)
    if layout == "dia":
        h = scipy.sparse.dia_array((values, offsets), shape=(8, 8))
    assert_close(dense(p_of(h)[rows, columns]).ravel(), RIGHT[rows, columns])


READS = {
    "element": lambda p: p[0, 2],
    "pairs": lambda p: p[[0, 0], [1, 2]],
    "slice": lambda p: p[:3, :3][0, 2],
    "transpose": lambda p: p.T[0, 2],
    "multiple": lambda p: (2 * p.conj().real)[0, 2],
    "copy": lambda p: pickle.loads(pickle.dumps(p.copy()))[0, 2],
    "difference": lambda p: (p - p.conj() + p)[0, 2],
    "vector": lambda p: p @ np.ones(8),
    "diagonal": lambda p: p.diagonal(2),
    "multiply": lambda p: p.multiply(np.eye(8, k=2)),
    "star": lambda p: p * scipy.sparse.csr_array(np.eye(8, k=2)),
    "product": lambda p: p @ scipy.sparse.csr_array(np.eye(8, k=2)),
    "reversed": lambda p: scipy.sparse.csr_array(np.eye(8, k=2)) @ p,
}


@pytest.mark.parametrize("read", READS)
def test_an_element_that_was_not_computed_cannot_be_read(read):
    with pytest.raises(resolvent.InputError, match="outside the pattern"):
        READS[read](p_of(chain(8)))


def test_an_array_has_nan_where_nothing_was_computed():
    is_known = abs(np.subtract.outer(range(8), range(8))) <= 1
    assert_close(p_of(chain(8)).toarray(), np.where(is_known, RIGHT, np.nan))
    for green in resolvent.diag(chain(8), shifts=[1j, 3], elements=True).elements:
        assert (np.isnan(green.todense()) == ~is_known).all()


def test_what_the_pattern_holds_works_as_in_scipy():
    p, h = p_of(chain(8)), scipy.sparse.csr_array(chain(8))
    energy = np.trace(RIGHT @ h)
    for product in [(p @ h).trace(), (h @ p).trace(), p.multiply(h).sum(), np.trace(p @ dense(h))]:
        assert_close(product, energy)
    assert_close(p.multiply(h).toarray(), RIGHT * dense(h))
    assert_close(p.diagonal(-1), RIGHT.diagonal(-1))
    assert_close((p - p / 4 + p)[1, 0], 1.75 * RIGHT[1, 0])
    assert (p - p)[1, 0] == (p * 0)[1, 0] == 0
    assert_close(p[-1, -2], RIGHT[-1, -2])
    assert_close(p.sum(axis=0), scipy.sparse.csr_array(p).toarray().sum(axis=0), 1e-14)
    assert scipy.sparse.csr_array(p)[0, 2] == 0
    assert p_of(scipy.sparse.csr_array(([0.0, 0.0], ([0, 1], [1, 0]))))[0, 1] == 0
