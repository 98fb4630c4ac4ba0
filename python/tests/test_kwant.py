import warnings

import numpy as np
import pytest

import resolvent
from support import assert_close, populations

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    kwant = pytest.importorskip("kwant")

SX, SY, SZ = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def junction():
    """Three leads of different widths, with spin-orbit coupling, a field and disorder."""
    lattice = kwant.lattice.square(norbs=2)

    def onsite(site, disorder):
        return disorder * kwant.digest.gauss(repr(site.tag)) * np.eye(2) + 0.2 * SZ

    def filled(builder, sites, energy):
        builder[(lattice(*site) for site in sites)] = energy
        builder[kwant.HoppingKind((1, 0), lattice)] = -np.exp(0.2j) * np.eye(2) + 0.3j * SY
        builder[kwant.HoppingKind((0, 1), lattice)] = -np.eye(2) - 0.3j * SX
        return builder

    device = filled(kwant.Builder(), np.ndindex(6, 4), onsite)
    for direction, sites in [
        ((-1, 0), [(0, y) for y in range(4)]),
        ((1, 0), [(0, y) for y in range(1, 4)]),
        ((0, 1), [(x, 0) for x in range(2, 4)]),
    ]:
        lead = kwant.Builder(kwant.TranslationalSymmetry(direction))
        device.attach_lead(filled(lead, sites, lambda site, gate: gate * np.eye(2)))
    return device.finalized(), {"disorder": 0.4, "gate": 0.1}


def ribbon():
    """Only some sites of a lead's cell touch the next, and the sublattices differ in orbitals."""
    lattice = kwant.lattice.honeycomb(norbs=[1, 2])
    a, b = lattice.sublattices
    model = kwant.Builder(kwant.TranslationalSymmetry(*lattice.prim_vecs))
    model[a(0, 0)], model[b(0, 0)] = 0.1, 0.3 * SX
    for k, cell in enumerate([(0, 0), (0, -1), (1, -1)]):
        model[a(0, 0), b(*cell)] = np.array([[-1, 0.4j * k]])
    device = kwant.Builder()
    device.fill(model, lambda site: abs(site.pos[0]) < 3 and abs(site.pos[1]) < 3, (0, 0))
    lead = kwant.Builder(kwant.TranslationalSymmetry(lattice.vec((-1, 2))))
    lead.fill(model, lambda site: abs(site.pos[0]) < 1.8, (0, 0))
    device.attach_lead(lead)
    device.attach_lead(lead.reversed())
    return device.finalized(), {}


@pytest.mark.parametrize("make", [junction, ribbon])
def test_the_density_is_that_of_kwants_matrix(make):
    system, params = make()
    system.leads = []
    result = resolvent.density(system, params=params, mu=0.3, kt=0.1, spin=1, potential="y / 10")
    h, orbitals, _ = system.hamiltonian_submatrix(params=params, return_norb=True)
    y = np.repeat([site.pos[1] for site in system.sites], orbitals)
    assert_close(result.density, populations(h + np.diag(y / 10), 0.3, 0.1, spin=1))


@pytest.mark.parametrize("make", [junction, ribbon])
def test_transmission_and_ldos_are_kwants(make):
    system, params = make()
    energies = np.array([-1.37, 0.83, 1.9])
    result = resolvent.transmission(system, params=params, energies=energies, ldos=True)
    leads = range(len(system.leads))
    assert result.transmission[:, 1, 0].max() > 0.5
    for k, energy in enumerate(energies):
        s = kwant.smatrix(system, energy, params=params)
        assert_close(result.transmission[k], [[s.transmission(a, b) for b in leads] for a in leads])
        assert list(result.modes[k]) == [s.num_propagating(lead) for lead in leads]
        assert_close(result.ldos[k], kwant.ldos(system, energy, params=params))
    with resolvent.Solver(system, params=params) as solver:
        assert_close(solver.transmission(energies=0.83).transmission[0], result.transmission[1])


def test_what_is_not_a_finite_system_is_refused():
    system, _ = ribbon()
    for wrong, words in [
        (kwant.Builder(), "finalised"),
        (system.leads[0], "finite"),
    ]:
        with pytest.raises(resolvent.InputError, match=words):
            resolvent.transmission(wrong, energies=[0.5])


def test_leads_are_never_dropped():
    system, _ = ribbon()
    with resolvent.Solver(system) as solver:
        for call in [
            lambda: resolvent.density(system, mu=0, kt=0.1, leads=["-x"]),
            lambda: resolvent.ldos(system, energies=[0], broadening=0.1),
            lambda: resolvent.run("count", system, below=[0]),
            lambda: resolvent.load(system),
            lambda: solver.ldos(energies=[0], broadening=0.1),
            lambda: resolvent.transmission(system, leads=["-x"], energies=[0]),
        ]:
            with pytest.raises(resolvent.InputError, match="has leads"):
                call()


def chain(onsite, hopping, leads, width=1):
    """Two sites long, between leads that are each (direction, on-site, hopping, law)."""
    lattice = kwant.lattice.square(norbs=2)
    device = kwant.Builder()
    device[(lattice(x, y) for x in range(2) for y in range(width))] = onsite
    device[lattice.neighbors()] = hopping
    for direction, own, onward, law in leads:
        lead = kwant.Builder(kwant.TranslationalSymmetry([direction, 0]), conservation_law=law)
        lead[(lattice(0, y) for y in range(width))] = own
        lead[lattice.neighbors()] = onward
        device.attach_lead(lead)
    return device


def test_a_contact_to_a_superconductor_has_the_andreev_conductance():
    system = chain(0 * SZ, -SZ, [(-1, 0 * SZ, -SZ, -SZ), (1, 0.1 * SX, -SZ, None)]).finalized()
    result = resolvent.transmission(system, energies=[0.02])
    s = kwant.smatrix(system, 0.02)
    electrons, holes = (0, 0), (0, 1)
    expected = 1 - s.transmission(electrons, electrons) + s.transmission(holes, electrons)
    assert expected == pytest.approx(1.995, abs=1e-3)
    assert_close(
        1 - result.between(electrons, electrons) + result.between(holes, electrons), [expected]
    )
    assert_close(result.block_conductance[:, 0, 0] - result.block_conductance[:, 1, 0], [expected])
    with pytest.raises(resolvent.InputError, match="no lead or block"):
        result.between((1, 1), 0)


@pytest.mark.parametrize("energy", [-2.9, 0.4])
@pytest.mark.parametrize("precalculated", [False, True])
def test_transmissions_by_block_are_kwants(energy, precalculated):
    one = np.eye(2)
    leads = [(-1, 0.7 * SY, -one + 0.2j * SY, SY), (1, 0.1 * one, -one, SZ)]
    system = chain(0.5 * SX + 0.2 * SZ, -one + 0.3j * SZ, leads, width=3).finalized()
    s, ldos = kwant.smatrix(system, energy), kwant.ldos(system, energy)
    system = system.precalculate(energy) if precalculated else system
    result = resolvent.transmission(system, energies=energy, ldos=True)
    blocks = list(np.ndindex(2, 2))
    expected = [[s.transmission(a, b) for b in blocks] for a in blocks]
    assert_close(result.block_transmission[0], expected)
    assert_close(result.between(1, 0), [s.transmission(1, 0)])
    assert_close(result.ldos[0], ldos)


@pytest.mark.parametrize("what", ["modes", "selfenergy"])
@pytest.mark.parametrize("make", [junction, ribbon])
def test_precalculated_leads_serve_their_one_energy(make, what):
    system, params = make()
    fixed = system.precalculate(0.83, params=params, what=what)
    result = resolvent.transmission(fixed, params=params, energies=[0.83])
    s, leads = kwant.smatrix(system, 0.83, params=params), range(len(system.leads))
    assert_close(result.transmission[0], [[s.transmission(a, b) for b in leads] for a in leads])
    for more in [{"energies": [0.8, 0.83]}, {"energies": [0.83], "kt": 0.01}]:
        with pytest.raises(resolvent.InputError, match="one energy"):
            resolvent.transmission(fixed, params=params, **more)


@pytest.mark.parametrize("precalculated", [False, True])
@pytest.mark.parametrize("hoppings", [(-1, -1, 0), (0, -1), (0, 0)])
def test_a_lead_with_zero_hopping_has_no_modes(hoppings, precalculated):
    leads = [((-1) ** k, 0 * SZ, t * np.eye(2), None) for k, t in enumerate(hoppings)]
    system = chain(0.3 * SX, -np.eye(2), leads).finalized()
    result = resolvent.transmission(system.precalculate(0) if precalculated else system, energies=0)
    assert list(result.modes[0]) == [2 * abs(t) for t in hoppings]
    if any(hoppings):
        s, numbers = kwant.smatrix(system, 0), range(len(leads))
        expected = [[s.transmission(a, b) for b in numbers] for a in numbers]
        assert_close(result.transmission[0], expected)
