import type { Values } from "../../linalg/complex.js";
import { InputError } from "../../linalg/errors.js";
import type { Geometry } from "../../linalg/geometry.js";
import { toSparse, type MatrixLike } from "../../linalg/sparse/convert.js";
import { requireHermitian } from "../../linalg/sparse/hermitian.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { Hamiltonian } from "../hamiltonian.js";
import type { System, SystemOptions } from "../options.js";
import { checkUnit } from "../units.js";

/** A Hamiltonian whose matrices are compressed, finite, of one size and exactly Hermitian. */
export function checkSystem(
  system: System,
  options: SystemOptions,
  onWarning: (message: string) => void,
): Hamiltonian {
  const given = isHamiltonian(system) ? system : { matrix: toSparse(system) };
  const matrix = given === system ? toSparse(given.matrix) : given.matrix;
  if (options.overlap && given.overlap) {
    throw new InputError("the system has an overlap already, and the options give another");
  }
  if (options.unit && given.unit && options.unit !== given.unit) {
    throw new InputError(`the system is in ${given.unit}, but the options say ${options.unit}`);
  }
  const unit = options.unit ?? given.unit;
  checkGeometry(given.geometry ?? {}, matrix.size);
  const checked = { ...given, unit: unit === undefined ? unit : checkUnit(unit) };

  const companion = (input: MatrixLike, name: string): SparseMatrix => {
    const sparse = toSparse(input);
    if (sparse.size === matrix.size) return requireHermitian(sparse, name, onWarning);
    throw new InputError(`${name} has ${sparse.size} rows, but the Hamiltonian has ${matrix.size}`);
  };
  const overlap = options.overlap ?? given.overlap;
  if (given.mass) {
    if (overlap) throw new InputError("a system with a mass matrix cannot have an overlap too");
    const mass = companion(given.mass, "the mass matrix");
    requireHermitianProduct(matrix, mass);
    return { ...checked, matrix, mass };
  }
  return {
    ...checked,
    matrix: requireHermitian(matrix, "the Hamiltonian", onWarning),
    overlap: overlap && companion(overlap, "the overlap"),
  };
}

function isHamiltonian(system: System): system is Hamiltonian {
  return typeof system === "object" && system !== null && "matrix" in system;
}

function checkGeometry({ lattice, positions }: Geometry, sites: number): void {
  if (lattice) {
    const { size, orbitals, slots } = lattice;
    const held = slots?.length ?? size.reduce((product, side) => product * side, orbitals);
    if (held !== sites) {
      throw new InputError(`the lattice has ${held} sites, but the Hamiltonian has ${sites} rows`);
    }
  }
  if (positions && positions.length !== 3 * sites) {
    throw new InputError(`${sites} sites need ${3 * sites} coordinates, got ${positions.length}`);
  }
}

/** B⁻¹A is Hermitian if AB is. Comparing yᵀABx with its mirror image spares forming the product. */
function requireHermitianProduct(a: SparseMatrix, b: SparseMatrix): void {
  const scattered = (frequency: number): Values => ({
    re: new Float64Array(a.size).map((_, i) => Math.sin(frequency * (i + 1) ** 1.5)),
  });
  const [x, y] = [scattered(1), scattered(Math.SQRT2)];
  const [abx, aby] = [multiply(a, multiply(b, x)), multiply(a, multiply(b, y))];
  let [re, im, scale] = [0, 0, 0];
  for (let i = 0; i < a.size; i++) {
    re += y.re[i] * abx.re[i] - x.re[i] * aby.re[i];
    im += y.re[i] * abx.im[i] + x.re[i] * aby.im[i];
    scale = Math.max(scale, Math.abs(abx.re[i]), Math.abs(abx.im[i]), Math.abs(aby.re[i]));
  }
  if (Math.hypot(re, im) > 1e-11 * Math.sqrt(a.size) * scale) {
    throw new InputError("the Hamiltonian B⁻¹A, with B the mass matrix, is not Hermitian");
  }
}

function multiply(matrix: SparseMatrix, x: Values): Required<Values> {
  const { size, rowStart, columns } = matrix;
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const entryIm = matrix.im ? matrix.im[e] : 0;
      const xIm = x.im ? x.im[columns[e]] : 0;
      re[i] += matrix.re[e] * x.re[columns[e]] - entryIm * xIm;
      im[i] += matrix.re[e] * xIm + entryIm * x.re[columns[e]];
    }
  }
  return { re, im };
}
