import numpy as np
import pytest
import scipy.optimize

import resolvent
from support import assert_close, chain, populations

STATE = {"electrons": 12, "kt": 0.05, "tol": 1e-9}
STAGGERED = 0.5 * (-1.0) ** np.arange(12)


def test_a_hubbard_ring_solves_its_gap_equation_built_in_or_as_a_function():
    ring = {"size": [12], "hoppings": [{"cell": [1], "value": -1}]}
    band = 2 * np.cos(2 * np.pi * np.arange(12) / 12)

    def excess(gap):
        levels = np.hypot(band, gap)
        return 3 * np.mean(np.tanh(levels / 0.1) / (2 * levels)) - 1

    expected = 4 * scipy.optimize.brentq(excess, 0.01, 3) / 3 * STAGGERED

    def onSite(n):
        return 3 * n.up @ n.down, (3 * n.down, 3 * n.up)

    steps = []
    with resolvent.Solver(ring) as solver:
        built_in = solver.self_consistent(hubbard=np.full(12, 3), moments=STAGGERED, **STATE)
        own = solver.self_consistent(
            terms=[onSite], moments=STAGGERED, on_step=steps.append, **STATE
        )
    assert built_in.converged and own.converged
    assert_close(built_in.moments, expected)
    assert_close(own.moments, expected)
    assert_close(own.energies["onSite"], built_in.energies["hubbard"], 1e-7)
    assert steps == own.history
    assert steps[-1]["free_energy"] == own.free_energy
    assert "Moments" in own.plot("moments").svg


def test_a_term_may_call_resolvent_and_its_result_is_a_fixed_point():
    def soft(n):
        return resolvent.fermi_dirac(1, n.total).sum(), resolvent.fermi_dirac(0, n.total)

    slope = np.linspace(0, 1, 12)
    result = resolvent.self_consistent(chain(12), potential=slope, terms={"mine": soft}, **STATE)
    h = chain(12) + np.diag(slope + np.log1p(np.exp(result.density)))
    assert_close(result.density, populations(h, result.mu, 0.05))
    assert set(result.energies) == {"band", "mine"}


@pytest.mark.parametrize(
    ("term", "error", "words"),
    [
        (lambda n: {}["mine"], KeyError, "mine"),
        (lambda n: n.total, resolvent.InputError, "energy, potential"),
        (lambda n: (0, n.total[1:]), resolvent.InputError, "12 values"),
        (lambda n: (np.nan, n.total), resolvent.InputError, "finite"),
        (3, resolvent.InputError, "function"),
    ],
)
def test_a_faulty_term_raises_and_costs_no_server(term, error, words, monkeypatch):
    monkeypatch.setattr(resolvent._calls, "CANCEL_SECONDS", 30)
    before = resolvent.info().pid
    with pytest.raises(error, match=words):
        resolvent.self_consistent(chain(12), terms=[term], **STATE)
    assert resolvent.info().pid == before


def test_a_run_that_does_not_converge_warns_and_returns():
    with pytest.warns(resolvent.ResolventWarning, match="not converged.*max_steps"):
        result = resolvent.self_consistent(
            chain(12), hubbard=3, moments="random", max_steps=2, **STATE
        )
    assert (result.converged, result.steps) == (False, 2)
    assert "not converged" in result.plot().svg


@pytest.mark.parametrize("hubbard", [3, -3])
def test_with_no_start_a_ring_orders_its_spin_or_its_charge(hubbard):
    ring = {"size": [12], "hoppings": [{"cell": [1], "value": -1}]}
    staggered = resolvent.self_consistent(ring, hubbard=3, moments="staggered", **STATE)
    result = resolvent.self_consistent(ring, hubbard=hubbard, **STATE)
    order = result.moments if hubbard > 0 else result.density - 1
    assert_close(abs(order), abs(staggered.moments))
