"""Lattices, as a user would build them."""

import numpy as np
import scipy.sparse

import resolvent

RANDOM = np.random.default_rng(1)


def builder(case, _):
    title, build = BUILDERS[case["peer"]]
    model = case["model"]
    theirs, ours = lambda: build(*model["size"]), lambda: resolvent.load(model).matrix
    return title, *(lambda work=work: work().shape for work in (theirs, ours)), {}


def laplacian(sides, stencil=(2, -1)):
    """Periodic, with these weights from the middle outwards."""
    offsets = np.arange(1 - len(stencil), len(stencil))
    total = scipy.sparse.csr_array((1, 1))
    for side in sides:
        rows = np.repeat(np.arange(side), len(offsets))
        columns = (rows + np.tile(offsets, side)) % side
        ring = scipy.sparse.csr_array(
            (np.tile(np.take(stencil, abs(offsets)), side), (rows, columns))
        )
        total = scipy.sparse.kronsum(total, ring, format="csr")
    return total


def cubic(*sides):
    return laplacian(sides, (1, -0.5)) + scipy.sparse.diags(RANDOM.random(np.prod(sides)))


def graphene(*sides):
    import kwant

    honeycomb, flake = kwant.lattice.honeycomb(norbs=1), kwant.Builder()
    flake[(kind(*cell) for kind in honeycomb.sublattices for cell in np.ndindex(*sides))] = 0
    flake[honeycomb.neighbors()] = lambda a, b: np.exp(
        0.01j * (a.pos[0] + b.pos[0]) * (a.pos[1] - b.pos[1])
    )
    return flake.finalized().hamiltonian_submatrix(sparse=True).tocsr()


def rashba(*sides):
    import kwant

    square, flake = kwant.lattice.square(norbs=2), kwant.Builder()
    flake[(square(*cell) for cell in np.ndindex(*sides))] = np.array([[3, 1 - 2j], [1 + 2j, -3]])
    flake[kwant.builder.HoppingKind((-1, 0), square)] = np.array([[-1, 0.3], [-0.3, -1]])
    flake[kwant.builder.HoppingKind((0, -1), square)] = np.array([[-1, -0.3j], [-0.3j, -1]])
    return flake.finalized().hamiltonian_submatrix(sparse=True).tocsr()


BUILDERS = {
    "cubic": ("SciPy", cubic),
    "continuum": ("SciPy", lambda *sides: laplacian(sides, (4, -2))),
    "graphene": ("Kwant", graphene),
    "rashba": ("Kwant", rashba),
}
