/** Tasks on the lowest bands of a periodic pencil. Wave vectors are in turns for each cell. */
import type { Load } from "../cost/rates.js";
import { solverCost } from "../dense/bloch-solver.js";
import type { PeriodicPencil } from "../dense/bloch.js";

export interface BandsPencil extends PeriodicPencil {
  readonly lowest: {
    readonly bands: number;
    /** Each row's place along the three lattice vectors. */
    readonly places: Float64Array;
    /** A gap above the bands is closed if it is no wider than this. */
    readonly closed: number;
  };
}

/** A local minimum of the gap. */
export interface Valley {
  readonly k: readonly number[];
  readonly gap: number;
  /** The gap is less than twice that within this distance along each axis. */
  readonly width: number;
}

/** The k = origin + x·e_a + y·e_b for `axes` a and b, with a mesh, and the gap's valleys there. */
export interface Plane {
  readonly origin: readonly number[];
  readonly axes: readonly number[];
  readonly sides: readonly number[];
  readonly valleys: readonly Valley[];
}

/** Descends the gap from `start`, along the axes whose first steps are not 0. */
export interface ValleyTask {
  readonly kind: "valley";
  readonly start: readonly number[];
  readonly steps: readonly number[];
}

/** The Berry flux through each plaquette in some rows of a plane's mesh, which run along y. */
export interface FluxTask {
  readonly kind: "flux";
  readonly plane: Plane;
  readonly from: number;
  readonly to: number;
}

/** The Wilson loops along x, at these y. */
export interface LoopTask {
  readonly kind: "loop";
  readonly plane: Plane;
  readonly at: readonly number[];
}

export interface BerryResult {
  /** Fluxes shaped [rows, y]; or for each loop its phases over −2π, ascending from 0 to below 1. */
  readonly values: Float64Array;
}

const POINTS_IN_A_DESCENT = 100;

export function berryCost(
  task: ValleyTask | FluxTask | LoopTask,
  { cell, lowest: { bands } }: BandsPencil,
): Load {
  if (task.kind === "valley") return solverCost(cell, POINTS_IN_A_DESCENT, false);
  const [across, along] = task.plane.sides;
  const points = task.kind === "flux" ? (task.to - task.from) * along : task.at.length * across;
  const { flops, steps, bytes } = solverCost(cell, points, true);
  const frames = 100 + (task.kind === "flux" ? 2 * along : across);
  return {
    flops: flops * (cell.s ? 3 : 1.5),
    steps: steps + points * 3e4,
    bytes: 2 * bytes + 16 * frames * cell.size * bands,
  };
}
