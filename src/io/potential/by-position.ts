import { InputError } from "../../support/errors.js";
import type { List } from "./list.js";

/** More rows than this at one place are not orbitals of one atom. */
const MAX_NEIGHBOURS = 256;

/** A fiftieth of the mean spacing of `count` places spread over the sites' extent. */
function toleranceOf(positions: Float64Array, axes: number, count: number): number {
  const extents = Array.from({ length: axes }, (_, axis) => {
    const along = positions.filter((_, k) => k % 3 === axis);
    return along.reduce((a, b) => Math.max(a, b)) - along.reduce((a, b) => Math.min(a, b));
  }).filter((extent) => extent > 0);
  if (extents.length === 0) return 1e-6;
  return 0.02 * (extents.reduce((a, b) => a * b) / count) ** (1 / extents.length);
}

/** Each site takes the value listed at its position. Without `fallback`, each must have one. */
export function byPosition(
  { table, axes, values }: List,
  positions: Float64Array,
  fallback?: number,
): Float64Array {
  const places = fallback === undefined ? values.length : positions.length / 3;
  const tolerance = toleranceOf(positions, axes.length, places);

  // A row is filed under every box that a site within the tolerance of it could fall in. Boxes are
  // hashed to chains of entries, so that a long list costs a few integers a row.
  const box = (coordinate: number): number => Math.round(coordinate / (10 * tolerance));
  const mix = (hash: number, index: number): number =>
    Math.imul((hash ^ (hash >>> 15)) + index, 0x9e3779b1);
  const heads = new Int32Array(2 * values.length + 1).fill(-1);
  const chainOf = (hash: number): number => (hash >>> 0) % heads.length;
  const chainsOf = (row: number): Set<number> => {
    let hashes = [0];
    for (const axis of axes) {
      const [low, high] = [box(axis[row] - tolerance), box(axis[row] + tolerance)];
      const upper = high === low ? [] : hashes.map((hash) => mix(hash, high));
      hashes = hashes.map((hash) => mix(hash, low)).concat(upper);
    }
    return new Set(hashes.map(chainOf));
  };
  const entries = values.reduce((sum, _, row) => sum + chainsOf(row).size, 0);
  const [rowOf, next] = [new Int32Array(entries), new Int32Array(entries)];
  for (let row = 0, entry = 0; row < values.length; row++) {
    for (const chain of chainsOf(row)) {
      rowOf[entry] = row;
      next[entry] = heads[chain];
      heads[chain] = entry++;
    }
  }
  const rowsNear = (at: readonly number[]): number[] => {
    const rows: number[] = [];
    let entry = heads[chainOf(at.map(box).reduce(mix, 0))];
    for (; entry >= 0 && rows.length < MAX_NEIGHBOURS; entry = next[entry]) rows.push(rowOf[entry]);
    return rows.reverse();
  };

  const used = new Uint8Array(values.length);
  const result = new Float64Array(positions.length / 3).map((_, site) => {
    const at = axes.map((_, k) => positions[3 * site + k]);
    const distance = (row: number): number => Math.hypot(...at.map((x, k) => x - axes[k][row]));
    const rows = rowsNear(at)
      .filter((row) => distance(row) <= tolerance)
      .sort((a, b) => distance(a) - distance(b));
    if (rows.length === 0) {
      if (fallback !== undefined) return fallback;
      throw new InputError(
        `${table.name}: no row gives site ${site}, at (${at.map((x) => Number(x.toPrecision(6))).join(", ")})`,
      );
    }
    const rival = rows.find(
      (row) => distance(row) === distance(rows[0]) && values[row] !== values[rows[0]],
    );
    if (rival !== undefined) table.fail(table.rows.get(rival), "this place is listed twice");
    for (const row of rows) used[row] = 1;
    return values[rows[0]];
  });
  const stray = used.indexOf(0);
  if (stray >= 0) table.fail(table.rows.get(stray), "no site lies at this place");
  return result;
}
