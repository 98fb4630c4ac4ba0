"""Readers. Each peer writes its file first, and returns its name, the file and how it reads."""

import numpy as np
import scipy.io
import scipy.sparse
from builders import laplacian
from scipy.spatial import cKDTree

import resolvent

RANDOM = np.random.default_rng(1)


def reader(case, folder):
    title, file, read = READERS[case["peer"]](f"{folder}{case['side']}-", case["side"])
    options = case.get("options", {})
    theirs, ours = lambda: read(file), lambda: resolvent.load(file, **options).matrix
    return title, *(lambda work=work: work().sum() for work in (theirs, ours)), {"file": file}


def table(case, folder):
    """Atoms and potentials, which Python reads only as part of a system."""
    title, file, read = READERS[case["peer"]](f"{folder}{case['side']}-", case["side"])
    return title, lambda: read(file), None, {"file": file}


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


def pexsi_text(prefix, side):
    h = lattice(side)
    with open(f"{prefix}h.matrix", "w") as file:
        for part in [side**2, side**2, h.nnz, 0], h.indptr + 1, h.indices + 1, h.data:
            print(*part, file=file)

    def read(name):
        with open(name) as file:
            _, starts, rows, values = file
        starts, rows = (np.fromstring(line, np.int32, sep=" ") - 1 for line in (starts, rows))
        return scipy.sparse.csc_array((np.fromstring(values, sep=" "), rows, starts)).tocsr()

    return "NumPy", f"{prefix}h.matrix", read


def pexsi_binary(prefix, side):
    h = lattice(side)
    with open(f"{prefix}pexsi.csc", "wb") as file:
        for part in [side**2, h.nnz, side**2 + 1], h.indptr + 1, [h.nnz], h.indices + 1, [h.nnz]:
            np.array(part, "<i4").tofile(file)
        h.data.tofile(file)

    def read(name):
        with open(name, "rb") as file:
            size, count, _ = np.fromfile(file, "<i4", 3)
            starts, rows = (np.fromfile(file, "<i4", n + 1)[:-1] - 1 for n in (size + 1, count))
            return scipy.sparse.csc_array((np.fromfile(file, "<f8", count), rows, starts)).tocsr()

    return "NumPy", f"{prefix}pexsi.csc", read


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


def dftb_sparse(prefix, atoms):
    """A chain of atoms with four orbitals, each coupled to the next twenty."""
    ends = [range(i, min(i + 21, atoms)) for i in range(atoms)]
    pairs = [(i, j) for i in range(atoms) for j in ends[i]]
    for name, own, other in ("hamreal1", full(2), full(2)), ("overreal", np.eye(4), np.eye(4) / 99):
        with open(f"{prefix}{name}.dat", "w") as file:
            print(f"#    NATOM\n{atoms:10}\n#    IATOM    NNEIGH      NORB", file=file)
            np.savetxt(file, [(i + 1, len(ends[i]), 4) for i in range(atoms)], "%10d", "")
            for i, j in pairs:
                print("#   IATOM1    INEIGH   IATOM2F  ICELL(1)  ICELL(2)  ICELL(3)", file=file)
                np.savetxt(file, [[i + 1, j - i, j + 1, 0, 0, 0]], "%10d", "")
                np.savetxt(file, own if i == j else other, "%24.15E", "", header="   MATRIX")

    def blocks(name):
        with open(name) as file:
            lines = [line for line in file if line[0] != "#"][1 + atoms :]
        found = np.fromstring("".join(lines), sep=" ").reshape(-1, 22)
        first, second = (found[:, k].astype(int) - 1 for k in (0, 2))
        values = found[:, 6:].reshape(-1, 4, 4) / (1 + (first == second))[:, None, None]
        starts = np.searchsorted(first, np.arange(atoms + 1))
        upper = scipy.sparse.bsr_array((values, second, starts)).tocsr()
        return upper + upper.T

    def read(name):
        blocks(f"{prefix}overreal.dat")
        return blocks(name)

    return "NumPy", f"{prefix}hamreal1.dat", read


def abacus_dense(prefix, side):
    for letter, matrix in ("H", full(side)), ("S", np.eye(side**2)):
        with open(f"{prefix}data-0-{letter}", "w") as file:
            print(side**2, end=" ", file=file)
            for i, row in enumerate(matrix):
                print(*(f"{x:.8g}" for x in row[i:]), file=file)

    def triangle(name):
        matrix = np.zeros((side**2, side**2))
        with open(name) as file:
            for i, line in enumerate(file):
                matrix[i, i:] = matrix[i:, i] = np.fromstring(line, sep=" ")[i == 0 :]
        return matrix

    def read(name):
        triangle(f"{prefix}data-0-S")
        return triangle(name)

    return "NumPy", f"{prefix}data-0-H", read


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


def wannier_tb(prefix, orbitals):
    cells, blocks = crystal(orbitals)
    n, m = np.indices(blocks.shape[1:]).reshape(2, -1)
    with open(f"{prefix}tb_tb.dat", "w") as file:
        print(f"written\n3 0 0\n0 3 0\n0 0 3\n{orbitals}\n343", file=file)
        print(("    1" * 15 + "\n") * 22 + "    1" * 13, file=file)
        for zeros, own in (1, blocks), (5, 0 * blocks):
            for cell, block in zip(cells, own):
                rows = np.column_stack([m + 1, n + 1, block[m, n], *[0 * m] * zeros])
                print("\n", *cell, file=file)
                np.savetxt(file, rows, "%5d%5d" + "%16.8E" * (1 + zeros))

    def read(name):
        with open(name) as file:
            numbers = np.fromstring("".join(file.readlines()[29:]), sep=" ")
        return numbers[: 343 * (3 + 4 * orbitals**2)].reshape(343, -1)[:, 5::4]

    return "NumPy", f"{prefix}tb_tb.dat", read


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


def atoms_as(suffix, kind):
    def write(prefix, side):
        import ase.build
        import ase.io

        atoms = ase.build.bulk("Si", cubic=True).repeat(side)
        atoms.rattle(0.05)
        atoms.write(f"{prefix}si.{suffix}", format=kind)
        return "ASE", f"{prefix}si.{suffix}", lambda file: ase.io.read(file, format=kind)

    return write


def potential(prefix, side):
    rows = np.column_stack([*np.indices((side, side)).reshape(2, -1), RANDOM.random(side**2)])
    np.savetxt(f"{prefix}v.csv", rows, "%d,%d,%.12f", header="x,y,potential", comments="")

    def read(file):
        x, y, values = np.loadtxt(file, delimiter=",", skiprows=1).T
        np.zeros((side, side))[x.astype(int), y.astype(int)] = values

    return "NumPy", f"{prefix}v.csv", read


READERS = {
    "matrixMarket": matrix_market,
    "npz": npz,
    "elsi": elsi,
    "pexsiText": pexsi_text,
    "pexsiBinary": pexsi_binary,
    "npy": npy,
    "denseText": dense_text,
    "dftb": dftb,
    "dftbSparse": dftb_sparse,
    "wannier": wannier,
    "wannierTb": wannier_tb,
    "abacus": abacus,
    "abacusDense": abacus_dense,
    "bilayer": bilayer,
    "xyz": atoms_as("xyz", "extxyz"),
    "poscar": atoms_as("vasp", "vasp"),
    "gen": atoms_as("gen", "gen"),
    "potential": potential,
}
