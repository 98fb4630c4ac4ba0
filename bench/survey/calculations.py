"""What a user would write for each calculation. A peer prepares, and returns its name and work."""

import re

import numpy as np
import scipy.sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import eigsh, splu
from scipy.special import expit

import resolvent

PEERS = {}


def peer(name, title):
    def register(prepare):
        PEERS[name] = title, prepare
        return prepare

    return register


def options_of(case):
    options = {re.sub("([A-Z])(?=.)", r"_\1", k).lower(): v for k, v in case["options"].items()}
    if "from" in options:
        options["from_"] = options.pop("from")
    if "shifts" in options:
        options["shifts"] = [complex(z["re"], z["im"]) for z in options["shifts"]]
    return options


def calculation(case, _):
    system, options = resolvent.load(case["model"]), options_of(case)
    title, prepare = PEERS[case["peer"]]

    def ours():
        result = resolvent.run(case["name"], system, threads=1, **options)
        return getattr(result, case["field"]) if "field" in case else None

    return title, prepare(system, case["model"], **options), ours, {}


def blocks_of(system):
    """The cells R of a crystal, and H(R) of each."""
    terms, size = system.details["crystal"]["hamiltonian"], system.matrix.shape[0]
    places = terms["places"].reshape(-1, 5)
    cells, which = np.unique(places[:, :3], axis=0, return_inverse=True)
    blocks = np.zeros((len(cells), size, size), complex)
    np.add.at(blocks, (which.ravel(), places[:, 3], places[:, 4]), terms["values"].view(complex))
    return cells, blocks


def bloch_sums(cells, blocks, k):
    sums = np.exp(2j * np.pi * (k @ cells.T)) @ blocks.reshape(len(cells), -1)
    return sums.reshape(-1, *blocks.shape[1:])


def fill(levels, states, kt):
    mu = brentq(lambda mu: expit((mu - levels) / kt).sum() - states, levels.min(), levels.max())
    return expit((mu - levels) / kt)


def lorentzians(energies, levels, width):
    return width / np.pi / ((energies[:, None] - levels) ** 2 + width**2)


def fixed_point(respond, start, tol):
    """Anderson's mixing."""
    inputs, changes = [start], []
    while True:
        changes.append(respond(inputs[-1]) - inputs[-1])
        if abs(changes[-1]).max() <= tol:
            return inputs[-1] + changes[-1]
        moves, answers = np.diff(inputs[-11:], axis=0).T, np.diff(changes[-11:], axis=0).T
        weights = np.linalg.lstsq(answers, changes[-1], rcond=None)[0]
        inputs.append(inputs[-1] + 0.8 * changes[-1] - (moves + 0.8 * answers) @ weights)


@peer("density", "NumPy")
def density(system, _, electrons, kt):
    def work():
        levels, vectors = np.linalg.eigh(system.matrix.toarray())
        return 2 * vectors**2 @ fill(levels, electrons / 2, kt)

    return work


@peer("meshDensity", "NumPy")
def mesh_density(system, _, electrons, kt, k_mesh):
    terms = blocks_of(system)

    def work():
        k = np.indices(k_mesh).reshape(3, -1).T / k_mesh
        levels, vectors = np.linalg.eigh(bloch_sums(*terms, k))
        shares = 2 * fill(levels, len(k) * electrons / 2, kt) / len(k)
        return np.einsum("kin,kn->i", abs(vectors) ** 2, shares)

    return work


@peer("hubbard", "NumPy")
def hubbard(system, model, kt, hubbard, tol, **_):
    h = system.matrix.toarray()
    signs = (-1.0) ** np.indices(model["size"]).sum(axis=0).ravel()

    def respond(both):
        fields = hubbard * both.reshape(2, -1)[::-1]
        levels, vectors = np.linalg.eigh([h + np.diag(field) for field in fields])
        return np.einsum("sin,sn->si", vectors**2, fill(levels, len(h), kt)).ravel()

    start = np.concatenate([1 + signs / 2, 1 - signs / 2]) / 2
    return lambda: fixed_point(respond, start, tol / 2).reshape(2, -1).sum(axis=0)


@peer("pairing", "NumPy")
def pairing(system, _, mu, kt, pairing, gap, tol):
    size = system.matrix.shape[0]
    h, latest = system.matrix.toarray() - mu * np.eye(size), {}

    def respond(gaps):
        levels, vectors = np.linalg.eigh(np.block([[h, np.diag(gaps)], [np.diag(gaps), -h]]))
        filled = expit(-levels / kt)
        latest["density"] = 2 * vectors[:size] ** 2 @ filled
        return -pairing * (vectors[:size] * vectors[size:]) @ filled

    def work():
        fixed_point(respond, np.full(size, gap), tol)
        return latest["density"]

    return work


def shifted(system, shift):
    return (system.matrix - shift * scipy.sparse.identity(system.matrix.shape[0])).tocsc()


def solves(case, _):
    system, shift = resolvent.load(case["model"]), complex(*case["shift"].values())
    matrix = shifted(system, shift)
    b = np.random.default_rng(1).random((matrix.shape[0], 50))

    def ours():
        with resolvent.factorize(system, shift) as factor:
            return factor.solve(b)

    return "SciPy's `splu`", lambda: splu(matrix).solve(b.astype(complex)), ours, {}


@peer("inverse", "NumPy")
def inverse(system, _, shifts):
    matrix = shifted(system, shifts[0])
    return lambda: np.linalg.inv(matrix.toarray()).diagonal()


@peer("factorisation", "SciPy's `splu` alone")
def factorisation(system, _, shifts):
    matrix = shifted(system, shifts[0])
    return lambda: symmetric_factor(matrix) and None


def symmetric_factor(matrix):
    options = {"SymmetricMode": True}
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)


@peer("countByLevels", "NumPy")
def count_by_levels(system, _, below):
    return lambda: np.sum(np.linalg.eigvalsh(system.matrix.toarray()) < below)


@peer("countByPivots", "SciPy's `splu`")
def count_by_pivots(system, _, below):
    matrix = shifted(system, below)
    return lambda: np.sum(symmetric_factor(matrix).U.diagonal() < 0)


@peer("statesByLevels", "NumPy")
def states_by_levels(system, _, near, count):
    def work():
        levels, _ = np.linalg.eigh(system.matrix.toarray())
        return np.sort(levels[np.argsort(abs(levels - near))[:count]])

    return work


@peer("statesByShift", "SciPy's `eigsh`")
def states_by_shift(system, _, near, count):
    return lambda: np.sort(eigsh(system.matrix.tocsc(), count, sigma=near)[0])


@peer("ldos", "NumPy")
def ldos(system, _, from_, to, points, broadening):
    def work():
        levels, vectors = np.linalg.eigh(system.matrix.toarray())
        lines = lorentzians(np.linspace(from_, to, points), levels, broadening)
        return (lines @ (vectors**2).T).sum(axis=1)

    return work


@peer("randomLdos", "Kwant")
def random_ldos(system, _, from_, to, points, broadening, vectors, line_shape):
    """Jackson's kernel has the deviation π·halfWidth/moments. The bounds spare Kwant a search."""
    from kwant import kpm

    assert line_shape == "gaussian"
    settings = {"num_vectors": vectors, "num_moments": round(np.pi * 2.5 / broadening), "rng": 1}

    def work():
        kpm.SpectralDensity(system.matrix, bounds=(0, 5), **settings)(
            np.linspace(from_, to, points)
        )

    return work


@peer("spectral", "NumPy")
def spectral(system, model, points, from_, to, energies, broadening, **_):
    def work():
        levels, vectors = np.linalg.eigh(system.matrix.toarray())
        x = np.indices(model["size"])[0].ravel()
        waves = np.exp(2j * np.pi * np.outer(np.linspace(0, 0.5, points), x))
        shares = (waves.real @ vectors) ** 2 + (waves.imag @ vectors) ** 2
        shares @ lorentzians(np.linspace(from_, to, energies), levels, broadening).T

    return work


@peer("transmission", "Kwant with MUMPS")
def transmission(system, model, leads, energies=None, from_=0, to=0, points=0):
    import kwant
    import kwant.solvers.mumps as solver

    assert leads == ["-x", "+x"]
    (length, width), flux = model["size"], model.get("flux", 0)
    lattice = kwant.lattice.square(norbs=1)
    wire, lead = kwant.Builder(), kwant.Builder(kwant.TranslationalSymmetry((-1, 0)))
    for (x, y), energy in np.ndenumerate(system.matrix.diagonal().real.reshape(length, width)):
        wire[lattice(x, y)] = energy
    for y in range(width):
        hopping = -0.5 * np.exp(-2j * np.pi * flux * y) if flux else -0.5
        lead[lattice(0, y)] = 2.0
        lead[lattice(0, y), lattice(1, y)] = hopping
        wire[((lattice(x, y), lattice(x + 1, y)) for x in range(length - 1))] = hopping
    for part in (wire, lead):
        part[kwant.builder.HoppingKind((0, 1), lattice)] = -0.5
    wire.attach_lead(lead)
    wire.attach_lead(lead.reversed())
    device = wire.finalized()

    def work():
        found = [solver.smatrix(device, e) for e in energies or np.linspace(from_, to, points)]
        return [[[s.transmission(a, b) for b in (0, 1)] for a in (0, 1)] for s in found]

    return work


@peer("kubo", "NumPy")
def kubo(system, model, from_, to, points, broadening, **_):
    """Greenwood's sum for σ_xx and σ_yy, and the Berry curvature's for σ_xy."""
    h, places = system.matrix.toarray(), np.indices(model["size"]).reshape(2, -1)

    def work():
        levels, vectors = np.linalg.eigh(h)
        x, y = (vectors.conj().T @ (1j * h * (r - r[:, None])) @ vectors for r in places)
        mu = np.linspace(from_, to, points)
        lines = lorentzians(mu, levels, broadening)
        for v in (x, y):
            ((lines @ abs(v) ** 2) * lines).sum(axis=1)
        curvature = (x * y.T).imag / ((levels - levels[:, None]) ** 2 + broadening**2)
        (levels < mu[:, None]) @ curvature.sum(axis=1)

    return work


@peer("surface", "NumPy")
def surface(system, _, points, from_, to, energies, broadening, **__):
    """The decimation of López Sancho and Rubio, for all energies of a k-point at once."""
    cells, blocks = blocks_of(system)
    z = (np.linspace(from_, to, energies) + 1j * broadening)[:, None, None] * np.eye(len(blocks[0]))

    def work():
        for k in np.linspace([[0, 0, 0]], [[1 / 2, 1 / 3, 0]], points):
            bulk, up, down = (
                bloch_sums(cells[cells[:, 2] == d], blocks[cells[:, 2] == d], k) for d in (0, 1, -1)
            )
            top = bottom = bulk
            while abs(up).max() > 1e-8:
                g = np.linalg.inv(z - bulk)
                left, right = up @ g, down @ g
                above, below = left @ down, right @ up
                top, bottom, bulk = top + above, bottom + below, bulk + above + below
                up, down = left @ up, right @ down
            for layer in (top, bottom, bulk):
                np.linalg.inv(z - layer).trace(axis1=1, axis2=2)

    return work


@peer("bands", "NumPy")
def bands(system, _, points, **__):
    terms, k = blocks_of(system), np.linspace([0, 0, 0], [1 / 2, 1 / 3, 1 / 5], points)
    return lambda: np.linalg.eigvalsh(bloch_sums(*terms, k))


@peer("chern", "NumPy")
def chern(system, _, bands, k_mesh):
    """The plaquettes of Fukui, Hatsugai and Suzuki, on a mesh that is never refined."""
    terms = blocks_of(system)

    def work():
        k = np.indices([*k_mesh, 1]).reshape(3, -1).T / [*k_mesh, 1]
        vectors = np.linalg.eigh(bloch_sums(*terms, k))[1][..., :bands].reshape(*k_mesh, -1, bands)
        rows = vectors.conj().swapaxes(2, 3)
        x, y = (np.linalg.det(rows @ np.roll(vectors, -1, axis)) for axis in (0, 1))
        return -np.angle(x * np.roll(y, -1, 0) / np.roll(x, -1, 1) / y).sum() / (2 * np.pi)

    return work


@peer("marker", "NumPy")
def marker(system, _, mu, **__):
    """The marker of Bianco and Resta."""
    x, y, _ = system.positions.T

    def work():
        levels, vectors = np.linalg.eigh(system.matrix.toarray())
        filled = vectors[:, levels < mu]
        p = filled @ filled.conj().T
        np.einsum("ij,ji->i", (p * x) @ p, y[:, None] * p)

    return work
