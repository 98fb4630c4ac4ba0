/** The levels on a mesh of the whole zone, and where the gap above the occupied bands is narrow. */
import { closedGap } from "../../linalg/berry/frames.js";
import type { BandsPencil, Valley, ValleyTask } from "../../linalg/berry/tasks.js";
import { blochBytes, type PeriodicPencil } from "../../linalg/dense/bloch.js";
import { InputError } from "../../support/errors.js";
import { requireMemory, requireToKeep } from "../../support/platform/memory.js";
import { solveAtPoints } from "../bands/levels.js";
import { cellOf } from "../models/positions.js";
import type { Engine } from "../run/engine.js";
import { runInOrder } from "../run/in-order.js";
import type { Controls } from "../run/options.js";

export type BandsEngine = Engine<BandsPencil> & Controls;

/** A gap is closed below this share of its two bands' range, or this share of the largest level. */
const [CLOSED, ROUNDING] = [1e-7, 1e-13];
/** The most descents from points that are no minimum of the mesh. */
const MOST_SLOPES = 32;
const MOST_POINTS = 2 ** 22;

export class Zone {
  readonly points: number;
  readonly gaps: Float64Array;
  readonly indirectGap: number;
  /** From the lowest level of all to the highest. */
  readonly width: number;
  readonly closed: number;

  /** `levels` are shaped […sides, orbitals]. */
  constructor(
    readonly sides: readonly number[],
    private readonly levels: Float64Array,
    readonly bands: number,
  ) {
    this.points = sides[0] * sides[1] * sides[2];
    const band = (number: number): Float64Array =>
      new Float64Array(this.points).map((_, point) => this.level(point, number));
    const [below, above] = [band(bands - 1), band(bands)];
    this.gaps = above.map((level, point) => level - below[point]);
    for (const sorted of [below, above]) sorted.sort();
    this.indirectGap = above[0] - below[this.points - 1];
    const range = above[this.points - 1] - below[0];
    const lowest = levels.reduce((least, level) => Math.min(least, level));
    const highest = levels.reduce((most, level) => Math.max(most, level));
    this.width = highest - lowest;
    this.closed = Math.max(CLOSED * range, ROUNDING * Math.max(-lowest, highest));
    const shut = this.gaps.findIndex((gap) => gap <= this.closed);
    if (shut >= 0) throw closedGap(bands, this.waveAt(shut));
  }

  level(point: number, band: number): number {
    return this.levels[(point * this.levels.length) / this.points + band];
  }

  stepsTo(point: number): number[] {
    return cellOf(point, this.sides, 1);
  }

  waveAt(point: number): number[] {
    return this.stepsTo(point).map((step, axis) => step / this.sides[axis]);
  }

  pointAt(x: number, y: number, z: number): number {
    const [a, b, c] = this.sides;
    return (((x + a) % a) * b + ((y + b) % b)) * c + ((z + c) % c);
  }
}

export async function zoneOn(
  engine: Engine<PeriodicPencil> & Controls,
  sides: readonly number[],
  bands: number,
): Promise<Zone> {
  const points = sides[0] * sides[1] * sides[2];
  if (points > MOST_POINTS) {
    throw new InputError(
      `a mesh of ${sides.join(" × ")} k-points is past the limit of ${MOST_POINTS} for invariants`,
    );
  }
  const { size } = engine.pencil.cell;
  const what = `the bands of ${size} orbitals at ${points} k-points`;
  requireMemory(8 * (size + 12) * points + 100 * size ** 2, what);
  const task = { kind: "bloch", waves: new Float64Array(3 * points) } as const;
  for (let point = 0; point < points; point++) {
    cellOf(point, sides, 1).forEach(
      (step, axis) => (task.waves[3 * point + axis] = step / sides[axis]),
    );
  }
  const keeps = requireToKeep(blochBytes(task, size), what);
  return new Zone(sides, (await solveAtPoints({ ...engine, keeps }, task)).levels, bands);
}

/**
 * The valleys of the gap along `axes` through `origin`, a point of the mesh. A descent starts at the
 * lowest point, and wherever the gap rises so fast that it could halve before the next.
 */
export async function valleysOf(
  engine: BandsEngine,
  zone: Zone,
  axes: readonly number[],
  origin = [0, 0, 0],
): Promise<Valley[]> {
  const { gaps, sides } = zone;
  const reach = sides.map((_, axis) => Number(axes.includes(axis)));
  const starts: { point: number; isMinimum: boolean; rise: number }[] = [];
  for (let point = 0; point < zone.points; point++) {
    const at = zone.stepsTo(point);
    if (at.some((step, axis) => !reach[axis] && step !== origin[axis] * sides[axis])) continue;
    let [isMinimum, rise] = [true, 0];
    for (let x = at[0] - reach[0]; x <= at[0] + reach[0]; x++) {
      for (let y = at[1] - reach[1]; y <= at[1] + reach[1]; y++) {
        for (let z = at[2] - reach[2]; z <= at[2] + reach[2]; z++) {
          const other = zone.pointAt(x, y, z);
          rise = Math.max(rise, gaps[other] - gaps[point]);
          if (gaps[other] < gaps[point] || (gaps[other] === gaps[point] && other < point))
            isMinimum = false;
        }
      }
    }
    if (isMinimum || rise > gaps[point]) starts.push({ point, isMinimum, rise });
  }
  starts.sort((a, b) => gaps[a.point] - gaps[b.point]);
  const least = gaps[starts[0].point];
  const chosen = [
    ...starts.filter(
      ({ point, isMinimum, rise }, rank) =>
        isMinimum && (rank === 0 || 4 * rise > gaps[point] || gaps[point] - rise < 0.999 * least),
    ),
    ...starts.filter(({ isMinimum }) => !isMinimum).slice(0, MOST_SLOPES),
  ];
  const steps = sides.map((side, axis) => reach[axis] / side);
  const tasks = chosen.map(({ point }): ValleyTask => ({
    kind: "valley",
    start: zone.waveAt(point),
    steps,
  }));
  const valleys: Valley[] = [];
  await runInOrder(engine, "gap", tasks, (valley) => valleys.push(valley));
  return valleys.sort((a, b) => a.gap - b.gap);
}
