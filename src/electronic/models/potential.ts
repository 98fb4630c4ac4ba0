import type { NdArray } from "ndarray";
import { InputError } from "../../linalg/errors.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { Hamiltonian } from "../hamiltonian.js";
import { plus } from "./sum.js";
import { cellOf } from "./positions.js";
import { checkSeed, uniformSequence } from "./random.js";

/**
 * An on-site potential. A function gets the site's Cartesian position; where none is known, its
 * cell; with no lattice either, its number as x. An array has one value per site or per cell, and
 * is flat or shaped like the lattice.
 */
export type Potential =
  ((x: number, y: number, z: number, orbital: number) => number) | NdArray | ArrayLike<number>;

/** What is added to the diagonal, in the Hamiltonian's unit. */
export interface PotentialOptions {
  readonly potential?: Potential;
  /** W: each site gains a number uniform on [0, W). */
  readonly disorder?: number;
  /** 1 unless told. A seed gives the same disorder on every machine and in every version. */
  readonly seed?: number;
}

type PotentialArray = Exclude<Potential, (...coordinates: number[]) => number>;

/** The system with H + V in place of H. The argument is left as it is. */
export function withPotential(hamiltonian: Hamiltonian, options: PotentialOptions): Hamiltonian {
  const values = siteEnergies(hamiltonian, options);
  if (!values) return hamiltonian;
  const { matrix, mass } = hamiltonian;
  // B⁻¹(M + BV) = B⁻¹M + V
  const sum = mass ? plus(matrix, timesDiagonal(mass, values)) : plus(matrix, diagonal(values));
  return { ...hamiltonian, matrix: sum };
}

/** V at each site, or undefined if the options ask for none. */
export function siteEnergies(
  system: Hamiltonian,
  options: PotentialOptions,
): Float64Array | undefined {
  const { potential, disorder = 0, seed } = options;
  if (!Number.isFinite(disorder) || disorder < 0) {
    throw new InputError(`the disorder must be a finite number from 0 up, got ${disorder}`);
  }
  if (seed !== undefined) checkSeed(seed);
  if (potential === undefined && disorder === 0) return undefined;

  const values = new Float64Array(system.matrix.size);
  if (potential !== undefined) {
    const valueAt =
      typeof potential === "function"
        ? fromFunction(potential, system)
        : fromArray(potential, system);
    for (let site = 0; site < values.length; site++) {
      const value = valueAt(site);
      if (!Number.isFinite(value)) {
        throw new InputError(`the potential must be finite and real, got ${value} at site ${site}`);
      }
      values[site] = value;
    }
  }
  if (disorder > 0) {
    // A vacancy draws its number too, so removing a site leaves the others' energies alone.
    const slots = system.geometry?.lattice?.slots;
    const uniform = uniformSequence(seed);
    for (let site = 0, slot = 0; site < values.length; slot++) {
      const draw = uniform();
      if (!slots || slots[site] === slot) values[site++] += disorder * draw;
    }
  }
  return values;
}

function fromFunction(
  potential: Exclude<Potential, PotentialArray>,
  { matrix, geometry }: Hamiltonian,
): (site: number) => number {
  const { size = [matrix.size], orbitals = 1, slots } = geometry?.lattice ?? {};
  const positions = geometry?.positions;
  return (site) => {
    const slot = slots ? slots[site] : site;
    const at = positions ?? cellOf(slot, size, orbitals);
    const first = positions ? 3 * site : 0;
    return potential(at[first], at[first + 1], at[first + 2], slot % orbitals);
  };
}

function fromArray(array: PotentialArray, system: Hamiltonian): (site: number) => number {
  const sites = system.matrix.size;
  const { size = [sites], orbitals = 1, slots } = system.geometry?.lattice ?? {};
  const { shape, at } = rowMajorView(array);
  const squeezed = (lengths: readonly number[]): string => lengths.filter((n) => n !== 1).join();
  const fits = (wanted: readonly number[]): boolean =>
    [wanted, [wanted.reduce((a, b) => a * b)]].some((form) => squeezed(form) === squeezed(shape));
  const slotOf = (site: number): number => (slots ? slots[site] : site);

  if (fits([sites])) return at;
  if (fits([...size, orbitals])) return (site) => at(slotOf(site));
  if (fits(size)) return (site) => at(Math.floor(slotOf(site) / orbitals));
  const lattice = (orbitals > 1 ? [...size, orbitals] : size).join(" × ");
  const expected = lattice === `${sites}` ? "" : ` or the shape ${lattice}`;
  throw new InputError(
    `the potential must have ${sites} values${expected}, got ${shape.join(" × ")}`,
  );
}

/** An array's shape, and its values by their place in row-major order. */
function rowMajorView(array: PotentialArray): { shape: number[]; at: (k: number) => number } {
  if (typeof array === "object" && array !== null) {
    if ("shape" in array) {
      const { shape } = array;
      const index = [...shape];
      const at = (k: number): number => {
        for (let axis = shape.length - 1; axis >= 0; k = Math.floor(k / shape[axis--])) {
          index[axis] = k % shape[axis];
        }
        return array.get(...index);
      };
      return { shape, at };
    }
    if ("length" in array) return { shape: [array.length], at: (k) => array[k] };
  }
  throw new InputError(`a potential is a function, an ndarray or a list of numbers, got ${array}`);
}

function diagonal(values: Float64Array): SparseMatrix {
  const rowStart = new Int32Array(values.length + 1);
  for (let row = 1; row < rowStart.length; row++) rowStart[row] = row;
  return { size: values.length, rowStart, columns: rowStart.subarray(0, -1), re: values };
}

/** A · diag(values). */
function timesDiagonal(matrix: SparseMatrix, values: Float64Array): SparseMatrix {
  const scale = (value: number, entry: number): number => value * values[matrix.columns[entry]];
  return { ...matrix, re: matrix.re.map(scale), im: matrix.im?.map(scale) };
}
