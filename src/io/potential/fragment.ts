import { cellOf } from "../../electronic/models/positions.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import type { List } from "./list.js";

/** Fewer cells than this are impurities wherever they lie. */
const FEWEST_CELLS = 4;

/**
 * Refuses impurities that may be the start of a whole list, or the whole list of a smaller lattice:
 * those where every cell that comes before a listed one along an axis is listed too. One value
 * throughout is a gate. `isListed` is 1 at each site that the list names.
 */
export function requireNoFragment(
  { table, values }: List,
  isListed: Float64Array,
  { matrix, geometry }: Hamiltonian,
): void {
  if (values.every((value) => value === values[0] && value !== 0)) return;
  const { size = [matrix.size], orbitals = 1, slots } = geometry?.lattice ?? {};
  const [ABSENT, PRESENT, LISTED] = [0, 1, 2];
  const states = new Uint8Array(size.reduce((a, b) => a * b)).fill(ABSENT);
  const listed: number[] = [];
  isListed.forEach((mark, site) => {
    const cell = Math.floor((slots?.[site] ?? site) / orbitals);
    if (mark && states[cell] !== LISTED) listed.push(cell);
    states[cell] = Math.max(states[cell], mark ? LISTED : PRESENT);
  });
  if (listed.length < FEWEST_CELLS) return;

  const indices = listed.map((cell) => cellOf(cell, size, 1));
  const strides = size.map((_, axis) => size.slice(axis + 1).reduce((a, b) => a * b, 1));
  // A whole list may count from 1.
  const first = indices.every((at) => size.every((n, axis) => n === 1 || at[axis] > 0)) ? 1 : 0;
  const hasGap = listed.some((cell, k) =>
    strides.some((stride, axis) => indices[k][axis] > first && states[cell - stride] === PRESENT),
  );
  if (hasGap) return;
  table.fail(
    table.rows.get(values.length - 1),
    `the table ends after the first ${listed.length} cells of ${size.join(" × ")}, as if cut short or ` +
      "of a smaller lattice; if the rest is zero, add a row that gives the last cell 0",
  );
}
