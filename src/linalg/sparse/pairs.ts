import type { NdArray } from "ndarray";
import { InputError } from "../../support/errors.js";
import { toSparse } from "./convert.js";
import type { SparseMatrix } from "./matrix.js";
import { symmetricUnion, valuesOn } from "./pattern.js";

/** Two site numbers for each pair, from 0: a list, or an array shaped [pairs, 2]. */
export type Pairs = readonly ArrayLike<number>[] | NdArray;

/** The first and the second site of each pair, checked against a matrix of this size. */
export function sitesOfPairs(
  pairs: Pairs,
  size: number,
): { rows: Int32Array; columns: Int32Array } {
  const [array, list] = [pairs as NdArray, pairs as ArrayLike<number>[]];
  const isList = Array.isArray(pairs);
  if (!isList && !(array?.shape?.length === 2 && array.shape[1] === 2)) {
    throw new InputError("pairs must be a list of two site numbers each, such as [[0, 5]]");
  }
  const count = isList ? list.length : array.shape[0];
  const [rows, columns] = [new Int32Array(count), new Int32Array(count)];
  const isSite = (i: number): boolean => Number.isInteger(i) && i >= 0 && i < size;
  for (let k = 0; k < count; k++) {
    const pair = isList ? list[k] : [array.get(k, 0), array.get(k, 1)];
    if (pair?.length !== 2 || !isSite(pair[0]) || !isSite(pair[1])) {
      throw new InputError(
        `(${pair}) is no position in a ${size} × ${size} matrix: a pair is two whole numbers ` +
          `from 0 to ${size - 1}`,
      );
    }
    rows[k] = pair[0];
    columns[k] = pair[1];
  }
  return { rows, columns };
}

/** The same matrix with a zero stored at each pair that it lacks, in both orders. */
export function withPairs(matrix: SparseMatrix, pairs: Pairs): SparseMatrix {
  const { size } = matrix;
  const { rows, columns } = sitesOfPairs(pairs, size);
  const added = toSparse({ size, rows, columns, re: new Float64Array(rows.length) });
  const pattern = symmetricUnion(size, [matrix, added]);
  const isSame = pattern.columns.length === matrix.columns.length;
  return isSame ? matrix : { ...pattern, ...valuesOn(pattern, matrix) };
}
