/** The invariants of one plane of the zone. */
import { hidesValley, waveText } from "../../linalg/berry/frames.js";
import { berryCost, type FluxTask, type LoopTask, type Plane } from "../../linalg/berry/tasks.js";
import { joined } from "../../linalg/complex.js";
import { secondsOf } from "../../linalg/cost/rates.js";
import { ComputationError } from "../../support/errors.js";
import { runInOrder } from "../run/in-order.js";
import { noTimeReversal } from "./time-reversal.js";
import type { BandsEngine } from "./zone.js";

const SECONDS_PER_TASK = 0.1;
/** From one loop to the next, no centre moves by more than this share of their widest space. */
const MOST_MOVE = 0.25;
const LEAST_STEP = 1e-12;

/** The values of `count` lines of a plane, from tasks of several lines each. */
async function byLines(
  engine: BandsEngine,
  stage: string,
  count: number,
  taskOf: (from: number, to: number) => FluxTask | LoopTask,
): Promise<Float64Array> {
  const each = Math.max(
    4,
    Math.ceil(SECONDS_PER_TASK / secondsOf(berryCost(taskOf(0, 1), engine.pencil))),
  );
  const tasks = Array.from({ length: Math.ceil(count / each) }, (_, k) =>
    taskOf(k * each, Math.min(count, (k + 1) * each)),
  );
  const parts: Float64Array[] = [];
  await runInOrder(engine, stage, tasks, ({ values }) => parts.push(values));
  return joined(parts);
}

/** The Berry flux through each plaquette, shaped as the mesh. */
export function fluxesOf(engine: BandsEngine, plane: Plane): Promise<Float64Array> {
  return byLines(engine, "curvature", plane.sides[0], (from, to) => ({
    kind: "flux",
    plane,
    from,
    to,
  }));
}

export interface Loop {
  readonly y: number;
  /** Ascending, from 0 to below 1. */
  readonly centres: Float64Array;
}

/** Wilson loops from y = 0 to `end`, so close that the centres can be followed. */
export async function loopsOf(engine: BandsEngine, plane: Plane, end: number): Promise<Loop[]> {
  const { bands } = engine.pencil.lowest;
  const [, side] = plane.sides;
  const loops: Loop[] = [];
  let wanted = Array.from({ length: end * side + 1 }, (_, j) => j / side);
  while (wanted.length > 0) {
    const at = wanted;
    const values = await byLines(engine, "Wilson loops", at.length, (from, to) => ({
      kind: "loop",
      plane,
      at: at.slice(from, to),
    }));
    at.forEach((y, j) => loops.push({ y, centres: values.subarray(j * bands, (j + 1) * bands) }));
    loops.sort((a, b) => a.y - b.y);
    wanted = loops.slice(1).flatMap((next, j) => {
      const [last, step] = [loops[j], next.y - loops[j].y];
      const y = last.y + step / 2;
      if (
        isFollowed(last, next) &&
        isFollowed(next, last) &&
        !hidesValley(plane, undefined, y, step)
      )
        return [];
      if (step > LEAST_STEP) return y;
      const where = waveText(plane.origin.with(plane.axes[1], y));
      throw new ComputationError(
        `the phases of the Wilson loop through ${where} jump, and cannot be followed`,
      );
    });
  }
  return loops;
}

/** The widest space between neighbouring centres, on the circle. */
function widestSpace({ centres }: Loop): { middle: number; width: number } {
  const widths = centres.map((x, j) => (centres[j + 1] ?? centres[0] + 1) - x);
  const widest = widths.indexOf(Math.max(...widths));
  return { middle: (centres[widest] + widths[widest] / 2) % 1, width: widths[widest] };
}

const countedFrom = (cut: number, { centres }: Loop): Float64Array =>
  centres.map((x) => (x - cut + 1) % 1).sort();

function isFollowed(from: Loop, to: Loop): boolean {
  const { middle, width } = widestSpace(from);
  const after = countedFrom(middle, to);
  return countedFrom(middle, from).every((x, j) => Math.abs(after[j] - x) <= MOST_MOVE * width);
}

/** The parity of the centres that the widest space jumps over in half a zone (Soluyanov and Vanderbilt 2011). */
export function z2Of(plane: Plane, all: readonly Loop[]): number {
  const loops = all.filter(({ y }) => y <= 0.5);
  for (const loop of [loops[0], loops[loops.length - 1]]) {
    const { middle, width } = widestSpace(loop);
    const centres = countedFrom(middle, loop);
    if (centres.every((x, j) => Math.abs(centres[j ^ 1] - x) <= MOST_MOVE * width)) continue;
    const where = waveText(plane.origin.with(plane.axes[1], loop.y));
    throw noTimeReversal(`the phases of the Wilson loop through ${where} are not in pairs`);
  }
  const jumps = loops.slice(1).map((next, j) => {
    const [from, to] = [widestSpace(loops[j]).middle, widestSpace(next).middle];
    return next.centres.filter((x) => x < from !== x < to).length;
  });
  return jumps.reduce((sum, count) => sum + count) % 2;
}
