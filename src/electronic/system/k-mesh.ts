import type { Values } from "../../linalg/complex.js";
import { findEntry, type SparseMatrix, type SparsePattern } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { requireMemory } from "../../support/platform/memory.js";
import type { Couplings } from "./crystal.js";

export const K_MESH_OPTIONS = {
  kMesh: {
    kind: "size",
    group: "k mesh",
    help: "Sum over this Γ-centred mesh of k-points, as in 12x12x1. Results are for one cell",
  },
  kShift: { kind: "switch", group: "k mesh", help: "Move the mesh by half a step" },
} as const;

export interface MeshOptions {
  readonly kMesh?: readonly number[] | string;
  readonly kShift?: boolean;
}

export interface Mesh {
  /** Three numbers for each k, in turns for each cell. */
  readonly waves: Float64Array;
  /** The number of the mesh's points that each stands for. */
  readonly weights: Float64Array;
  /** Their sum: the cells of the equal supercell. */
  readonly cells: number;
  /** Whether −k is left out. */
  readonly isReal: boolean;
}

export const hasMesh = ({ kMesh }: { readonly kMesh?: unknown }): boolean =>
  (kMesh ?? undefined) !== undefined;

export const waveAt = ({ waves }: Mesh, point: number): number[] => [
  ...waves.subarray(3 * point, 3 * point + 3),
];

const MOST_POINTS = 1e8;

/** The points along each of three axes. */
export function meshSides(kMesh: MeshOptions["kMesh"], periodic: readonly boolean[]): number[] {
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
  if (hasMesh({ kMesh }) && lacking >= 0)
    throw new InputError(
      `the k mesh needs a number for axis ${lacking + 1} too, which is periodic`,
    );
  const count = sides[0] * sides[1] * sides[2];
  if (count > MOST_POINTS)
    throw new InputError(`a k mesh of ${count} points is past the limit of ${MOST_POINTS}`);
  return sides;
}

/** With `isReal` terms, the levels at −k are those at k and the states their conjugates, so one stands for both. */
export function meshOf(
  { kMesh, kShift }: MeshOptions,
  periodic: readonly boolean[],
  isReal: boolean,
): Mesh {
  if (!hasMesh({ kMesh }) && kShift)
    throw new InputError("a shift of the k mesh needs a mesh (--k-mesh)");
  const sides = meshSides(kMesh, periodic);
  const count = sides[0] * sides[1] * sides[2];

  const shifts = sides.map((_, axis) => Number(Boolean(kShift && periodic[axis])));
  requireMemory(32 * count, `a k mesh of ${count} points`);
  const [waves, weights] = [new Float64Array(3 * count), new Float64Array(count)];
  let kept = 0;
  const [nx, ny, nz] = sides;
  const [alongX, alongY, alongZ] = sides.map((side, axis) =>
    new Int32Array(side).map((_, step) => (2 * side - step - shifts[axis]) % side),
  );
  for (let x = 0, index = 0; x < nx; x++) {
    for (let y = 0; y < ny; y++) {
      for (let z = 0; z < nz; z++, index++) {
        const opposite = isReal ? (alongX[x] * ny + alongY[y]) * nz + alongZ[z] : index;
        if (opposite < index) continue;
        waves[3 * kept] = (x + shifts[0] / 2) / nx;
        waves[3 * kept + 1] = (y + shifts[1] / 2) / ny;
        waves[3 * kept + 2] = (z + shifts[2] / 2) / nz;
        weights[kept++] = opposite > index ? 2 : 1;
      }
    }
  }
  return {
    waves: waves.subarray(0, 3 * kept),
    weights: weights.subarray(0, kept),
    cells: count,
    isReal,
  };
}

/** M(k) = Σ_R M(R) exp(2πi k·R) as a function of k, on a pattern that holds every term. */
export function blochSum(
  pattern: SparsePattern,
  { places, values }: Couplings,
  madeHermitian: (sum: SparseMatrix) => SparseMatrix,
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
    return madeHermitian({ size, rowStart, columns, re, ...(im.some(Boolean) && { im }) });
  };
}
