import { firstOfKind } from "../../electronic/models/trim.js";
import type { Couplings, Crystal } from "../../electronic/system/crystal.js";
import { combination, dot, duals, norm, type Vector } from "../../electronic/system/frame.js";

/** The terms between two atoms, given by their first orbitals: their weight and their mean R. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly cell: number[];
  weight: number;
}

/** In ångström. Images that are equally near to within this leave an atom where it is. */
const TIE = 1e-6;
/** The search for a nearer image goes this many cells either way. */
const FARTHEST_STEP = 12;

interface Images {
  /** The Cartesian place of each orbital. */
  readonly offsets: number[][];
  /** The two orbitals whose terms fit these places worst, and how much nearer another image is. */
  readonly worst: { readonly from: number; readonly to: number; readonly excess: number };
}

/**
 * Moves atoms by lattice vectors to the images that H's R refer to. The terms between two atoms
 * join their nearest images, so Σ weight · |r_j + R − r_i|² is least for the true r_j: exactly so
 * for a list of all neighbours within a cutoff. `weigh` takes the square of a term.
 */
export function imagesOf(
  { orbitals, hamiltonian }: Crystal,
  vectors: readonly Vector[],
  weigh: (square: number) => number,
): Images {
  const axes = duals(vectors);
  const given = orbitals.map(({ offset = [0, 0, 0] }) => offset);
  const places = given.map((offset) => axes.map((dual) => dot(dual, offset)));
  const first = firstOfKind(orbitals.length, (k) => orbitals[k].atom ?? `${given[k]}`);
  const links = linksOf(hamiltonian, first, weigh).sort((a, b) => b.weight - a.weight);

  const moves = orbitals.map(() => [0, 0, 0]);
  const placeOf = (atom: number): number[] => places[atom].map((x, k) => x + moves[atom][k]);
  const nearer = ({ from, to, cell }: Link): ReturnType<typeof nearestImage> => {
    const [start, end] = [placeOf(from), placeOf(to)];
    return nearestImage(
      cell.map((mean, k) => end[k] + mean - start[k]),
      vectors,
      axes,
    );
  };
  const move = (group: readonly number[], steps: Vector, sign: number): void => {
    for (const atom of group) steps.forEach((step, k) => (moves[atom][k] += sign * step));
  };

  // The strongest links join the atoms into groups, and the smaller group of two moves.
  const groups = orbitals.map((_, k) => [k]);
  for (const link of links) {
    const [a, b] = [groups[link.from], groups[link.to]];
    if (a === b) continue;
    const [small, large] = b.length <= a.length ? [b, a] : [a, b];
    move(small, nearer(link).steps, small === b ? 1 : -1);
    for (const atom of small) {
      large.push(atom);
      groups[atom] = large;
    }
  }
  // A group that has changed is put with its middle in the cell.
  for (const group of new Set(groups)) {
    if (!group.some((atom) => moves[atom].some((step) => step !== 0))) continue;
    const cells = axes.map((_, k) => {
      const along = group.map((atom) => placeOf(atom)[k]).sort((a, b) => a - b);
      const isMoved = group.some((atom) => moves[atom][k] !== 0);
      return isMoved ? Math.floor((along[0] + along[along.length - 1]) / 2 + 1e-9) : 0;
    });
    move(group, cells, -1);
  }

  let worst = { from: 0, to: 0, excess: 0 };
  for (const link of links) {
    const { excess } = nearer(link);
    if (excess > worst.excess) worst = { ...link, excess };
  }
  const offsets = given.map((offset, k) =>
    combination(moves[first[k]], vectors).map((shift, axis) => offset[axis] + shift),
  );
  return { offsets, worst };
}

function linksOf(
  { places, values }: Couplings,
  first: Int32Array,
  weigh: (square: number) => number,
): Link[] {
  const links = new Map<number, Link>();
  for (let p = 0, v = 0; p < places.length; p += 5, v += 2) {
    const [from, to] = [first[places[p + 3]], first[places[p + 4]]];
    const weight = from < to ? weigh(values[v] ** 2 + values[v + 1] ** 2) : 0;
    if (weight === 0) continue;
    const key = from * first.length + to;
    let link = links.get(key);
    if (!link) links.set(key, (link = { from, to, cell: [0, 0, 0], weight: 0 }));
    link.weight += weight;
    for (let k = 0; k < 3; k++)
      link.cell[k] += (weight / link.weight) * (places[p + k] - link.cell[k]);
  }
  return [...links.values()];
}

/** The whole steps that make a vector, in units of the lattice's, shortest, and by how much. */
function nearestImage(
  vector: Vector,
  vectors: readonly Vector[],
  axes: readonly Vector[],
): { steps: number[]; excess: number } {
  const lengthAfter = (steps: Vector): number =>
    norm(
      combination(
        vector.map((x, k) => x + steps[k]),
        vectors,
      ),
    );
  const given = lengthAfter([0, 0, 0]);
  let [steps, least] = [[0, 0, 0], given];
  const radius = Math.min(given, lengthAfter(vector.map((x) => -Math.round(x)))) + TIE;
  // A vector within the radius has coordinates of at most radius · |dual|.
  const [xs, ys, zs] = vector.map((x, k) => {
    const reach = Math.min(radius * norm(axes[k]), FARTHEST_STEP);
    const lowest = Math.ceil(-x - reach);
    return Array.from({ length: Math.floor(reach - x) - lowest + 1 }, (_, n) => lowest + n);
  });
  for (const x of xs) {
    for (const y of ys) {
      for (const z of zs) {
        const length = lengthAfter([x, y, z]);
        if (length < least - TIE) [steps, least] = [[x, y, z], length];
      }
    }
  }
  return { steps, excess: given - least };
}
