import type { Entries } from "../../../linalg/dense/matrix.js";
import type { Blocks, Chain } from "../../../linalg/open/tasks.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { tripletsOf } from "../../../linalg/sparse/triplets.js";

/** A lead as half of a chain. The rows of its coupling are the device's sites. */
export interface HalfChain {
  readonly chain: Chain;
  readonly side: 1 | -1;
  readonly coupling: Blocks;
}

/** The nonzeros, row by row, so that equal matrices give equal lists. */
export function entriesOf(matrix: SparseMatrix): Entries {
  const { columns, re, im = new Float64Array(re.length) } = matrix;
  const all = { rows: tripletsOf(matrix).rows, columns, re, im };
  const nonzero = Array.from(re.keys()).filter((e) => re[e] !== 0 || all.im[e] !== 0);
  return picked(all, nonzero);
}

export function adjointOf({ rows, columns, re, im }: Entries): Entries {
  const order = Array.from(re.keys()).sort((a, b) => columns[a] - columns[b] || rows[a] - rows[b]);
  return picked({ rows: columns, columns: rows, re, im: im.map((x) => 0 - x) }, order);
}

function picked({ rows, columns, re, im }: Entries, which: readonly number[]): Entries {
  return {
    rows: Int32Array.from(which, (e) => rows[e]),
    columns: Int32Array.from(which, (e) => columns[e]),
    re: Float64Array.from(which, (e) => re[e]),
    im: Float64Array.from(which, (e) => im[e]),
  };
}

export function mapBlocks({ h, s }: Blocks, map: (entries: Entries) => Entries): Blocks {
  return { h: map(h), ...(s && { s: map(s) }) };
}

export function areEqual(a: Blocks, b: Blocks): boolean {
  const lists = ({ h, s }: Blocks): (Int32Array | Float64Array)[] =>
    (s ? [h, s] : [h]).flatMap(({ rows, columns, re, im }) => [rows, columns, re, im]);
  const [first, second] = [lists(a), lists(b)];
  return first.every(
    (list, k) =>
      list.length === second[k].length && list.every((x: number, e: number) => x === second[k][e]),
  );
}
