import type { Values } from "../../../linalg/complex.js";
import { InputError } from "../../../support/errors.js";

/** Electrons on each site. A term must not change these arrays. */
export interface SpinDensity {
  readonly up: Float64Array;
  readonly down: Float64Array;
  readonly total: Float64Array;
}

export const MATRIX_VARIABLES = ["moments", "bondDensity", "pairs", "bondPairs"] as const;

/** A part of the density matrix, beyond the density, on which a term can depend. */
export type MatrixVariable = "moments" | "bondDensity" | "pairs" | "bondPairs";

/** The density, with the variables that a term declares. It must read no others. */
export interface MatrixDensity extends SpinDensity {
  /** ⟨σx⟩, ⟨σy⟩ and ⟨σz⟩ of each site in turn. */
  readonly moments: Float64Array;
  /** Five numbers for each bond: its sites i and j, and on a k mesh the cell of j. */
  readonly bonds: Int32Array;
  /** P_iσ,jσ′ of each bond in turn, as ↑↑, ↑↓, ↓↑ and ↓↓. */
  readonly bondDensity: Required<Values>;
  /** F_i = ⟨c_i↓ c_i↑⟩. */
  readonly pairs: Required<Values>;
  /** (⟨c_j↓ c_i↑⟩ + ⟨c_i↓ c_j↑⟩)/2 of each bond. */
  readonly bondPairs: Required<Values>;
}

/** A term's energy, and its derivatives. */
export interface ScfTermValue {
  readonly energy: number;
  /** By each site's density: one for both spins, or one each. A term with `variables` may have none. */
  readonly potential?:
    ArrayLike<number> | { readonly up: ArrayLike<number>; readonly down: ArrayLike<number> };
  /** By each of its `variables`. For a complex z it is ∂E/∂Re z + i ∂E/∂Im z. */
  readonly slopes?: {
    readonly [Name in MatrixVariable]?:
      ArrayLike<number> | { readonly re: ArrayLike<number>; readonly im?: ArrayLike<number> };
  };
}

/** One part of the energy, as a function of the density. */
export interface ScfTerm {
  /** Its key among the result's `energies`. */
  readonly name: string;
  /** What it depends on beside the density. */
  readonly variables?: readonly MatrixVariable[];
  evaluate(density: MatrixDensity): ScfTermValue;
  /**
   * For a repulsion of long range: the change of the potential for a change of the total density,
   * linear, symmetric and positive. It only speeds the mixing, and may be rough.
   */
  response?(change: Float64Array): Float64Array;
}

/** What an energy can depend on. Its slope by a variable is the change of H that goes with that. */
export type Variable = "charge" | "spin";

/** A term, with what the loop must know of it. */
export interface Term extends Pick<ScfTerm, "name" | "response"> {
  evaluate(density: SpinDensity): ScfTermValue;
  /** Those that it is known to depend on. */
  readonly variables: readonly Variable[];
  /** Those in which it can order a uniform state, so that a solution must be tested against them. */
  readonly orders: readonly Variable[];
  /** Then it gives the free energy no second minimum. */
  readonly isConvex?: true;
}

/** A caller's term may order anything. Only its potential shows whether it tells the spins apart. */
export function ownTerm(term: ScfTerm): Term {
  return {
    name: term.name,
    variables: ["charge"],
    orders: ["charge", "spin"],
    evaluate: (density) => {
      const value = term.evaluate(density as MatrixDensity);
      if (value?.slopes) {
        throw new InputError(`the term "${term.name}" gave slopes, but declares no variables`);
      }
      return value;
    },
    response: term.response?.bind(term),
  };
}

export const anyOf = (
  terms: readonly Term[],
  trait: "variables" | "orders",
  variable: Variable,
): boolean => terms.some((term) => term[trait].includes(variable));

/** The terms together. */
export interface Field {
  readonly up: Float64Array;
  readonly down: Float64Array;
  readonly energies: Record<string, number>;
  /** Whether some term gave a potential for each spin. */
  readonly isBySpin: boolean;
}

interface OnDensity {
  readonly name: string;
  evaluate(density: SpinDensity): ScfTermValue;
}

export function fieldOf(terms: readonly OnDensity[], density: SpinDensity): Field {
  const sites = density.total.length;
  const [up, down] = [new Float64Array(sites), new Float64Array(sites)];
  const energies: Record<string, number> = {};
  let isBySpin = false;
  for (const term of terms) {
    const { energy, potential } = term.evaluate(density) ?? {};
    if (!Number.isFinite(energy)) {
      throw new InputError(`the term "${term.name}" must give a finite energy, got ${energy}`);
    }
    energies[term.name] = energy;
    const isPair = typeof potential === "object" && potential !== null && "up" in potential;
    isBySpin ||= isPair;
    add(up, isPair ? potential.up : potential, term);
    add(down, isPair ? potential.down : potential, term);
  }
  return { up, down, energies, isBySpin };
}

function add(sum: Float64Array, values: ArrayLike<number> | undefined, { name }: OnDensity): void {
  if (values?.length !== sum.length) {
    throw new InputError(
      `the term "${name}" must give a potential of ${sum.length} values, got ${values?.length}`,
    );
  }
  for (let site = 0; site < sum.length; site++) {
    if (!Number.isFinite(values[site])) {
      throw new InputError(`the term "${name}" gave the potential ${values[site]} at site ${site}`);
    }
    sum[site] += values[site];
  }
}
