import * as math from "mathjs";
import { Matrix } from "ml-matrix";
import ndarray from "ndarray";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/support/errors.js";
import { toSparse } from "../../src/linalg/sparse/convert.js";

const plain = ({ size, rowStart, columns, re, im }) => ({
  size,
  rowStart: [...rowStart],
  columns: [...columns],
  re: [...re],
  im: im && [...im],
});

// Unsymmetric, so that a transposed reading shows.
const rows = [
  [1, 2, 0],
  [0, 0, 0],
  [3, 0, 4],
];
const expected = { size: 3, rowStart: [0, 2, 2, 4], columns: [0, 1, 0, 2], re: [1, 2, 3, 4] };

describe("toSparse", () => {
  it.each([
    ["nested arrays", rows],
    ["typed rows", rows.map((row) => Float32Array.from(row))],
    ["ml-matrix", new Matrix(rows)],
    ["a dense mathjs matrix", math.matrix(rows)],
    ["a sparse mathjs matrix", math.sparse(rows)],
    ["mathjs BigNumbers", math.bignumber(math.matrix(rows))],
    ["mathjs fractions", math.fraction(math.matrix(rows))],
    ["a column-major ndarray", ndarray([1, 0, 3, 2, 0, 0, 0, 0, 4], [3, 3], [1, 3])],
    ["unsorted CSR", { indptr: [0, 3, 3, 5], indices: [1, 0, 1, 2, 0], data: [1, 1, 1, 4, 3] }],
    [
      "CSR with 64-bit indices",
      {
        shape: [3, 3],
        indptr: BigInt64Array.of(0n, 2n, 2n, 4n),
        indices: BigInt64Array.of(0n, 1n, 0n, 2n),
        data: expected.re,
      },
    ],
    ["its own form in plain arrays", expected],
    ["triplets", { size: 3, rows: [2, 0, 2, 0], columns: [2, 1, 0, 0], re: [4, 2, 3, 1] }],
  ])("reads %s", (_, input) => {
    expect(plain(toSparse(input))).toEqual(expected);
  });

  it("reads complex entries unconjugated", () => {
    const entries = [
      [0, math.complex(1, 2)],
      [3, 0],
    ];
    const csr = { indptr: [0, 1, 2], indices: [1, 0], data: [{ re: 1, im: 2 }, 3] };
    for (const input of [entries, math.matrix(entries), math.sparse(entries), csr]) {
      expect(plain(toSparse(input))).toMatchObject({ columns: [1, 0], re: [1, 3], im: [2, 0] });
    }
  });

  it("does not copy a matrix that is in its own form", () => {
    const matrix = toSparse(rows);
    expect(toSparse(matrix)).toBe(matrix);
  });

  const own = toSparse(rows);
  it.each([
    ["null", null, /expected a matrix/],
    ["a path", "H.mtx", /expected a matrix/],
    ["no rows", [], /size/],
    ["a flat list", [1, 2], /square/],
    ["ragged rows", [[1, 2], [3]], /1 columns in row 1/],
    ["an oblong matrix", Matrix.ones(2, 3), /2 × 3/],
    ["a vector", math.matrix([1, 2]), /square/],
    ["three axes", ndarray(new Float64Array(8), [2, 2, 2]), /2 × 2 × 2/],
    ["text", [["1"]], /\(0, 0\).*not a finite number/],
    ["a quantity with a unit", math.matrix([[math.unit("1 eV")]]), /not a finite number/],
    ["NaN", { ...own, re: Float64Array.of(1, 2, NaN, 4) }, /\(2, 0\).*not a finite number/],
    ["a column outside", { ...own, columns: Int32Array.of(0, 1, 0, 3) }, /no position/],
    ["too few values", { ...own, re: Float64Array.of(1) }, /same length/],
    ["falling pointers", { ...own, rowStart: Int32Array.of(0, 3, 2, 4) }, /row pointers/],
    ["pointers from 1", { indptr: [1, 2], indices: [1], data: [1] }, /row pointers/],
    ["CSC", { format: "csc", indptr: [0, 1], indices: [0], data: [1] }, /"csc"/],
  ])("refuses %s", (_, input, message) => {
    expect(() => toSparse(input)).toThrow(InputError);
    expect(() => toSparse(input)).toThrow(message);
  });
});
