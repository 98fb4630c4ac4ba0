/** An order of the sites in which each run of one strip is a compact cluster, from the couplings alone. */
import { GainQueue } from "../dissection/gain-queue.js";
import { gather, inversePermutation, membersOf, type Graph } from "../dissection/graph.js";
import { mergeTwins } from "../dissection/twins.js";
import type { SparseMatrix, SparsePattern } from "../sparse/matrix.js";

/** A bond's length is this many times 1 + ln(the strongest coupling ÷ its own), up to `LONGEST`. */
const [UNIT, LONGEST] = [16, 16 * 40];

const UNREACHED = 2 ** 30;

/** Bonds of atoms, with whole lengths. */
interface Bonds extends Pick<Graph, "size" | "start" | "neighbours"> {
  readonly lengths: Int32Array;
}

/** Each site's rank. Halves are cut at multiples of `run` sites, across their longest extent. */
export function clusterRanks(matrix: SparseMatrix, run: number): Int32Array {
  const { graph, sites } = mergeTwins(matrix);
  const atomOf = new Int32Array(matrix.size);
  for (let v = 0; v < graph.size; v++) for (const site of membersOf(sites, v)) atomOf[site] = v;
  const distances = new Distances(bondsOf(matrix, atomOf, graph, sites.members));

  const bisect = (part: Int32Array): void => {
    if (part.length <= run) return;
    const along = distances.across(part.map((site) => atomOf[site]));
    // An atom's sites stay together, since ties keep their order.
    const scale = Math.min(1, 2 ** 25 / along.reduce((most, x) => Math.max(most, Math.abs(x)), 1));
    const keys = new Float64Array(part.length);
    for (let k = 0; k < keys.length; k++)
      keys[k] = Math.floor(scale * along[k] + 2 ** 25) * 2 ** 26 + k;
    const before = part.slice();
    keys.sort().forEach((key, k) => (part[k] = before[key % 2 ** 26]));
    const middle = run * Math.round(part.length / run / 2);
    bisect(part.subarray(0, middle));
    bisect(part.subarray(middle));
  };
  const order = sites.members.slice();
  bisect(order);
  return inversePermutation(order);
}

/** Couplings fall off exponentially, so their logarithms measure distance. */
function bondsOf(
  { rowStart, columns, re, im }: SparseMatrix,
  atomOf: Int32Array,
  { size, start, neighbours }: Graph,
  members: Int32Array,
): Bonds {
  const [strengths, to] = [new Float64Array(start[size]), new Float64Array(size)];
  let strongest = 0;
  for (let v = 0, m = 0; v < size; v++) {
    for (; m < members.length && atomOf[members[m]] === v; m++)
      for (let e = rowStart[members[m]]; e < rowStart[members[m] + 1]; e++)
        to[atomOf[columns[e]]] += Math.abs(re[e]) + (im ? Math.abs(im[e]) : 0);
    to[v] = 0;
    for (let e = start[v]; e < start[v + 1]; e++) {
      strongest = Math.max(strongest, (strengths[e] = to[neighbours[e]]));
      to[neighbours[e]] = 0;
    }
  }
  const lengths = new Int32Array(strengths.length);
  for (let e = 0; e < lengths.length; e++)
    lengths[e] = Math.min(UNIT * (1 + Math.log(strongest / strengths[e])) || LONGEST, LONGEST);
  return { size, start, neighbours, lengths };
}

/** Dijkstra's search within a set of atoms. */
class Distances {
  private readonly queue: GainQueue;
  /** 0 outside the set, so that no path leads there. */
  private readonly distance: Int32Array;

  constructor(private readonly bonds: Bonds) {
    this.queue = new GainQueue(bonds.size);
    this.distance = new Int32Array(bonds.size);
  }

  /** For each atom, its distance from one end of the set less that from the other. */
  across(atoms: Int32Array): Int32Array {
    const { distance } = this;
    const other = this.search(atoms, this.search(atoms, atoms[0]));
    const along = gather(distance, atoms);
    this.search(atoms, other);
    atoms.forEach((v, k) => (along[k] -= distance[v]));
    for (const v of atoms) distance[v] = 0;
    return along;
  }

  /** Returns the farthest. What the root does not reach lies beyond all that it does. */
  private search(atoms: Int32Array, root: number): number {
    const { queue, distance } = this;
    const { start, neighbours, lengths } = this.bonds;
    for (const v of atoms) distance[v] = UNREACHED;
    let last = root;
    for (let k = -1; k < atoms.length; k++) {
      const source = k < 0 ? root : atoms[k];
      if (distance[source] !== UNREACHED) continue;
      distance[source] = k < 0 ? 0 : Math.min(distance[last] + UNIT, UNREACHED - 1);
      queue.push(source, -distance[source]);
      while (queue.size > 0) {
        const here = distance[(last = queue.pop())];
        for (let e = start[last]; e < start[last + 1]; e++) {
          const u = neighbours[e];
          const there = here + lengths[e];
          if (there >= distance[u]) continue;
          if (distance[u] === UNREACHED) queue.push(u, -there);
          else queue.raise(u, distance[u] - there);
          distance[u] = there;
        }
      }
    }
    return last;
  }
}

/** The sites in the first half of the order that are coupled to the second. */
export function separatorOf({ size, rowStart, columns }: SparsePattern, ranks: Int32Array): number {
  let count = 0;
  for (let site = 0; site < size; site++) {
    if (2 * ranks[site] >= size) continue;
    let e = rowStart[site];
    while (e < rowStart[site + 1] && 2 * ranks[columns[e]] < size) e++;
    if (e < rowStart[site + 1]) count++;
  }
  return count;
}
