// Seeded random numbers and sparse matrices.
import { fromTriplets } from "../../src/linalg/sparse/triplets.js";

/** A stream of numbers in [0, 1), by the minimal standard generator. */
export function randomStream(seed) {
  let state = 1 + (Math.abs(seed) % 2147483646);
  const next = () => (state = (48271 * state) % 2147483647) / 2147483647;
  next();
  next();
  return next;
}

/** Pairs i > j: about `degree` neighbours for each site, mostly near ones. */
export function randomEdges(size, degree, random) {
  const edges = new Map();
  for (let k = 0; k < (size * degree) / 2; k++) {
    const i = Math.floor(size * random());
    const j = (i + Math.floor(size * random() ** 3)) % size;
    if (i !== j)
      edges.set(Math.max(i, j) * size + Math.min(i, j), [Math.max(i, j), Math.min(i, j)]);
  }
  return [...edges.values()];
}

/** A sparse matrix from a list of [row, column, re, im]. Real unless some `im` is given. */
export function matrixOf(size, entries) {
  const part = (k) => entries.map((entry) => entry[k] ?? 0);
  const triplets = { size, rows: part(0), columns: part(1), re: part(2) };
  return fromTriplets(entries.some((entry) => entry[3]) ? { ...triplets, im: part(3) } : triplets);
}

/** `symmetry` is "symmetric", "hermitian" or "none". `diagonal` scales the diagonal's entries. */
export function randomMatrix({ size, degree, complex, symmetry, diagonal = 1 }, random) {
  const draw = () => [2 * random() - 1, complex ? 2 * random() - 1 : 0];
  const entries = [];
  for (const [i, j] of randomEdges(size, degree, random)) {
    const [re, im] = draw();
    entries.push([i, j, re, im]);
    if (symmetry !== "none") entries.push([j, i, re, symmetry === "hermitian" ? -im : im]);
    else if (random() < 0.8) entries.push([j, i, ...draw()]);
  }
  for (let i = 0; i < size && diagonal > 0; i++) {
    const [re, im] = draw();
    entries.push([i, i, diagonal * re, symmetry === "hermitian" ? 0 : diagonal * im]);
  }
  return matrixOf(size, entries);
}
