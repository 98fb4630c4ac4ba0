import gc
import pickle

import numpy as np
import pytest
from scipy.sparse import csr_array

import resolvent
from resolvent._calls import ask
from support import assert_close, chain, dense, populations, random_hermitian, random_overlap

STATE = {"mu": 0.2, "kt": 0.1}


def test_each_potential_is_added_to_the_first_matrix():
    h = chain(20)
    with resolvent.Solver(h) as solver:
        h.data[:] = 0
        for v in np.random.default_rng(1).normal(size=(3, 20)):
            result = solver.density(potential=v, **STATE)
            assert_close(result.density, populations(chain(20) + np.diag(v), **STATE))
        assert_close(solver.density(**STATE).density, populations(chain(20), **STATE))
        assert solver.count_below(0).count == 10
    with pytest.raises(resolvent.InputError, match="closed"):
        solver.density(**STATE)


def test_new_values_keep_the_overlap_and_must_fit_the_pattern():
    h, s = random_hermitian(15, 2), random_overlap(15, 3)
    with resolvent.Solver(csr_array(h), overlap=csr_array(s), unit="ev") as solver:
        result = solver.density(2 * h, mu="200 meV", kt=0.1)
        assert_close(result.density, populations(2 * h, s=s, **STATE))
        result = solver.density(potential=np.full(15, 0.5), potential_on="overlap", **STATE)
        assert_close(result.density, populations(h + 0.5 * s, s=s, **STATE))
        with pytest.raises(resolvent.InputError, match="pattern"):
            solver.density(np.ones((15, 15)), **STATE)
        with pytest.raises(resolvent.InputError, match="declined"):
            solver.density(h, overlap=False, **STATE)
        result = solver.density(2 * h, potential=0.5, **STATE)
        assert_close(result.density, populations(2 * h + 0.5 * s, s=s, **STATE))
        g = np.linalg.inv(h - 1j * s)
        assert_close(solver.diag(shift=1j).diagonal, np.diag(g), 1e-11)


def test_a_bad_system_is_refused_when_the_solver_is_made():
    with pytest.raises(resolvent.InputError, match="Hermitian|symmetric"):
        resolvent.Solver([[0, 1], [2, 0]])


def test_a_solver_outlasts_its_server_and_a_pickle():
    solver = resolvent.Solver(chain(6))
    resolvent.shutdown()
    for each in [solver, pickle.loads(pickle.dumps(solver))]:
        assert_close(each.density(**STATE).density, populations(dense(chain(6)), **STATE))


@pytest.mark.parametrize("is_closed", [True, False])
def test_the_server_lets_go_of_a_solver_that_is_closed_or_dropped(is_closed):
    resolvent.shutdown()
    solver = resolvent.Solver(chain(6))
    request = {"name": "count", "solver": solver._kept.number, "options": {"below": 0}}
    assert ask("run", **request)["result"]["count"] == 3
    if is_closed:
        solver.close()
    else:
        del solver
        gc.collect()
    with pytest.raises(resolvent.InputError, match="not open"):
        ask("run", **request)
