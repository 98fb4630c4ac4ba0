import { InputError } from "../../support/errors.js";
import type { Complex } from "../complex.js";
import { toSparse, type CsrArrays, type MatrixLike } from "./convert.js";
import type { SparseMatrix } from "./matrix.js";
import type { Triplets } from "./triplets.js";

/** Any form of a square matrix may have another shape here. Triplets then state `shape` for `size`. */
export type RectangularLike =
  MatrixLike | (Omit<Triplets, "size"> & { readonly shape: readonly number[] });

/** A matrix of any shape, in the corner of a square one. */
export interface Rectangular extends SparseMatrix {
  readonly shape: readonly number[];
}

export function toRectangular(input: RectangularLike): Rectangular {
  const shape = shapeOf(input);
  if (!shape) {
    const square = toSparse(input as MatrixLike);
    return { ...square, shape: [square.size, square.size] };
  }
  if (shape.length !== 2 || !shape.every((side) => Number.isInteger(side) && side > 0)) {
    throw new InputError(`expected a matrix, got the shape ${shape.join(" × ")}`);
  }
  const { size, rowStart, columns, re, im } = toSparse(padded(input, shape));
  if (rowStart[shape[0]] < rowStart[size] || columns.some((column) => column >= shape[1])) {
    throw new InputError(`a matrix has an entry outside its shape, ${shape.join(" × ")}`);
  }
  return { size, rowStart, columns, re, im, shape };
}

/** Undefined for the forms that can only be square. */
function shapeOf(input: RectangularLike): readonly number[] | undefined {
  if (Array.isArray(input)) return [input.length, input[0]?.length ?? 0];
  if (typeof input !== "object" || input === null) return undefined;
  if ("shape" in input && input.shape) return Array.from(input.shape);
  if ("size" in input) return typeof input.size === "function" ? input.size() : undefined;
  if ("indptr" in input) {
    const columns = Array.from<number | bigint>(input.indices ?? []).map(Number);
    return [input.indptr.length - 1, columns.reduce((most, j) => Math.max(most, j + 1), 1)];
  }
  return "get" in input && "rows" in input ? [input.rows, input.columns] : undefined;
}

function padded(input: RectangularLike, [height, width]: readonly number[]): MatrixLike {
  const size = Math.max(height, width);
  if ("rowStart" in input) return input;
  if ("re" in input) return { ...input, size };
  if ("indptr" in input) {
    const given = Array.from<number | bigint>(input.indptr).map(Number);
    const indptr = [...given, ...new Array<number>(size - height).fill(given[given.length - 1])];
    return { ...input, indptr, shape: [size, size] } satisfies CsrArrays;
  }
  // The rest are listed as a sparse mathjs matrix lists itself.
  type Visit = (value: unknown, index: number[]) => void;
  const listing = (forEach: (visit: Visit) => void): MatrixLike => ({
    size: () => [size, size],
    forEach,
  });
  if (!Array.isArray(input) && "forEach" in input) {
    return listing((visit) => (input.forEach as (v: Visit, skip: boolean) => void)(visit, true));
  }
  const rows = input as readonly ArrayLike<number | Complex>[];
  if (Array.isArray(input) && rows.some((row) => row?.length !== width)) {
    throw new InputError(`a matrix's rows must all have the length of the first, ${width}`);
  }
  const get = "get" in input ? input.get.bind(input) : (i: number, j: number) => rows[i][j];
  return listing((visit) => {
    for (let i = 0; i < height; i++) for (let j = 0; j < width; j++) visit(get(i, j), [i, j]);
  });
}
