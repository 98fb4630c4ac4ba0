import type { Workspace } from "../hierarchy/workspace.js";
import { Frames } from "./frames.js";
import type { BandsPencil, Valley, ValleyTask } from "./tasks.js";

/** The descent ends when the gap differs by this share of itself across the simplex. */
const FLAT = 1e-6;
const MOST_STEPS = 2000;

interface Vertex {
  readonly k: number[];
  readonly gap: number;
}

/** By Nelder and Mead's simplex, which needs no slope: where bands cross, the gap is a cone. */
// prettier-ignore
export function findValley({ start, steps }: ValleyTask, pencil: BandsPencil,
  workspace: Workspace): Valley {
  const frames = new Frames(workspace, pencil, false);
  const vertexAt = (k: number[]): Vertex => ({ k, gap: frames.gapAt(k) });
  const axes = [0, 1, 2].filter((axis) => steps[axis] > 0);
  const moved = (k: readonly number[], axis: number, by: number): Vertex => vertexAt(k.with(axis, k[axis] + by));
  const between = (from: readonly number[], to: readonly number[], t: number): Vertex =>
    vertexAt(from.map((x, axis) => x + t * (to[axis] - x)));

  const descend = (first: Vertex, scale: number): Vertex => {
    let simplex = [first, ...axes.map((axis) => moved(first.k, axis, scale * steps[axis]))];
    for (let step = 0; ; step++) {
      simplex.sort((a, b) => a.gap - b.gap);
      const [best, others, worst] = [simplex[0], simplex.slice(0, -1), simplex[axes.length]];
      if (worst.gap - best.gap <= FLAT * best.gap || step === MOST_STEPS) return best;
      const centre = best.k.map((_, axis) => others.reduce((sum, { k }) => sum + k[axis], 0) / others.length);
      let next = between(centre, worst.k, -1);
      if (next.gap < best.gap) {
        const farther = between(centre, worst.k, -2);
        if (farther.gap < next.gap) next = farther;
      } else if (next.gap >= others[others.length - 1].gap) {
        const outer = next.gap < worst.gap ? next : worst;
        next = between(centre, outer.k, 0.5);
        if (next.gap >= outer.gap) {
          simplex = simplex.map((vertex) => (vertex === best ? best : between(best.k, vertex.k, 0.5)));
          continue;
        }
      }
      simplex = [...others, next];
    }
  };

  // A simplex may come to rest on a ring about a cone, so it starts again until that gains nothing.
  for (let best = vertexAt([...start]), scale = 0.61; ; ) {
    const found = descend(best, scale);
    const isSteep = (by: number): boolean =>
      axes.some((axis) => [by, -by].some((step) => moved(found.k, axis, step).gap > 2 * found.gap));
    let width = 2 * Math.max(...steps);
    while (isSteep(width)) width /= 2;
    if (scale < 0.61 && found.gap > 0.99 * best.gap) return { ...found, width };
    [best, scale] = [found, (0.17 * width) / Math.max(...steps)];
  }
}
