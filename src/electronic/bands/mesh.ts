/** A sample as the cell of a crystal, with the k-points that stand for a supercell of it. */
import { secondsOf } from "../../linalg/cost/rates.js";
import { solverCost, type PeriodicCell } from "../../linalg/dense/bloch-solver.js";
import { zoneCost, type ZoneResult, type ZoneSum, type ZoneTask } from "../../linalg/dense/zone.js";
import { requireHermitian } from "../../linalg/sparse/hermitian.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { roomLeft } from "../../support/platform/room.js";
import { plus } from "../models/sum.js";
import type { Calculation } from "../run/calculation.js";
import type { Context } from "../run/context.js";
import type { Engine } from "../run/engine.js";
import { runInOrder } from "../run/in-order.js";
import { joinedCouplings, type Couplings } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import {
  blochSum,
  hasMesh,
  meshOf,
  waveAt,
  type Mesh,
  type MeshOptions,
} from "../system/k-mesh.js";
import { slotsIn, termsAmong } from "./cell.js";
import { judgeDefects } from "./defects.js";
import { runsOf } from "./runs.js";
import { surveyOf } from "./survey.js";

/** Up to so many orbitals, no other method is weighed against a diagonalisation. */
const SMALL_CELL = 256;
const NAMES = ["the Hamiltonian", "the overlap"];

export interface MeshedCell {
  readonly mesh: Mesh;
  readonly cell: PeriodicCell;
}

/** What a calculation on a mesh depends on beside its matrices and its crystal. */
export const cellDependence: NonNullable<Calculation<MeshOptions>["alsoDependsOn"]> = (
  { overlapPotential, listedPoints },
  options,
) => (hasMesh(options) ? { overlapPotential } : { listedPoints });

/** Undefined where no mesh is asked for. With `mayHalve`, k stands for −k too if the terms are real. */
export function meshedCellOf(
  system: Hamiltonian,
  options: MeshOptions,
  mayHalve = true,
): MeshedCell | undefined {
  if (!hasMesh(options)) {
    if (options.kShift) throw new InputError("a shift of the k mesh needs a mesh (--k-mesh)");
    return undefined;
  }
  if (system.listedPoints)
    throw new InputError("the system lists its own k-points, and so takes no k mesh");
  if (!system.crystal) {
    throw new InputError(
      "a k mesh needs a crystal, such as a model, a structure or a Wannier90 file; this is one finished matrix",
    );
  }
  if (system.mass)
    throw new InputError("a k mesh does not take the compact stencil: choose another (--stencil)");
  const survey = surveyOf(system);
  const { supercell } = survey;
  const { hamiltonian: h, overlap: s } = termsAmong(survey, supercell, slotsIn(survey, supercell));
  const isReal = mayHalve && [h, s].every((terms) => !terms || hasRealValues(terms));
  return {
    cell: { size: system.matrix.size, h, s },
    mesh: meshOf(options, supercell.periodic, isReal),
  };
}

function hasRealValues({ values }: Couplings): boolean {
  for (let v = 1; v < values.length; v += 2) if (values[v] !== 0) return false;
  return true;
}

/** The cell with S_ij (V_i + V_j)/2 added to H. */
export function inPotential({ size, h, s }: PeriodicCell, potential: Float64Array): PeriodicCell {
  const own = s?.places ?? new Int32Array(5 * size).map((_, p) => (p % 5 < 3 ? 0 : p / 5));
  const added = new Float64Array(2 * (own.length / 5));
  for (let p = 0, v = 0; v < added.length; p += 5, v += 2) {
    const mean = (potential[own[p + 3]] + potential[own[p + 4]]) / 2;
    added[v] = s ? mean * s.values[v] : mean;
    added[v + 1] = s ? mean * s.values[v + 1] : 0;
  }
  return { size, s, h: joinedCouplings(h, { places: own, values: added }) };
}

/** The sum of each row's couplings, of which H(k) at one k may show none. */
export function couplingsOf({ size, h: { places, values } }: PeriodicCell): Float64Array {
  const sums = new Float64Array(size);
  for (let p = 0, v = 0; v < values.length; p += 5, v += 2) {
    const joins = places[p] || places[p + 1] || places[p + 2] || places[p + 3] !== places[p + 4];
    if (joins) sums[places[p + 3]] += Math.abs(values[v]) + Math.abs(values[v + 1]);
  }
  return sums;
}

/** Whether to diagonalise, where another method takes `rivalSeconds` for each k. */
export function suitsDense(cell: PeriodicCell, rivalSeconds: () => number): boolean {
  const work = solverCost(cell, 1, true);
  return (
    cell.size <= SMALL_CELL || (2 * work.bytes < roomLeft(0) && secondsOf(work) < rivalSeconds())
  );
}

/** The system at a point of the mesh, on the pattern that it has at Γ. */
export function systemsOn(
  { hamiltonian: { matrix, overlap, geometry, unit, spin }, controls }: Context,
  { mesh, cell: { h, s } }: MeshedCell,
): (point: number) => Hamiltonian {
  const sumOf = (
    pattern: SparseMatrix,
    terms: Couplings,
    name: string,
  ): ReturnType<typeof blochSum> => {
    let isSaid = false;
    const sayOnce = (message: string): void => {
      if (!isSaid) controls.onWarning(message);
      isSaid = true;
    };
    return blochSum(pattern, terms, (sum) => requireHermitian(sum, name, sayOnce));
  };
  const hAt = sumOf(overlap ? plus(matrix, overlap) : matrix, h, NAMES[0]);
  const sAt = overlap && s && sumOf(overlap, s, NAMES[1]);
  return (point) => {
    const k = waveAt(mesh, point);
    return { matrix: hAt(k), overlap: sAt?.(k), geometry, unit, spin };
  };
}

/** Diagonalises the cell at every point. `sumOf` and `consume` are told of a run of points. */
export async function sumOverMesh(
  { engines, controls }: Context,
  { mesh, cell }: MeshedCell,
  { stage, keeps, places }: { stage: string; keeps: number; places?: Int32Array },
  sumOf: (first: number, end: number) => ZoneSum,
  consume: (result: ZoneResult, first: number) => void,
): Promise<Engine> {
  const engine = engines.alone({ cell, places });
  const { tasks, each } = runsOf(
    cell,
    mesh.waves,
    (waves, first, end): ZoneTask => ({ kind: "zone", waves, sum: sumOf(first, end) }),
    (task) => zoneCost(task, engine.pencil),
  );
  const worst = NAMES.map(() => ({ defect: 0, point: 0 }));
  await runInOrder({ ...engine, ...controls, keeps }, stage, tasks, (result, k) => {
    result.defects.forEach(([defect, point], m) => {
      if (defect > worst[m].defect) worst[m] = { defect, point: k * each + point };
    });
    consume(result, k * each);
  });
  [cell.h, cell.s].forEach((terms, m) => {
    const { defect, point } = worst[m];
    const at = Float64Array.from(waveAt(mesh, point));
    if (terms && defect > 0)
      judgeDefects(NAMES[m], terms, Float64Array.of(defect), at, controls.onWarning);
  });
  return engine;
}
