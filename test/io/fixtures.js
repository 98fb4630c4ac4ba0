// Files of every format, written here from the formats' layouts and not by the library's writers.
import { fileURLToPath } from "node:url";
import { zipSync } from "fflate";
import { readSystem } from "../../src/io/system.js";

export const bytesOf = (content) => (typeof content === "string" ? Buffer.from(content) : content);

/** Reads one file, or several by name, and collects the warnings. */
export async function read(files, options = {}) {
  const named = typeof files === "string" || files instanceof Uint8Array ? { h: files } : files;
  const warnings = [];
  const system = await readSystem(
    Object.fromEntries(Object.entries(named).map(([name, content]) => [name, bytesOf(content)])),
    { onWarning: (message) => warnings.push(message), ...options },
  );
  return { ...system, warnings };
}

/** Rows of [re, im], with no negative zeros. */
export function dense({ size, rowStart, columns, re, im }) {
  const rows = Array.from({ length: size }, () => Array.from({ length: size }, () => [0, 0]));
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      rows[i][columns[e]] = [re[e] + 0, (im?.[e] ?? 0) + 0];
    }
  }
  return rows;
}

export const complexified = (rows) =>
  rows.map((row) => row.map((value) => (Array.isArray(value) ? value : [value, 0])));

/** Neither is symmetric, so a reader that transposes or conjugates is caught. */
export const REAL = complexified([
  [1.5, -0.25, 0],
  [2, 0, 0.001],
  [0, -7, 3.125],
]);
export const COMPLEX = complexified([
  [[1.5, 0.5], [-0.25, 2], 0],
  [[2, -1], 0, 0.001],
  [0, [0, -7], 3.125],
]);

const isComplex = (rows) => rows.flat().some(([, im]) => im !== 0);
const partsOf = (rows) => (isComplex(rows) ? (value) => value : ([re]) => [re]);
const transposed = (rows) => rows.map((_, j) => rows.map((row) => row[j]));
const text = (lines) => lines.map((line) => `${[line].flat().join(" ")}\n`).join("");
const binary = (...arrays) => Buffer.concat(arrays.map(({ buffer }) => Buffer.from(buffer)));
const int32 = (list) => Int32Array.from(list);
const int64 = (list) => BigInt64Array.from(list, BigInt);

/** Compressed columns, with indices from 1. */
function compressed(rows) {
  const stored = { pointers: [1], indices: [], values: [] };
  for (const column of transposed(rows)) {
    column.forEach((value, i) => {
      if (value.every((part) => part === 0)) return;
      stored.indices.push(i + 1);
      stored.values.push(...partsOf(rows)(value));
    });
    stored.pointers.push(stored.indices.length + 1);
  }
  return { ...stored, size: rows.length, count: stored.indices.length };
}

export function matrixMarket(rows) {
  const entries = rows.flatMap((row, i) =>
    row.flatMap((value, j) =>
      value.some(Boolean) ? [[i + 1, j + 1, ...partsOf(rows)(value)]] : [],
    ),
  );
  const banner = `%%MatrixMarket matrix coordinate ${isComplex(rows) ? "complex" : "real"} general`;
  return text([banner, [rows.length, rows.length, entries.length], ...entries.reverse()]);
}

export function pexsiText(rows, header = (n, count) => [n, n, count, 0]) {
  const { size, count, pointers, indices, values } = compressed(rows);
  return text([header(size, count), pointers, indices, values]);
}

export function pexsiBinary(rows) {
  const { size, count, pointers, indices, values } = compressed(rows);
  const integers = [size, count, size + 1, ...pointers, count, ...indices, count];
  return binary(int32(integers), Float64Array.from(values));
}

export function elsi(rows, { wide = true, electrons = -910910 } = {}) {
  const { size, count, pointers, indices, values } = compressed(rows);
  const header = [170915, -910910, Number(isComplex(rows)), size, electrons, count];
  const integers = [...header, ...Array(10).fill(-910910), ...pointers.slice(0, -1)];
  return binary((wide ? int64 : int32)(integers), int32(indices), Float64Array.from(values));
}

export function dftb(rows) {
  const header = ["# REAL NALLORB NKPOINT", [isComplex(rows) ? "F" : "T", rows.length, 1]];
  const columns = transposed(rows).map((column) => column.flatMap(partsOf(rows)));
  return text([...header, "# IKPOINT", 1, "# MATRIX", ...columns]);
}

export function npyFile(dtype, shape, data, order = "False") {
  const header = `{'descr': '${dtype}', 'fortran_order': ${order}, 'shape': (${shape.map((n) => `${n},`).join(" ")}), }\n`;
  const start = Buffer.from(
    `\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`,
    "latin1",
  );
  return Buffer.concat([start, binary(data)]);
}

export function npy(rows) {
  const values = Float64Array.from(rows.flat().flatMap(partsOf(rows)));
  return npyFile(isComplex(rows) ? "<c16" : "<f8", [rows.length, rows.length], values);
}

export function npz(rows, changes = {}) {
  const { size, count, pointers, indices, values } = compressed(rows);
  const fromZero = (list) => npyFile("<i4", [list.length], int32(list.map((index) => index - 1)));
  return zipSync(
    {
      "indices.npy": fromZero(indices),
      "indptr.npy": fromZero(pointers),
      "format.npy": npyFile("|S3", [], new TextEncoder().encode("csc")),
      "shape.npy": npyFile("<i8", [2], int64([size, size])),
      "data.npy": npyFile(isComplex(rows) ? "<c16" : "<f8", [count], Float64Array.from(values)),
      ...changes,
    },
    { mtime: "2020-01-01" },
  );
}

/** Wannier90 blocks are {cell, weight, rows}; `rows[m][n]` is ⟨m, 0|H|n, R⟩ as printed. */
const elementsOf = (rows) =>
  transposed(rows).flatMap((column, n) => column.map((value, m) => [m + 1, n + 1, ...value]));
const counts = (blocks) => [
  blocks[0].rows.length,
  blocks.length,
  blocks.map(({ weight = 1 }) => weight),
];

export function hr(blocks) {
  const field = (value, k) => (k < 5 ? String(value).padStart(5) : value.toFixed(6).padStart(12));
  const body = blocks.flatMap(({ cell, rows }) =>
    elementsOf(rows).map((element) => [...cell, ...element].map(field).join("")),
  );
  return text([" written on 1Jan2020 at 10:00:00", ...counts(blocks), ...body]);
}

export function tb(blocks, vectors, centres) {
  const position = (cell, [m, n]) =>
    (m === n && cell.every((step) => step === 0) ? centres[m - 1] : [9, 9, 9]).flatMap((x) => [
      x,
      0,
    ]);
  return text([
    " written on 1Jan2020 at 10:00:00",
    ...vectors,
    ...counts(blocks),
    ...blocks.flatMap(({ cell, rows }) => ["", cell, ...elementsOf(rows)]),
    ...blocks.flatMap(({ cell, rows }) => [
      "",
      cell,
      ...elementsOf(rows).map((element) => [element[0], element[1], ...position(cell, element)]),
    ]),
  ]);
}

/** `shiftsOf(cell, m, n)` lists the shifts T of one hopping, with orbitals from 1. */
export function wsvec(blocks, shiftsOf) {
  const records = blocks.flatMap(({ cell, rows }) =>
    elementsOf(rows).flatMap(([n, m]) => [
      [...cell, m, n],
      shiftsOf(cell, m, n).length,
      ...shiftsOf(cell, m, n),
    ]),
  );
  return text(["## written with use_ws_distance=.true.", ...records]);
}

const home = (rows) => [{ cell: [0, 0, 0], rows }];
const CUBIC = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** For each format, a file that holds the matrix `rows`. */
export const WRITERS = {
  "matrix-market": matrixMarket,
  "wannier90-hr": (rows) => hr(home(rows)),
  "wannier90-tb": (rows) =>
    tb(
      home(rows),
      CUBIC,
      rows.map(() => [0, 0, 0]),
    ),
  elsi,
  "pexsi-text": pexsiText,
  "pexsi-binary": pexsiBinary,
  dftb,
  npz,
  npy,
};

const utf16 = (content) => Buffer.from(content, "utf16le");

/** Ways in which the same text gets saved. */
export const SAVED_AS = {
  "with a byte-order mark": (content) => `\ufeff${content}`,
  "in UTF-16": (content) => utf16(`\ufeff${content.replaceAll("\n", "\r\n")}`),
  "in big-endian UTF-16": (content) => utf16(`\ufeff${content}`).swap16(),
  "with CRLF": (content) => content.replaceAll("\n", "\r\n"),
  "with CR": (content) => content.replaceAll("\n", "\r"),
  "with tabs": (content) => content.replace(/ +/g, "\t"),
  "with blank lines": (content) => `\n${content.replaceAll("\n", " \n\n")}`,
  "with no last line end": (content) => content.trimEnd(),
  "in capitals": (content) => content.toUpperCase(),
  "in lower case": (content) => content.toLowerCase(),
  "under a title": (content) => `Run 3 of März\n${content}`,
  "under a title in Latin-1": (content) => Buffer.from(`März\n${content}`, "latin1"),
  "with D exponents": (content) => content.replace(/0\.0010*/g, "1.0D-3"),
  "with bare exponents": (content) => content.replace(/0\.0010*/g, "1.0-003"),
};

/** The path of a file that another program wrote, or would. */
export const programFile = (name) =>
  fileURLToPath(new URL(`../fixtures/programs/${name}`, import.meta.url));
