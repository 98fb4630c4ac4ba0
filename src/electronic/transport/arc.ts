/**
 * The energies centre − radius·cos θ between two angles. A band edge lies at θ = 0 or π, where the
 * square root of the distance from it is smooth in θ.
 */
export interface Arc {
  readonly centre: number;
  readonly radius: number;
  readonly from: number;
  readonly to: number;
}

/** Fejér's first rule on [−1, 1]: each node, and its weight. */
const FEJER = Array.from({ length: 32 }, (_, j) => {
  const angle = (Math.PI * (j + 0.5)) / 32;
  let weight = 1;
  for (let k = 1; k <= 16; k++) weight -= (2 * Math.cos(2 * k * angle)) / (4 * k * k - 1);
  return [Math.cos(angle), weight / 16];
});

function arcBetween(from: number, to: number, isEdge: readonly boolean[]): Arc {
  const [first, last] = [isEdge[0] ? 0 : 1.2, isEdge[1] ? Math.PI : Math.PI - 1.2];
  const radius = (to - from) / (Math.cos(first) - Math.cos(last));
  return { centre: from + radius * Math.cos(first), radius, from: first, to: last };
}

/** For x from −1 to 1. The ends and the middle are those of the arc's halves, bit for bit. */
function angleAt({ from, to }: Arc, x: number): number {
  return x === -1 ? from : x === 1 ? to : (from + to) / 2 + (x * (to - from)) / 2;
}

export function energyAt(arc: Arc, x: number): number {
  return arc.centre - arc.radius * Math.cos(angleAt(arc, x));
}

function placeOf({ centre, radius, from, to }: Arc, energy: number): number {
  const angle = Math.acos(Math.max(-1, Math.min(1, (centre - energy) / radius)));
  return Math.max(-1, Math.min(1, (2 * angle - from - to) / (to - from)));
}

/** dE/dx. */
export function slopeAt(arc: Arc, x: number): number {
  return (arc.radius * Math.sin(angleAt(arc, x)) * (arc.to - arc.from)) / 2;
}

/** Arcs that cover a range, and end at its ascending band edges. Those that are less than `apart` count as one. */
export function arcsOver(from: number, to: number, edges: readonly number[], apart: number): Arc[] {
  const cuts = [from];
  for (const edge of edges)
    if (edge > cuts[cuts.length - 1] + apart && edge < to - apart) cuts.push(edge);
  cuts.push(to);
  const isEdge = cuts.map((cut) => edges.some((edge) => Math.abs(edge - cut) <= apart));
  return cuts.slice(1).map((cut, k) => arcBetween(cuts[k], cut, isEdge.slice(k)));
}

export function halvedArc(arc: Arc): Arc[] {
  return ["to", "from"].map((end) => ({ ...arc, [end]: angleAt(arc, 0) }));
}

/** ∫ weight(x)·T_k(x) dx for k below `count`. The weight is smooth between the ascending energies `knots`. */
export function momentsOn(
  arc: Arc,
  knots: number[],
  count: number,
  weight: (x: number) => number,
): Float64Array {
  const cuts = [-1, ...knots.map((knot) => placeOf(arc, knot)), 1];
  const moments = new Float64Array(count);
  for (let cut = 1; cut < cuts.length; cut++) {
    const half = (cuts[cut] - cuts[cut - 1]) / 2;
    for (const [node, share] of FEJER) {
      const x = cuts[cut - 1] + half * (1 + node);
      const mass = half * share * weight(x);
      for (let k = 0, [before, here] = [x, 1]; k < count; k++) {
        moments[k] += mass * here;
        [before, here] = [here, 2 * x * here - before];
      }
    }
  }
  return moments;
}
