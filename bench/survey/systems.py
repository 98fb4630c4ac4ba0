"""Readers and builders. A reader's peer writes its file first, and all end with a matrix."""

import numpy as np
import scipy.io
import scipy.sparse
from scipy.spatial import cKDTree

import resolvent

RANDOM = np.random.default_rng(1)


def reader(case, folder):
    title, file, read = READERS[case["peer"]](f"{folder}{case['side']}-", case["side"])
    options = case.get("options", {})
    theirs, ours = lambda: read(file), lambda: resolvent.load(file, **options).matrix
    return title, *(lambda work=work: work().sum() for work in (theirs, ours)), {"file": file}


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


def lattice(side):
    h = laplacian([side, side]).astype(float)
    h.data *= RANDOM.random(h.nnz)
    return scipy.sparse.csr_array(h + h.T)


def full(side):
    h = RANDOM.random((side**2, side**2))
    return h + h.T


def matrix_market(prefix, side):
    scipy.io.mmwrite(f"{prefix}h.mtx", lattice(side), symmetry="general")
    scipy.io._fast_matrix_market.PARALLELISM = 1
    return "SciPy", f"{prefix}h.mtx", lambda file: scipy.io.mmread(file).tocsr()


def npz(prefix, side):
    scipy.sparse.save_npz(f"{prefix}h.npz", lattice(side))
    return "SciPy", f"{prefix}h.npz", scipy.sparse.load_npz


def elsi(prefix, side):
    h = lattice(side)
    header = np.zeros(16, "<i8")
    header[[0, 3, 4, 5]] = 170915, side**2, side**2, h.nnz
    with open(f"{prefix}h.csc", "wb") as file:
        for part in header, h.indptr[:-1].astype("<i8") + 1, h.indices.astype("<i4") + 1, h.data:
            part.tofile(file)

    def read(name):
        with open(name, "rb") as file:
            size, _, count = np.fromfile(file, "<i8", 16)[3:6]
            starts = np.append(np.fromfile(file, "<i8", size) - 1, count)
            rows = np.fromfile(file, "<i4", count) - 1
            return scipy.sparse.csc_array((np.fromfile(file, "<f8", count), rows, starts)).tocsr()

    return "NumPy", f"{prefix}h.csc", read


def npy(prefix, side):
    np.save(f"{prefix}h.npy", full(side))
    return "NumPy and SciPy", f"{prefix}h.npy", lambda file: scipy.sparse.csr_array(np.load(file))


def dense_text(prefix, side):
    np.savetxt(f"{prefix}h.txt", full(side))
    return "NumPy", f"{prefix}h.txt", np.loadtxt


def dftb(prefix, side):
    head = f"      REAL   NALLORB   NKPOINT\n{'T':>11}{side**2:10}{1:10}\n#   IKPOINT     ISPIN"
    head += f"\n{1:11}{1:10}\n#    MATRIX"
    for name, matrix in ("hamsqr1", full(side)), ("oversqr", np.eye(side**2)):
        np.savetxt(f"{prefix}{name}.dat", matrix, "%24.15E", "", header=f"#{head}", comments="")

    def read(file):
        np.loadtxt(f"{prefix}oversqr.dat", skiprows=5)
        return np.loadtxt(file, skiprows=5)

    return "NumPy", f"{prefix}hamsqr1.dat", read


def crystal(orbitals):
    """343 cells, and a real H(R) for each."""
    blocks = RANDOM.random((343, orbitals, orbitals)).round(5)
    return np.indices((7, 7, 7)).reshape(3, -1).T - 3, blocks + blocks[::-1].swapaxes(1, 2)


def wannier(prefix, orbitals):
    cells, blocks = crystal(orbitals)
    cell, n, m = np.indices(blocks.shape).reshape(3, -1)
    rows = np.column_stack([cells[cell], m + 1, n + 1, blocks[cell, m, n], 0 * m])
    head = f"written\n{orbitals}\n343\n" + ("    1" * 15 + "\n") * 22 + "    1" * 13
    np.savetxt(f"{prefix}hr_hr.dat", rows, "%5d" * 5 + "%12.6f" * 2, header=head, comments="")
    return "NumPy", f"{prefix}hr_hr.dat", lambda file: np.loadtxt(file, skiprows=26)[:, 5]


def abacus(prefix, orbitals):
    cells, blocks = crystal(orbitals)
    for letter, own in ("H", zip(cells, blocks)), ("S", [([0, 0, 0], np.eye(orbitals))]):
        parts = [(cell, scipy.sparse.csr_array(block)) for cell, block in own]
        with open(f"{prefix}data-{letter}R-sparse_SPIN0.csr", "w") as file:
            print(f"STEP: 0\nMatrix Dimension of {letter}(R): {orbitals}", file=file)
            print(f"Matrix number of {letter}(R): {len(parts)}", file=file)
            for cell, block in parts:
                print(*cell, block.nnz, file=file)
                print(*(f"{x:.8e}" for x in block.data), file=file)
                print(*block.indices, file=file)
                print(*block.indptr, file=file)

    def read(name):
        with open(name) as file:
            lines = file.readlines()[3:]
        numbers = [np.fromstring(line, sep=" ") for line in lines]
        return np.concatenate(numbers[1::4])

    return "NumPy", f"{prefix}data-HR-sparse_SPIN0.csr", read


def bilayer(prefix, atoms):
    """Two discs of graphene, turned by ±0.55°."""
    radius = np.sqrt(atoms * 2.46**2 * np.sqrt(0.75) / (4 * np.pi))
    i, j = np.mgrid[-radius:radius:1, -radius:radius:1].round().reshape(2, -1)
    sheet = np.concatenate([2.46 * (i + s + (j + s) * np.exp(1j * np.pi / 3)) for s in (0, 1 / 3)])
    disc = sheet[abs(sheet) < radius]
    turned = [disc * np.exp(1j * np.radians(angle)) for angle in (-0.55, 0.55)]
    rows = np.vstack(
        [np.column_stack([z.real, z.imag, 0 * z.real + 3.35 * k]) for k, z in enumerate(turned)]
    )
    np.savetxt(f"{prefix}b.xyz", rows, "C %.8f %.8f %.8f", header=f"{len(rows)}\n", comments="")

    def read(file):
        p = np.loadtxt(file, skiprows=2, usecols=(1, 2, 3))
        i, j = cKDTree(p).query_pairs(6.0, output_type="ndarray").T
        d = p[j] - p[i]
        r = np.sqrt((d * d).sum(axis=1))
        upright = (d[:, 2] / r) ** 2
        flat = -2.7 * np.exp(-(r - 1.42) / 0.453) * (1 - upright)
        values = flat + 0.48 * np.exp(-(r - 3.35) / 0.453) * upright
        h = scipy.sparse.coo_array((values, (i, j)), (len(p), len(p))).tocsr()
        return h + h.T

    return "SciPy's k-d tree", f"{prefix}b.xyz", read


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


READERS = {
    "matrixMarket": matrix_market,
    "npz": npz,
    "elsi": elsi,
    "npy": npy,
    "denseText": dense_text,
    "dftb": dftb,
    "wannier": wannier,
    "abacus": abacus,
    "bilayer": bilayer,
}
BUILDERS = {
    "cubic": ("SciPy", cubic),
    "continuum": ("SciPy", lambda *sides: laplacian(sides, (4, -2))),
    "graphene": ("Kwant", graphene),
    "rashba": ("Kwant", rashba),
}
