import { InputError } from "../../../support/errors.js";
import { requireMemory, toFill } from "../../../support/platform/memory.js";
import { completed, duals, norm } from "../../system/frame.js";
import { MAX_INDEX } from "../supercell.js";
import type { CheckedAtoms } from "./atoms.js";

/** Another atom, in the cell (i, j, k), at the distance r and the separation (dx, dy, dz). */
export interface Neighbour {
  atom: number;
  i: number;
  j: number;
  k: number;
  r: number;
  dx: number;
  dy: number;
  dz: number;
}

type Places = Pick<CheckedAtoms, "positions" | "vectors" | "periodic">;

/** Points: x, y, z of each, and its atom and the three indices of its cell. */
interface Points {
  readonly places: Float64Array;
  readonly labels: Int32Array;
}

/** Twice a point's place and label, and its share of the table. */
const BYTES_PER_POINT = 96;
/** Covers the rounding of a wrapped position. */
const MARGIN = 1e-6;

/**
 * Finds neighbours in time proportional to their number. The atoms, wrapped into the cell, and their
 * images near it lie in cubes as wide as the reach. The cubes are hashed, so empty space is free.
 */
export class NeighbourSearch {
  private readonly side: number;
  private readonly home: Points;
  private readonly points: Points;
  private readonly bucketStart: Int32Array;
  private readonly mask: number;
  /** The search that last went through each bucket, which two cubes may share. */
  private readonly lastSearch: Int32Array;
  private searches = 0;
  /** The points that the last search found, and their squared distances. */
  private hits = new Int32Array(256);
  squares = new Float64Array(256);
  /** What `keep` was given: the hits of atom a lie from `keptStart[a]` up to the next. */
  private kept: Int32Array = new Int32Array();
  private readonly keptStart: Int32Array;
  private readonly found: Neighbour = { atom: 0, i: 0, j: 0, k: 0, r: 0, dx: 0, dy: 0, dz: 0 };

  constructor(
    private readonly atoms: Places,
    reach: number,
  ) {
    this.side = reach + MARGIN;
    const { home, all } = pointsNear(atoms, this.side);
    const count = all.places.length / 3;
    this.home = home;
    this.keptStart = new Int32Array(home.places.length / 3 + 1);
    this.mask = (1 << Math.ceil(Math.log2(count))) - 1;
    this.lastSearch = new Int32Array(this.mask + 1);

    const cube = (at: number): number => Math.floor(all.places[at] / this.side);
    const buckets = new Int32Array(count).map((_, p) =>
      this.bucketOf(cube(3 * p), cube(3 * p + 1), cube(3 * p + 2)),
    );
    const start = (this.bucketStart = new Int32Array(this.mask + 2));
    for (const bucket of buckets) start[bucket]++;
    for (let bucket = 1; bucket < start.length; bucket++) start[bucket] += start[bucket - 1];
    const { places, labels } = (this.points = emptyPoints(count));
    for (let p = count - 1; p >= 0; p--) {
      const to = --start[buckets[p]];
      for (let c = 0; c < 3; c++) places[3 * to + c] = all.places[3 * p + c];
      for (let c = 0; c < 4; c++) labels[4 * to + c] = all.labels[4 * p + c];
    }
  }

  private bucketOf(x: number, y: number, z: number): number {
    const mixed = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca77) + Math.imul(z, 0xc2b2ae3d);
    return (mixed ^ (mixed >>> 15)) & this.mask;
  }

  /** Finds the points within reach of an atom, of the atoms from `least` on, and returns their number. */
  near(atom: number, least = 0): number {
    const { side, bucketStart, lastSearch } = this;
    let { hits, squares } = this;
    let count = 0;
    const { places, labels } = this.points;
    const x = this.home.places[3 * atom];
    const y = this.home.places[3 * atom + 1];
    const z = this.home.places[3 * atom + 2];
    const cx = Math.floor(x / side) | 0;
    const cy = Math.floor(y / side) | 0;
    const cz = Math.floor(z / side) | 0;
    const limit = side * side;
    const search = (this.searches = (this.searches + 1) | 0);
    for (let i = cx - 1; i <= cx + 1; i++) {
      for (let j = cy - 1; j <= cy + 1; j++) {
        for (let k = cz - 1; k <= cz + 1; k++) {
          const bucket = this.bucketOf(i, j, k);
          const end = bucketStart[bucket + 1];
          let p = bucketStart[bucket];
          if (p === end || lastSearch[bucket] === search) continue;
          lastSearch[bucket] = search;
          // A bucket's atoms ascend.
          while (p < end && labels[4 * p] < least) p++;
          if (count + end - p > hits.length) {
            const room = 2 * (count + end - p);
            (hits = new Int32Array(room)).set(this.hits);
            (squares = new Float64Array(room)).set(this.squares);
            [this.hits, this.squares] = [hits, squares];
          }
          for (; p < end; p++) {
            const dx = places[3 * p] - x;
            const dy = places[3 * p + 1] - y;
            const dz = places[3 * p + 2] - z;
            const square = dx * dx + dy * dy + dz * dz;
            // No branch, for none could be foreseen: a miss is written over.
            hits[count] = p;
            squares[count] = square;
            count += +(square < limit);
          }
        }
      }
    }
    return count;
  }

  /** Keeps the last search's hits as an atom's. Atoms come in order, with about `expected` hits in all. */
  keep(atom: number, count: number, expected: number): void {
    const { hits } = this;
    const first = this.keptStart[atom];
    if (first + count > this.kept.length) {
      const { kept } = this;
      (this.kept = toFill(Int32Array, Math.ceil(Math.max(1.5 * (first + count), expected)))).set(
        kept,
      );
    }
    for (let hit = 0, { kept } = this; hit < count; hit++) kept[first + hit] = hits[hit];
    this.keptStart[atom + 1] = first + count;
  }

  /** The same hits again, without their squares. */
  recall(atom: number): number {
    const { hits, kept, keptStart } = this;
    const count = keptStart[atom + 1] - keptStart[atom];
    for (let hit = 0, first = keptStart[atom]; hit < count; hit++) hits[hit] = kept[first + hit];
    return count;
  }

  /** The atom of a point that the last search found. */
  atomOf(hit: number): number {
    return this.points.labels[4 * this.hits[hit]];
  }

  /**
   * A point of the last search, which was for `atom`, unless it is that atom. It is valid until the
   * next call. The positions are taken as given, so a pair's two separations are exact opposites.
   */
  neighbour(atom: number, hit: number): Neighbour | undefined {
    const point = this.hits[hit];
    const { found } = this;
    const { positions, vectors } = this.atoms;
    const { labels } = this.points;
    const other = (found.atom = labels[4 * point]);
    const i = (found.i = labels[4 * point + 1] - this.home.labels[4 * atom + 1]);
    const j = (found.j = labels[4 * point + 2] - this.home.labels[4 * atom + 2]);
    const k = (found.k = labels[4 * point + 3] - this.home.labels[4 * atom + 3]);
    let dx = positions[3 * other] - positions[3 * atom];
    let dy = positions[3 * other + 1] - positions[3 * atom + 1];
    let dz = positions[3 * other + 2] - positions[3 * atom + 2];
    if (i !== 0 || j !== 0 || k !== 0) {
      dx += i * vectors[0][0] + j * vectors[1][0] + k * vectors[2][0];
      dy += i * vectors[0][1] + j * vectors[1][1] + k * vectors[2][1];
      dz += i * vectors[0][2] + j * vectors[1][2] + k * vectors[2][2];
    } else if (other === atom) return undefined;
    found.dx = dx;
    found.dy = dy;
    found.dz = dz;
    found.r = Math.sqrt(dx * dx + dy * dy + dz * dz);
    return found;
  }
}

function emptyPoints(count: number): Points {
  return { places: new Float64Array(3 * count), labels: new Int32Array(4 * count) };
}

/** Each atom's image in the cell, and all images within `reach` of the cell. */
function pointsNear(atoms: Places, reach: number): { home: Points; all: Points } {
  const { positions, periodic } = atoms;
  const count = positions.length / 3;
  const frame = completed(atoms.vectors.map((v, axis) => (periodic[axis] ? v : undefined)));
  const axes = duals(frame);
  const depths = axes.map((dual, axis) => (periodic[axis] ? reach * norm(dual) : 0));
  // For each atom and axis: the first cell, the cell that wraps it home, and the last cell.
  const ranges = new Float64Array(9 * count);
  let total = 0;
  for (let atom = 0; atom < count; atom++) {
    let images = 1;
    for (let axis = 0; axis < 3; axis++) {
      if (!periodic[axis]) continue;
      let along = 0;
      for (let c = 0; c < 3; c++) along += axes[axis][c] * positions[3 * atom + c];
      const at = 9 * atom + 3 * axis;
      ranges[at] = Math.ceil(-depths[axis] - along);
      ranges[at + 1] = -Math.floor(along);
      ranges[at + 2] = Math.floor(1 + depths[axis] - along);
      images *= ranges[at + 2] - ranges[at] + 1;
    }
    total += images;
  }
  const what = `a cutoff of ${Number(reach.toPrecision(4))} Å, which reaches ${total.toPrecision(2)} atoms and images,`;
  // Each image is a neighbour of some atom, but for the corners of the box: so count its entries.
  requireMemory((BYTES_PER_POINT + 3 * Math.min(count, total / count)) * total, what);
  if (4 * total > MAX_INDEX) throw new InputError(`${what} is past the limit of entries`);

  const [home, all] = [emptyPoints(count), emptyPoints(total)];
  const put = (into: Points, p: number, atom: number, i: number, j: number, k: number): void => {
    for (let c = 0; c < 3; c++) {
      const shift = i * frame[0][c] + j * frame[1][c] + k * frame[2][c];
      into.places[3 * p + c] = positions[3 * atom + c] + shift;
    }
    into.labels[4 * p] = atom;
    into.labels[4 * p + 1] = i;
    into.labels[4 * p + 2] = j;
    into.labels[4 * p + 3] = k;
  };
  for (let atom = 0, p = 0, at = 0; atom < count; atom++, at += 9) {
    put(home, atom, atom, ranges[at + 1], ranges[at + 4], ranges[at + 7]);
    for (let i = ranges[at]; i <= ranges[at + 2]; i++) {
      for (let j = ranges[at + 3]; j <= ranges[at + 5]; j++) {
        for (let k = ranges[at + 6]; k <= ranges[at + 8]; k++) put(all, p++, atom, i, j, k);
      }
    }
  }
  return { home, all };
}

/** Visits each pair within `reach` once. An atom's pairs with its own images count for one of ±R. */
export function forEachPair(
  atoms: CheckedAtoms,
  reach: number,
  visit: (atom: number, neighbour: Neighbour) => void,
): void {
  const search = new NeighbourSearch(atoms, reach);
  for (let atom = 0; atom < atoms.species.length; atom++) {
    for (let hit = search.near(atom) - 1; hit >= 0; hit--) {
      if (search.atomOf(hit) > atom) continue;
      const found = search.neighbour(atom, hit);
      if (found && (found.atom < atom || (found.i || found.j || found.k) > 0)) visit(atom, found);
    }
  }
}
