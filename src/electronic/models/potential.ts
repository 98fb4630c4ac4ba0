import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError, reworded } from "../../support/errors.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { toHamiltonian } from "../system/forms.js";
import type { Hamiltonian, System } from "../system/hamiltonian.js";
import { spinRowsOf } from "../system/spin.js";
import { additionsOf } from "./additions.js";
import { addDisorder, checkDisorder, rangeOf } from "./disorder.js";
import { cellOf } from "./positions.js";
import { diagonal, onOverlap, POTENTIAL_PLACES, timesDiagonal } from "./potential-matrix.js";
import { checkSeed } from "./random.js";
import { POTENTIAL_NAMES, type Potential, type PotentialOptions } from "./spec.js";
import { plus } from "./sum.js";

type PotentialArray = Exclude<Potential, (...coordinates: number[]) => number>;

/** The system with H + V in place of H. The argument is left as it is. */
export function withPotential(system: System, given: PotentialOptions | Potential): Hamiltonian {
  if (typeof given !== "function" && (typeof given !== "object" || given === null)) {
    throw new InputError(`expected a potential or { potential, disorder, seed }, got ${given}`);
  }
  const isPotential = typeof given === "function" || "length" in given || "shape" in given;
  const options = isPotential ? { potential: given } : given;
  refuseUnknownOptions("withPotential", options, POTENTIAL_NAMES);
  return addPotential(toHamiltonian(system), options);
}

/** `withPotential`, for options whose names are checked. */
export function addPotential(hamiltonian: Hamiltonian, options: PotentialOptions): Hamiltonian {
  const { onSite, overlapTerm, additions } = potentialTerms(hamiltonian, options);
  if (!onSite && !overlapTerm) return hamiltonian;
  const { mass } = hamiltonian;
  let { matrix } = hamiltonian;
  // B⁻¹(M + BV) = B⁻¹M + V
  if (onSite) matrix = plus(matrix, mass ? timesDiagonal(mass, onSite) : diagonal(onSite));
  if (overlapTerm) matrix = plus(matrix, overlapTerm);
  return notingBasis({ ...hamiltonian, ...additions, matrix }, options);
}

/** What the options add to H: energies on its diagonal, and a matrix on the overlap's pattern. */
export function potentialTerms(
  system: Hamiltonian,
  options: PotentialOptions,
): { onSite?: Float64Array; overlapTerm?: SparseMatrix; additions: Partial<Hamiltonian> } {
  const { potential, potentialOn = system.potentialOn } = options;
  if (potentialOn !== undefined && !POTENTIAL_PLACES.includes(potentialOn)) {
    throw new InputError(`potentialOn must be "diagonal" or "overlap", got "${potentialOn}"`);
  }
  const { overlap } = system;
  const values = overlap && potentialOn !== "diagonal" && siteEnergies(system, { potential });
  const onSite = siteEnergies(system, values ? { ...options, potential: undefined } : options);
  const additions = additionsOf(system, options, values || undefined, siteEnergies);
  return { onSite, additions, ...(values && { overlapTerm: onOverlap(overlap, values) }) };
}

/** Marks a system whose potential would have gone on an overlap, had there been one. */
export function notingBasis(system: Hamiltonian, options: PotentialOptions): Hamiltonian {
  const { potential, potentialOn = system.potentialOn } = options;
  const isAssumed = potential !== undefined && !system.overlap && potentialOn !== "diagonal";
  return isAssumed ? { ...system, assumesOrthogonal: true } : system;
}

/** V at each site, or undefined if the options ask for none. */
export function siteEnergies(
  system: Hamiltonian,
  options: PotentialOptions,
): Float64Array | undefined {
  const { potential, disorder = 0, seed } = options;
  const range = rangeOf(checkDisorder(disorder, system.unit));
  const isRandom = range.some((end) => end !== 0);
  if (seed !== undefined) checkSeed(seed);
  if (potential === undefined && !isRandom) return undefined;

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
  if (isRandom) addDisorder(values, system, range, seed);
  return values;
}

/** Another quantity on the sites. In a refusal `name` replaces "the potential", with $1 for the article. */
export function valuesAs(name: string, system: Hamiltonian, potential: Potential): Float64Array {
  const reword = (reason: string): string => reason.replace(/^(the|a) potential/, name);
  return reworded(reword, () => siteEnergies(system, { potential }) as Float64Array);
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
  if (spinRowsOf(system) === "spinors") {
    if (fits([sites / 2])) return (site) => at(site >> 1);
    if (fits([...size, orbitals / 2])) return (site) => at(slotOf(site) >> 1);
  }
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
