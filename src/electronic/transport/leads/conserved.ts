import { Algebra, algebraOn } from "../../../linalg/dense/algebra.js";
import { eigenpairs } from "../../../linalg/dense/eigen.js";
import * as dense from "../../../linalg/dense/matrix.js";
import {
  adjoint,
  combine,
  expand,
  largest,
  span,
  type Dense,
  type Entries,
} from "../../../linalg/dense/matrix.js";
import type { MatrixLike } from "../../../linalg/sparse/convert.js";
import { requireHermitian } from "../../../linalg/sparse/hermitian.js";
import { toRectangular } from "../../../linalg/sparse/rectangular.js";
import { InputError, type Warn } from "../../../support/errors.js";
import { entriesOf, mapBlocks, type HalfChain } from "./blocks.js";

/** The part of a lead in which a conserved quantity has one value. */
export interface LeadPart extends HalfChain {
  readonly value: number | null;
}

/** Closer eigenvalues of a law are one, as parts of its largest. */
const SAME_VALUE = 1e-6;
/** What may join two blocks, as a part of a matrix's largest element. */
const LARGEST_LEAK = 1e-10;

/** A lead as one lead for each eigenvalue of a matrix that it conserves, in ascending order. */
export function splitByLaw(
  { chain, side, coupling }: HalfChain,
  law: MatrixLike,
  onWarning: Warn,
): LeadPart[] {
  const { size } = chain;
  // On one back end, so that a work directory finds the same bits on every machine.
  const algebra = algebraOn("wasm");
  const spaces = eigenspacesOf(algebra, law, size, onWarning);
  return spaces.map(({ value, basis }) => {
    const projected = (name: string, entries: Entries): Dense => {
      const whole = expand(entries, size, size);
      const image = algebra.product(whole, basis);
      const block = algebra.inner(basis, image);
      const leak = largest(combine([1, image], [-1, algebra.product(basis, block)]));
      if (leak <= LARGEST_LEAK * largest(whole)) return block;
      throw new InputError(`its ${name} does not commute with its conservation law`);
    };
    const cell = mapBlocks(chain.cell, (entries) => {
      const block = projected("cell", entries);
      return nonzerosOf(dense.hermitianPart(block));
    });
    const forward = mapBlocks(chain.forward, (entries) =>
      nonzerosOf(projected("hopping", entries)),
    );
    const joined = mapBlocks(coupling, (entries) => {
      const sites = [...new Set(entries.rows)];
      const rows = entries.rows.map((site) => sites.indexOf(site));
      const part = nonzerosOf(
        algebra.product(expand({ ...entries, rows }, sites.length, size), basis),
      );
      return { ...part, rows: part.rows.map((row) => sites[row]) };
    });
    return { chain: { size: basis.columns, cell, forward }, side, coupling: joined, value };
  });
}

/** A law with fewer rows than the cell is repeated along its diagonal. */
function eigenspacesOf(
  algebra: Algebra,
  law: MatrixLike,
  size: number,
  onWarning: Warn,
): { value: number; basis: Dense }[] {
  const given = toRectangular(law);
  const [rows, columns] = given.shape;
  if (rows !== columns || size % rows !== 0) {
    throw new InputError(
      `its conservation law is ${rows} × ${columns}, but must be a square whose rows divide the ${size} of its cell`,
    );
  }
  const matrix = expand(
    entriesOf(requireHermitian(given, "its conservation law", onWarning)),
    rows,
    rows,
  );
  const { values, vectors } = eigenpairs(algebra, matrix);
  const gap = SAME_VALUE * largest(matrix);
  const starts = span(0, rows).filter((k) => k === 0 || values[k] - values[k - 1] > gap);
  return Array.from(starts, (start, block) => {
    const own = dense.select(vectors, undefined, span(start, starts[block + 1] ?? rows));
    const basis = dense.zeros(size, (own.columns * size) / rows);
    for (let copy = 0; copy < size / rows; copy++) {
      const placed = (count: number): Int32Array => span(copy * count, (copy + 1) * count);
      dense.addAt(basis, placed(rows), placed(own.columns), own);
    }
    return { value: values[start], basis };
  });
}

/** Row by row, as `entriesOf` lists them. */
function nonzerosOf(a: Dense): Entries {
  const { re, im } = adjoint(a);
  const places = span(0, re.length).filter((at) => re[at] !== 0 || im[at] !== 0);
  return {
    rows: places.map((at) => Math.floor(at / a.columns)),
    columns: places.map((at) => at % a.columns),
    re: Float64Array.from(places, (at) => re[at]),
    im: Float64Array.from(places, (at) => 0 - im[at]),
  };
}
