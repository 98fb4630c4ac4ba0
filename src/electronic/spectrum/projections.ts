/** Spectra ⟨v|line(E − H)|v⟩ of given vectors, from their Chebyshev moments. */
import { MOST_ABREAST, scalingOf, widthFor, type Scaling } from "../../linalg/chebyshev/abreast.js";
import { momentsCost, type MomentsTask } from "../../linalg/chebyshev/moments.js";
import { momentsFor, nodesFor, Quadrature } from "../../linalg/chebyshev/quadrature.js";
import type { Sites, Start } from "../../linalg/chebyshev/starts.js";
import { secondsOf } from "../../linalg/cost/rates.js";
import { algebraOn } from "../../linalg/dense/algebra.js";
import { broaden, peakOf, type Line } from "../../linalg/dense/line-shape.js";
import { retireCore } from "../../linalg/kernels/backend.js";
import { InputError } from "../../support/errors.js";
import { host } from "../../support/platform/host.node.js";
import { requireHeap, requireMemory } from "../../support/platform/memory.js";
import type { Context } from "../run/context.js";
import type { Engine } from "../run/engine.js";
import { runInOrder } from "../run/in-order.js";
import type { Hamiltonian } from "../system/hamiltonian.js";

/** With no tolerance, the series is cut at this share of a line's peak. */
const FINEST = 1e-12;
const ROUNDING = 16 * Number.EPSILON;
const MOST_MOMENTS = 2 ** 21;
/** More than this on one thread is surely a slip, unless a work directory shares it out. */
const MOST_DAYS = 7;
/** The columns, and the weights, that meet their lines in one product. */
const [MOST_COLUMNS, MOST_WEIGHTS] = [256, 2 ** 22];
const BYTES_PER_START = 250;

/** Each column is a weighted sum over as many vectors as the others. */
export interface Projections extends Line {
  readonly energies: Float64Array;
  readonly columns: number;
  readonly perColumn: number;
  /** The most error for a vector of length 1. */
  readonly tol?: number;
  /** With no `tol`, that error as a share of the peak. */
  readonly share?: number;
}

export interface Vectors extends Sites {
  startOf(column: number, term: number): Start;
  weightOf?(term: number): number;
}

interface Plan extends Scaling {
  readonly length: number;
  /** The error that the cut and the rounding may leave, as a share of the peak. */
  readonly residual: number;
  readonly batch: number;
  readonly seconds: number;
  readonly bytes: number;
  readonly refusal?: string;
}

/** Why the recurrence does not apply to this system, if it does not. */
export function unfitForMoments({ overlap, mass }: Hamiltonian): string | undefined {
  if (overlap) return "needs an orthogonal basis, and this system has an overlap";
  return mass && "needs a sparse H, and the compact stencil's is dense";
}

export function planProjections({ matrix }: Hamiltonian, asked: Projections): Plan {
  const { broadening, energies, columns, perColumn, tol } = asked;
  const scaling = scalingOf(matrix, broadening);
  const reach = Math.abs(scaling.centre) + scaling.halfWidth;
  const rounding = (ROUNDING * reach) / broadening;
  const share = tol === undefined ? (asked.share ?? FINEST) : tol / peakOf(asked) - rounding;
  const length = momentsFor(asked, scaling, Math.max(share, Number.EPSILON));
  const [nodes, count] = [nodesFor(length), columns * perColumn];
  const batch = Math.max(1, Math.min(columns, MOST_COLUMNS, Math.floor(MOST_WEIGHTS / nodes)));
  const task = momentsCost({ starts: { length: count }, length }, { matrix });
  const lines = nodes * energies.length;
  const steps =
    Math.ceil(count / MOST_ABREAST) * task.steps +
    100 * nodes * columns +
    2 * lines * Math.ceil(columns / batch);
  const refusal =
    share <= 0
      ? `rounding alone may exceed this tolerance, at a broadening of ${broadening}: allow more`
      : length <= MOST_MOMENTS
        ? undefined
        : `a broadening of ${broadening} in a spectrum ${(2 * scaling.halfWidth).toPrecision(3)} wide ` +
          `takes ${length} Chebyshev moments, and the limit is ${MOST_MOMENTS}: broaden more`;
  return {
    ...{ ...scaling, length, batch, refusal, residual: Math.min(share, 0.1) + rounding },
    seconds: secondsOf({ steps, flops: 2 * lines * columns }),
    bytes: task.bytes + 8 * (columns * energies.length + nodes * (3 * batch + 32)),
  };
}

/** `values` has a row of columns for each energy. Lines have the area π. */
export async function project(
  { hamiltonian, engines, controls }: Context,
  asked: Projections,
  { startOf, weightOf, ...sites }: Vectors,
): Promise<{ values: Float64Array; engine: Engine; moments: number; residual: number }> {
  const { energies, columns, perColumn } = asked;
  const count = columns * perColumn;
  const { centre, halfWidth, length, batch, residual, refusal, bytes, seconds } = planProjections(
    hamiltonian,
    asked,
  );
  const { threads = host.cores, journal } = engines.options;
  const what = `the spectrum of ${count} vectors at ${energies.length} energies`;
  if (refusal) throw new InputError(refusal);
  requireMemory(bytes, what);
  requireHeap(BYTES_PER_START * count, what);
  if (!journal && seconds > MOST_DAYS * 86400) {
    throw new InputError(
      `${what} would take about ${Math.round(seconds / 86400)} days on one thread: ask for less, or ` +
        "share it out with --work-dir",
    );
  }

  // A vector's bits do not depend on its neighbours, so few vectors may spread over the threads.
  const width = journal || seconds < 1 ? MOST_ABREAST : widthFor(Math.ceil(count / threads));
  const tasks = Array.from({ length: Math.ceil(count / width) }, (_, k): MomentsTask => {
    const starts = Array.from({ length: Math.min(width, count - k * width) }, (_, j) =>
      startOf(Math.floor((k * width + j) / perColumn), (k * width + j) % perColumn),
    );
    return { kind: "moments", starts, length, centre, halfWidth };
  });
  const engine = engines.alone({ matrix: hamiltonian.matrix, ...sites });
  const { workspace } = algebraOn(engine.runner.backend);
  const quadrature = new Quadrature(length, { centre, halfWidth });
  const { levels } = quadrature;
  const values = new Float64Array(columns * energies.length);
  const [sum, shares] = [new Float64Array(length), new Float64Array(batch * levels.length)];
  const finish = (column: number): void => {
    const first = column - (column % batch);
    const rows = Math.min(batch, columns - first);
    quadrature.weigh(sum, shares.subarray(column - first), rows);
    sum.fill(0);
    if (column < first + rows - 1) return;
    // No spectrum is below 0, though a cut series may be.
    const keep = (point: number, sums: Float64Array): void => {
      for (let i = 0; i < rows; i++) values[point * columns + first + i] = Math.max(sums[i], 0);
    };
    Array.from(broaden(workspace, { levels, shares, rows }, asked, energies, keep));
  };
  const keeps = 8 * (values.length + 3 * shares.length);
  await runInOrder({ ...engine, ...controls, keeps }, "vectors", tasks, ({ moments }, k) => {
    for (let at = 0, vector = k * width; at < moments.length; at += length, vector++) {
      const weight = weightOf?.(vector % perColumn) ?? 1;
      for (let m = 0; m < length; m++) sum[m] += weight * moments[at + m];
      if ((vector + 1) % perColumn === 0) finish(Math.floor(vector / perColumn));
    }
  });
  retireCore(engine.runner.backend, workspace.core);
  return { values, engine, moments: length, residual };
}
