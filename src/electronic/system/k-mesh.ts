import type { Values } from "../../linalg/complex.js";
import { hermitianPart } from "../../linalg/sparse/hermitian.js";
import { findEntry, type SparseMatrix, type SparsePattern } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import type { Couplings } from "./crystal.js";

export const K_MESH_OPTIONS = {
  kMesh: {
    kind: "size",
    group: "k mesh",
    help: "Sum over this Γ-centred mesh of k-points, as in 12x12x1. Results are for one cell",
  },
  kShift: { kind: "switch", group: "k mesh", help: "Move the mesh by half a step" },
} as const;

/** k is in turns for each cell. Its weight is the number of the mesh's points that it stands for. */
export interface KPoint {
  readonly k: readonly number[];
  readonly weight: number;
}

const MOST_POINTS = 1e8;

/** With `isReal` terms, the levels at −k are those at k and the states their conjugates, so one stands for both. */
export function meshPoints(
  { kMesh, kShift }: { readonly kMesh?: readonly number[] | string; readonly kShift?: boolean },
  periodic: readonly boolean[],
  isReal: boolean,
): KPoint[] {
  if (kMesh === undefined && kShift)
    throw new InputError("a shift of the k mesh needs a mesh (--k-mesh)");
  const given =
    typeof kMesh === "string" ? kMesh.split(/[x×]/i).map(Number) : Array.from(kMesh ?? [1]);
  if (given.length < 1 || given.length > 3 || !given.every((n) => Number.isInteger(n) && n >= 1))
    throw new InputError(
      `a k mesh is one to three whole numbers from 1 up, got ${JSON.stringify(kMesh)}`,
    );
  const sides = [0, 1, 2].map((axis) => given[axis] ?? 1);
  const open = sides.findIndex((side, axis) => side > 1 && !periodic[axis]);
  if (open >= 0)
    throw new InputError(
      `the k mesh has ${sides[open]} points along axis ${open + 1}, which is not periodic`,
    );
  const lacking = periodic.findIndex((repeats, axis) => repeats && axis >= given.length);
  if (kMesh !== undefined && lacking >= 0)
    throw new InputError(
      `the k mesh needs a number for axis ${lacking + 1} too, which is periodic`,
    );
  const count = sides[0] * sides[1] * sides[2];
  if (count > MOST_POINTS)
    throw new InputError(`a k mesh of ${count} points is past the limit of ${MOST_POINTS}`);

  const shifts = sides.map((_, axis) => Number(Boolean(kShift && periodic[axis])));
  const points: KPoint[] = [];
  for (let index = 0; index < count; index++) {
    const steps = [
      Math.floor(index / sides[2] / sides[1]),
      Math.floor(index / sides[2]) % sides[1],
      index % sides[2],
    ];
    const opposite = steps.reduce(
      (sum, n, a) => sum * sides[a] + ((2 * sides[a] - n - shifts[a]) % sides[a]),
      0,
    );
    if (isReal && opposite < index) continue;
    const k = steps.map((n, a) => (n + shifts[a] / 2) / sides[a]);
    points.push({ k, weight: isReal && opposite > index ? 2 : 1 });
  }
  return points;
}

/** M(k) = Σ_R M(R) exp(2πi k·R) as a function of k, on a pattern that holds every term. */
export function blochSum(
  pattern: SparsePattern,
  { places, values }: Couplings,
): (k: readonly number[]) => SparseMatrix {
  const entries = new Int32Array(values.length / 2).map((_, t) =>
    findEntry(pattern, places[5 * t + 3], places[5 * t + 4]),
  );
  const { size, rowStart, columns } = pattern;
  return (k) => {
    const { re, im }: Required<Values> = {
      re: new Float64Array(columns.length),
      im: new Float64Array(columns.length),
    };
    let [turns, cos, sin] = [0, 1, 0];
    entries.forEach((entry, t) => {
      const phase = k[0] * places[5 * t] + k[1] * places[5 * t + 1] + k[2] * places[5 * t + 2];
      if (phase !== turns) {
        turns = phase;
        cos = Math.cos(2 * Math.PI * turns);
        sin = Number.isInteger(2 * turns) ? 0 : Math.sin(2 * Math.PI * turns);
      }
      re[entry] += values[2 * t] * cos - values[2 * t + 1] * sin;
      im[entry] += values[2 * t] * sin + values[2 * t + 1] * cos;
    });
    return hermitianPart({ size, rowStart, columns, re, im });
  };
}
