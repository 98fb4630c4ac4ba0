import { InputError } from "../../../support/errors.js";
import type { EnergyUnit } from "../../../support/units/energy.js";
import { compileExpression, EVEN } from "../compile.js";
import type { Neighbour } from "./neighbours.js";

/** The matrix element between two atoms at the distance r and the separation (dx, dy, dz). */
export type HoppingFunction = (r: number, dx: number, dy: number, dz: number) => number;

/**
 * Fills `block`, row by row, with ⟨an orbital of `atom`|X|an orbital of the neighbour⟩, and tells
 * whether the two are coupled.
 */
export type BlockRule = (atom: number, neighbour: Neighbour, block: Float64Array) => boolean;

/** How atoms become orbitals and matrix elements. */
export interface BondRule {
  readonly unit: EnergyUnit;
  /** Ascending. No bond is as long as the last. */
  readonly cutoffs: readonly number[];
  /** Set where bonds fade to nothing at their cutoffs, so that no atom is too near to one, or too far from all. */
  readonly isSmooth?: boolean;
  orbitalsOf(species: string): readonly { readonly name?: string; readonly energy: number }[];
  /** Added to the on-site energies of each atom. */
  readonly shifts?: Float64Array;
  readonly hamiltonian: BlockRule;
  /** Set where a bond is the same from both its ends, to the last bit. */
  readonly isExact?: boolean;
  readonly overlap?: BlockRule;
}

/** A shell that lies at a cutoff, but for rounding, stays out as a whole. */
export const isWithin = (r: number, cutoff: number): boolean => r < cutoff * (1 - 1e-10);

const ONE_ORBITAL = [{ energy: 0 }];

/** One orbital on each atom, and a hopping that depends on the separation alone. */
export async function hoppingRule(
  given: HoppingFunction | string | number,
  cutoff: number | undefined,
  unit: EnergyUnit,
): Promise<BondRule> {
  if (typeof cutoff !== "number" || !(cutoff > 0 && cutoff < Infinity)) {
    throw new InputError(`a hopping needs a cutoff (--cutoff) above 0, in ångström, got ${cutoff}`);
  }
  const hopping = await asFunction(given, unit);
  const isEven = typeof given === "number" || EVEN.has(hopping);
  const at = ({ r, dx, dy, dz }: Neighbour): string =>
    `r = ${short(r)}, (dx, dy, dz) = (${[dx, dy, dz].map(short).join(", ")})`;
  const hamiltonian: BlockRule = (atom, neighbour, block) => {
    const { r, dx, dy, dz } = neighbour;
    if (!isWithin(r, cutoff)) return false;
    // Both ends take the value from the same one, and that end checks the other's.
    const isFirst = (neighbour.atom - atom || dx || dy || dz) > 0;
    const value = isFirst ? hopping(r, dx, dy, dz) : hopping(r, 0 - dx, 0 - dy, 0 - dz);
    if (!Number.isFinite(value)) {
      throw new InputError(`the hopping must be finite and real, got ${value} at ${at(neighbour)}`);
    }
    const opposite = isFirst && !isEven ? hopping(r, 0 - dx, 0 - dy, 0 - dz) : value;
    if (!(Math.abs(value - opposite) <= 1e-9 * Math.abs(value) + 1e-12)) {
      throw new InputError(
        `the hopping must be even in the separation, or H is not Hermitian: it is ${short(value)} ` +
          `at ${at(neighbour)}, and ${short(opposite)} the other way`,
      );
    }
    block[0] = value;
    return value !== 0;
  };
  return { unit, cutoffs: [cutoff], orbitalsOf: () => ONE_ORBITAL, hamiltonian, isExact: true };
}

async function asFunction(
  given: HoppingFunction | string | number,
  unit: EnergyUnit,
): Promise<HoppingFunction> {
  if (typeof given === "function") return given;
  if (typeof given === "number") return () => given;
  if (typeof given !== "string") {
    throw new InputError(`a hopping is a number, an expression or a function, got ${given}`);
  }
  return compileExpression(given, {
    noun: "the hopping",
    variables: ["r", "dx", "dy", "dz"],
    odd: ["dx", "dy", "dz"],
    unit,
  });
}

const short = (value: number): number => Number(value.toPrecision(6));
