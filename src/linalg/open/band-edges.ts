import type { Load } from "../cost/rates.js";
import { Algebra } from "../dense/algebra.js";
import { pencilLevels } from "../dense/bloch.js";
import { eigenDoubles } from "../dense/eigen.js";
import { adjoint, combine, expand, type Dense, type Entries } from "../dense/matrix.js";
import type { Workspace } from "../hierarchy/workspace.js";
import type { BandEdgeResult, BandEdgeTask, Chain, OpenPencil } from "./tasks.js";

/** Wave numbers in the zone. */
const GRID = 128;
const GOLDEN = (3 - Math.sqrt(5)) / 2;
/** The rounding of a level, as a part of the largest. */
const ROUNDING = 4e-15;
/** Where a band still has a corner on this scale of wave numbers, two bands cross. */
const CORNER = 1e-11;

/** A wave number, and a band's level there. */
type Point = readonly [k: number, level: number];

/** The bands are taken in the order of their levels, so the narrowest gap shows as two extrema. */
// prettier-ignore
export function findBandEdges(task: BandEdgeTask, pencil: OpenPencil,
  workspace: Workspace): BandEdgeResult {
  const levelsAt = bandsOf(chainOf(task, pencil), workspace);
  const step = (2 * Math.PI) / GRID;
  const grid = Array.from({ length: GRID }, (_, j) => levelsAt(j * step));
  const noise = ROUNDING * Math.max(...grid.flatMap((levels) => [-levels[0], levels[levels.length - 1]]));
  const isNear = (level: number, margin: number): boolean =>
    task.ranges.some(([from, to]) => level + margin >= from && level - margin <= to);
  const edges: number[] = [];
  grid[0].forEach((_, band) => {
    for (const sign of [1, -1]) {
      for (let j = 0; j < GRID; j++) {
        const three = [j - 1, j, j + 1].map((i): Point => [i * step, sign * grid[(i + GRID) % GRID][band]]);
        const [before, here, after] = three.map(([, level]) => level);
        if (here >= before && j > 0) continue;
        if (here > before || here > after || !isNear(sign * here, before + after - 2 * here + noise)) continue;
        const least = minimum((k) => sign * levelsAt(k)[band], three, 8 * noise);
        if (least !== undefined) edges.push(sign * least);
      }
    }
  });
  return { edges: Float64Array.from(edges).sort() };
}

/** By golden sections, from three points of which the middle one is lowest. Undefined at a corner. */
function minimum(f: (k: number) => number, three: Point[], noise: number): number | undefined {
  let [a, b, c] = three;
  while (Math.max(a[1], c[1]) - b[1] > noise) {
    if (Math.abs(c[0] - a[0]) < CORNER) return undefined;
    if (Math.abs(a[0] - b[0]) > Math.abs(c[0] - b[0])) [a, c] = [c, a];
    const k = b[0] + GOLDEN * (c[0] - b[0]);
    const next: Point = [k, f(k)];
    if (next[1] < b[1]) [a, b] = [b, next];
    else c = next;
  }
  return b[1];
}

/** The ascending levels at a wave number. */
function bandsOf(
  { size, cell, forward }: Chain,
  workspace: Workspace,
): (k: number) => Float64Array {
  workspace.reset(1, true, eigenDoubles(size, true));
  const algebra = new Algebra(workspace);
  const bloch = (within: Entries, onward: Entries, k: number): Dense => {
    const next = combine([{ re: Math.cos(k), im: Math.sin(k) }, expand(onward, size, size)]);
    return combine([1, expand(within, size, size)], [1, next], [1, adjoint(next)]);
  };
  // Bands that turn at one k share most of their search.
  const known = new Map<number, Float64Array>();
  return (k) => {
    let levels = known.get(k);
    if (levels) return levels;
    const s = cell.s && forward.s && bloch(cell.s, forward.s, k);
    known.set(k, (levels = pencilLevels(algebra, bloch(cell.h, forward.h, k), s) as Float64Array));
    return levels;
  };
}

function chainOf({ chain }: BandEdgeTask, { exterior }: OpenPencil): Chain {
  return exterior.chains[chain];
}

export function bandEdgeCost(task: BandEdgeTask, pencil: OpenPencil): Load {
  const { size } = chainOf(task, pencil);
  return { flops: 50 * GRID * size ** 3, steps: 1e6, bytes: 800 * (size + 64) ** 2 };
}
