import type { MatrixVariable } from "../terms/term.js";

export type Part = "charge" | MatrixVariable;

/** Where each kind of variable lies in the flat vector. Complex ones list all real parts first. */
export interface Variables {
  readonly orbitals: number;
  /** Five numbers for each bond; none unless a variable lives on them. */
  readonly bonds: Int32Array;
  readonly parts: ReadonlyMap<Part, readonly [number, number]>;
  readonly length: number;
}

export const isComplex = (part: Part): boolean => part !== "charge" && part !== "moments";

export function variablesOf(kinds: Iterable<Part>, orbitals: number, bonds: Int32Array): Variables {
  const count = bonds.length / 5;
  const lengths = {
    charge: orbitals,
    moments: 3 * orbitals,
    bondDensity: 8 * count,
    pairs: 2 * orbitals,
    bondPairs: 2 * count,
  };
  const parts = new Map<Part, [number, number]>();
  let length = 0;
  for (const part of new Set<Part>(["charge", ...kinds])) {
    parts.set(part, [length, (length += lengths[part])]);
  }
  return { orbitals, bonds, parts, length };
}

/** A view, which is empty where there is no such variable. */
export function partOf({ parts }: Variables, x: Float64Array, part: Part): Float64Array {
  return x.subarray(...(parts.get(part) ?? [0, 0]));
}

export function halvesOf(values: Float64Array): { re: Float64Array; im: Float64Array } {
  return { re: values.subarray(0, values.length / 2), im: values.subarray(values.length / 2) };
}

export const hasPairs = ({ parts }: Variables): boolean =>
  parts.has("pairs") || parts.has("bondPairs");

/** The part of a change that turns each moment of x, and the phase of each pair on a site. */
export function turningPart(
  variables: Variables,
  change: Float64Array,
  x: Float64Array,
): Float64Array {
  const turned = new Float64Array(change.length);
  const { orbitals } = variables;
  const layouts = [
    ["moments", 3, 3, 1],
    ["pairs", 2, 1, orbitals],
  ] as const;
  for (const [part, count, stride, apart] of layouts) {
    const [from, order, to] = [change, x, turned].map((all) => partOf(variables, all, part));
    for (let i = 0; i < order.length / count; i++) {
      let [along, square] = [0, 0];
      for (let k = 0, at = i * stride; k < count; k++, at += apart) {
        along += from[at] * order[at];
        square += order[at] ** 2;
      }
      for (let k = 0, at = i * stride; square > 0 && k < count; k++, at += apart) {
        to[at] = from[at] - (along / square) * order[at];
      }
    }
  }
  return turned;
}
