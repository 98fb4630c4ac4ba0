import { shown } from "../../support/quote.js";
import { UNIT_VECTORS } from "../models/positions.js";
import { completed, duals, scaled } from "../system/frame.js";
import { InputError } from "../../support/errors.js";
import { requireMemory } from "../../support/platform/memory.js";
import { checkWholeNumber } from "../run/values.js";
import type { Crystal } from "../system/crystal.js";
import { KPOINT_OPTIONS, type KPointOptions, type PathCorner } from "./options.js";
import { parsePath } from "./path-text.js";
import type { KPath } from "./result.js";

/** A Brillouin zone. A step along an axis that is `cut`, or beyond its dimension, has no length. */
export interface Zone extends Pick<Crystal, "dimension" | "vectors" | "suggestedPath"> {
  readonly cut?: readonly number[];
}

type Metric = (from: readonly number[], to: readonly number[]) => number;

const BYTES_PER_POINT = 200;

/** The k-points that the options ask for. Every corner of a path is one of them, exactly. */
export function kPathOf(options: KPointOptions, cell: Zone): KPath {
  const { path, kpoints, points, firstLegSteps } = options;
  if (kpoints === undefined) {
    if (path === undefined && cell.suggestedPath) {
      const steps = (points ?? firstLegSteps) === undefined ? cell.suggestedPath : options;
      const found = alongPath(cornersOf(cell.suggestedPath.path), steps, metricOf(cell));
      return { ...found, labels: found.labels.filter(({ label }) => label !== "") };
    }
    if (path === undefined) {
      throw new InputError(
        'give a path, as in --path "G=0,0,0 X=0.5,0,0", or a list of k-points (--kpoints)',
      );
    }
    return alongPath(cornersOf(path), options, metricOf(cell));
  }
  if (path !== undefined) throw new InputError("give a path or a list of k-points, not both");
  if ((points ?? firstLegSteps) !== undefined) {
    throw new InputError("a number of points applies only to a path, not to a list of k-points");
  }
  if (!Array.isArray(kpoints) || kpoints.length === 0) {
    throw new InputError("expected a list of k-points, one at least, as in [[0, 0, 0]]");
  }
  const listed = kpoints.map((k, index) => checkedPoint(k, "k-point", index));
  const between = metricOf(cell);
  let distance = 0;
  const distances = listed.map((k, index) => (distance += between(listed[index - 1] ?? k, k)));
  return { kpoints: listed, distances, labels: [] };
}

function checkedPoint(k: ArrayLike<number>, name: string, index: number): number[] {
  const given = typeof k === "object" && k !== null ? Array.from(k) : [];
  if (given.length < 1 || given.length > 3 || !given.every(Number.isFinite)) {
    throw new InputError(
      `${name} ${index} must be a list of one to three finite numbers, got ${shown(k)}`,
    );
  }
  return [given[0], given[1] ?? 0, given[2] ?? 0];
}

function cornersOf(path: string | readonly PathCorner[]): PathCorner[] {
  const corners: readonly PathCorner[] = typeof path === "string" ? parsePath(path) : path;
  if (!Array.isArray(corners) || corners.length < 2) {
    throw new InputError('a path needs two corners at least, as in "G=0,0,0 X=0.5,0,0"');
  }
  return corners.map((corner: PathCorner, index) => ({
    label: String(corner?.label ?? ""),
    k: checkedPoint(corner?.k, "k of corner", index),
    jump: corner.jump,
  }));
}

function alongPath(corners: PathCorner[], options: KPointOptions, between: Metric): KPath {
  const legs = corners.slice(1).map(({ k, jump }, leg) => (jump ? 0 : between(corners[leg].k, k)));
  const steps = stepsOf(legs, options);
  const count = steps.reduce((sum, more) => sum + more, 1);
  requireMemory(BYTES_PER_POINT * count, `a path of ${count} k-points`);

  const [kpoints, distances] = [[[...corners[0].k]], [0]];
  const labels = [{ label: corners[0].label, index: 0 }];
  legs.forEach((length, leg) => {
    const [from, to, start] = [corners[leg].k, corners[leg + 1].k, distances[distances.length - 1]];
    for (let step = 1; step <= steps[leg]; step++) {
      const t = step / steps[leg];
      kpoints.push(t === 1 ? [...to] : from.map((x, axis) => x + t * (to[axis] - x)));
      distances.push(start + t * length);
    }
    labels.push({ label: corners[leg + 1].label, index: kpoints.length - 1 });
  });
  return { kpoints, distances, labels };
}

/** The steps on each leg: one at least, and as near to one length as whole numbers allow. */
function stepsOf(legs: readonly number[], { points, firstLegSteps }: KPointOptions): number[] {
  const total = legs.reduce((sum, length) => sum + length);
  if (total === 0) {
    throw new InputError(
      "the path has no length: its corners are the same along every axis on which the cell repeats",
    );
  }
  if (firstLegSteps !== undefined) {
    if (points !== undefined) throw new InputError("give points or firstLegSteps, not both");
    const first = legs.find((length) => length > 0) ?? total;
    checkWholeNumber("firstLegSteps", firstLegSteps, 1);
    return legs.map((length) => Math.max(1, Math.round((firstLegSteps * length) / first)));
  }
  const corners = legs.length + 1;
  const wanted = points ?? Math.max(KPOINT_OPTIONS.points.default, corners);
  checkWholeNumber(`the number of points on a path of ${corners} corners`, wanted, corners);
  const steps = legs.map((length) =>
    Math.max(1, Math.floor(((wanted - corners) * length) / total)),
  );
  for (let left = steps.reduce((rest, taken) => rest - taken, wanted - 1); left > 0; left--) {
    const strides = legs.map((length, leg) => length / steps[leg]);
    steps[strides.indexOf(Math.max(...strides))]++;
  }
  return steps;
}

/** |Δk| = 2π |Σ Δ_i b_i|, where the b_i are dual to the lattice vectors that count. */
function metricOf({ dimension, cut = [], vectors: all }: Zone): Metric {
  const axes = [0, 1, 2].filter((axis) => axis < dimension && !cut.includes(axis));
  const reciprocal = duals(
    completed((all ?? UNIT_VECTORS).map((v, axis) => (axes.includes(axis) ? v : undefined))),
  );
  if (!reciprocal.flat().every(Number.isFinite))
    throw new InputError("the lattice vectors are not linearly independent");
  const [a, b, c] = reciprocal.map((v, axis) => scaled(v, Number(axes.includes(axis))));
  return (from, to) => {
    let square = 0;
    for (let k = 0; k < 3; k++) {
      square +=
        ((to[0] - from[0]) * a[k] + (to[1] - from[1]) * b[k] + (to[2] - from[2]) * c[k]) ** 2;
    }
    return (all ? 2 * Math.PI : 1) * Math.sqrt(square);
  };
}
