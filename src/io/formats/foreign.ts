import { InputError } from "../../support/errors.js";
import { hasSignature, head, type Source } from "../bytes/source.js";

/** A format that is not read, and the way from it to one that is. */
interface Foreign {
  readonly what: string;
  readonly way: (file: string) => string;
  /** Of the file's name, without its folder. */
  readonly name?: RegExp;
  /** Of its first lines. */
  readonly mark?: RegExp;
}

const ase =
  (format: string) =>
  (file: string): string =>
    `convert it with ASE: ase convert -i ${format} ${file} atoms.xyz`;
const sislMatrix = (file: string): string =>
  `read it in Python with sisl.get_sile("${file}").read_hamiltonian(), which resolvent takes`;

// prettier-ignore
const FOREIGN: readonly Foreign[] = [
  { what: "a CIF file", name: /\.m?cif$/i, mark: /^\s*_(cell[_.]length_a|atom_site[_.])/im, way: ase("cif") },
  { what: "a PDB file", name: /\.(pdb|ent)$/i, mark: /^(ATOM {2}|HETATM)[ \d]{5} /m, way: ase("proteindatabank") },
  { what: "a LAMMPS dump", name: /\.(lammpstrj|dump)$/i, mark: /^ITEM: TIMESTEP/m, way: ase("lammps-dump-text") },
  { what: "a LAMMPS data file", name: /\.lmp$/i, mark: /^[^#\n]*\sxlo\s+xhi\b/m, way: ase("lammps-data") },
  { what: "an FHI-aims geometry", name: /^geometry\.in/i, mark: /^[ \t]*(lattice_vector|atom_frac|atom)([ \t]+[-+\d.e]+){3}/m, way: ase("aims") },
  { what: "Quantum ESPRESSO's output", name: /\.pwo$/i, mark: /^\s*Program PWSCF/m, way: ase("espresso-out") },
  { what: "a Quantum ESPRESSO input", name: /\.pwi$/i, mark: /^\s*&(control|system)\b/im, way: ase("espresso-in") },
  { what: "an ABACUS STRU file", name: /^STRU\b|\.stru$/i, mark: /^\s*(LATTICE_CONSTANT|NUMERICAL_ORBITAL)\b/m,
    way: (file) => `convert it with dpdata ${file} -i abacus/stru -o vasp/poscar -O POSCAR, or with ase convert if your ASE reads ABACUS` },
  { what: "ABACUS's binary output", name: /^[hs][kr]\w*_nao\.dat$/i, way: () => "have ABACUS write text (out_hsr 1)" },
  { what: "a SIESTA Hamiltonian", name: /\.(HSX|TSHS)$/i, way: sislMatrix },
  { what: "a SIESTA input", name: /\.fdf$/i, mark: /^\s*%block\s+(ChemicalSpecies|AtomicCoordinates)/im,
    way: (file) => `${sislMatrix(file)}; for its atoms, run sisl's sgeom ${file} POSCAR` },
  { what: "a SIESTA geometry", name: /\.XV$/i, way: ase("siesta-xv") },
  { what: "a CASTEP cell", name: /\.cell$/i, mark: /^\s*%block\s+(lattice_|positions_)/im, way: ase("castep-cell") },
  { what: "a GROMACS structure", name: /\.gro$/i, way: ase("gromacs") },
  { what: "an XSF file", name: /\.a?xsf$/i, mark: /^\s*PRIMCOORD\b/m, way: ase("xsf") },
  { what: "a cube file", name: /\.cube$/i, way: ase("cube") },
  { what: "a MOL or SDF file", name: /\.(mol|sdf)$/i, mark: /^[ \d]{6}.* V2000\s*$/m, way: ase("mol") },
  { what: "a Gaussian input", name: /\.(gjf|com)$/i, way: ase("gaussian-in") },
  { what: "a Turbomole geometry", mark: /^\$coord\b/m, way: ase("turbomole") },
  { what: "VASP's OUTCAR", name: /^OUTCAR/i, way: ase("vasp-out") },
  { what: "VASP's vasprun.xml", name: /^vasprun.*\.xml$/i, way: ase("vasp-xml") },
  { what: "an ASE trajectory", name: /\.traj$/i, mark: /^- of UlmASE/, way: ase("traj") },
  { what: "a Wannier90 input", name: /\.win$/i, way: () => "give the _hr.dat or _tb.dat of its run (write_hr = true)" },
];

/** Files that people bring by mistake, by their first bytes. */
const SIGNATURES = {
  BZh: "a bzip2 file; unpack it first",
  "\xfd7zXZ": "an xz file; unpack it first",
  "\x28\xb5\x2f\xfd": "a Zstandard file; unpack it first",
  "\x1f\x8b": "gzipped twice; unpack it first",
  "\x89HDF": "an HDF5 file; save the matrix with scipy.sparse.save_npz",
  "MATLAB ": "a MATLAB file; save the matrix as Matrix Market",
  "version https://git-lfs": "a Git LFS pointer; fetch the file that it stands for",
};

/** For a source of none of our formats: refuses it by the name of its own, if that is known. */
export function refuseForeign(source: Source): void {
  const start = head(source, 2 ** 14);
  const signed = Object.entries(SIGNATURES).find(([signature]) => hasSignature(start, signature));
  if (signed) throw new InputError(`${source.name} is ${signed[1]}`);
  const text = new TextDecoder().decode(start);
  const bare = source.name.replace(/^.*[/\\]|\.gz$/gi, "");
  const foreign =
    FOREIGN.find(({ mark }) => mark?.test(text)) ?? FOREIGN.find(({ name }) => name?.test(bare));
  if (!foreign) return;
  throw new InputError(
    `${source.name} is ${foreign.what}, which is not read directly; ${foreign.way(source.name)}`,
  );
}

/** What `read` gives. If it refuses a file of another program, the refusal says whose. */
export function unlessForeign<T>(source: Source, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) refuseForeign(source);
    throw error;
  }
}
