import warnings

import numpy as np
import pytest

import resolvent

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    kwant = pytest.importorskip("kwant")


def wire(padding=0):
    """A strip in a field with a deep well. With padding it is closed, and that much longer."""
    lattice = kwant.lattice.square(norbs=1)

    def filled(builder, columns):
        builder[(lattice(x, y) for x in columns for y in range(3))] = 0
        builder[lattice.neighbors()] = lambda a, b: -np.exp(0.2j * (a.pos - b.pos)[0] * a.pos[1])
        return builder

    device = filled(kwant.Builder(), range(-padding, 4 + padding))
    device[lattice(1, 0)], device[lattice(2, 2)] = -4, 0.7
    for direction in [] if padding else [-1, 1]:
        device.attach_lead(filled(kwant.Builder(kwant.TranslationalSymmetry([direction, 0])), [0]))
    return device.finalized()


def test_an_open_wire_is_the_middle_of_a_long_one():
    system, long = wire(), wire(60)
    levels, vectors = np.linalg.eigh(long.hamiltonian_submatrix())
    closed = 2 * abs(vectors) ** 2 @ (1 / (1 + np.exp((levels - 0.3) / 0.2)))
    expected = closed[[long.id_by_site[site] for site in system.sites]]
    assert abs(resolvent.density(system, mu=0.3, kt=0.2).density - expected).max() < 1e-8


def test_a_bias_adds_kwants_scattering_states():
    system, state = wire(), {"mu": -1.3, "kt": 0, "spin": 1}
    added, current = 0, 0
    for lead, bias in enumerate([0.3, -0.2]):
        for node, weight in zip(*np.polynomial.legendre.leggauss(14)):
            energy, step = -1.3 + bias * (1 + node) / 2, bias * weight / 2
            waves = kwant.wave_function(system, energy)(lead)
            added += step * (abs(waves) ** 2).sum(axis=0) / (2 * np.pi)
            current += abs(step) * kwant.smatrix(system, energy).transmission(1, 0)
    with resolvent.Solver(system) as solver:
        level, biased = solver.density(**state), solver.density(bias=[0.3, -0.2], **state)
    assert abs(biased.density - level.density - added).max() < 1e-8
    assert biased.lead_currents == pytest.approx([current, -current], rel=1e-6)


def test_a_mean_field_gives_its_own_density():
    state = {"mu": -1.3, "kt": 0.02, "bias": 0.2}
    result = resolvent.self_consistent(wire(), hubbard=0.5, tol=1e-7, **state)
    again = resolvent.density(wire(), potential=0.25 * result.density, **state)
    assert abs(again.density - result.density).max() < 1e-6
    assert result.lead_currents == pytest.approx(again.lead_currents, rel=1e-5)


def test_an_electron_count_is_refused():
    with pytest.raises(resolvent.InputError, match="leads cannot go with electrons"):
        resolvent.density(wire(), electrons=3, kt=0.1)
