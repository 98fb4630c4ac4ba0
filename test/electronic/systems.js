// Seeded systems of every kind that the density takes, and ways to compare results.
import { continuumModel } from "../../src/electronic/index.js";
import { forEachEntry } from "../support/dense.js";
import { matrixOf, randomMatrix } from "../support/random.js";

export const KINDS = ["real", "complex", "overlap", "complex overlap", "mass", "complex mass"];

export function logUniform(least, most, random) {
  return least * (most / least) ** random();
}

export function diagonalMatrix(values) {
  return matrixOf(
    values.length,
    values.map((value, i) => [i, i, value]),
  );
}

/** A Gram matrix D(1 + X)†(1 + X)D + D²/20: positive definite, and seldom diagonally dominant. */
function randomOverlap(size, complex, random) {
  const x = randomMatrix({ size, degree: 1.5, complex, symmetry: "none", diagonal: 0 }, random);
  const strength = random();
  const scale = Array.from({ length: size }, () => 0.7 + random());
  const rows = scale.map((_, k) => [[k, 1, 0]]);
  forEachEntry(x, (k, j, re, im) => rows[k].push([j, strength * re, strength * im]));
  const entries = scale.map((d, i) => [i, i, (d * d) / 20]);
  for (const row of rows) {
    for (const [i, a, b] of row) {
      for (const [j, c, d] of row) {
        const weight = scale[i] * scale[j];
        entries.push([i, j, weight * (a * c + b * d), weight * (a * d - b * c)]);
      }
    }
  }
  return matrixOf(size, entries);
}

/** A system of about `size` sites, with a spectrum of order 1. */
export function randomSystem(kind, size, random) {
  const complex = kind.startsWith("complex");
  if (kind.endsWith("mass")) {
    const axes = 1 + Math.floor(3 * random());
    const side = () => Math.max(2, Math.round(size ** (1 / axes) * (0.7 + 0.6 * random())));
    return continuumModel({
      size: Array.from({ length: axes }, side),
      stencil: "compact",
      boundary: complex ? { twist: 0.7 } : random() < 0.5 ? "open" : "periodic",
      potential: () => 2 * random() - 2,
    });
  }
  const matrix = randomMatrix({ size, degree: 3, complex, symmetry: "hermitian" }, random);
  if (!kind.endsWith("overlap")) return { matrix };
  return { matrix, overlap: randomOverlap(size, complex, random) };
}

export function largestDifference(a, b) {
  if (a.length !== b.length) return Infinity;
  return a.reduce((largest, value, k) => Math.max(largest, Math.abs(value - b[k])), 0);
}

/** For sparse matrices on one pattern. */
export function matrixDifference(a, b) {
  const imaginary = ({ re, im }) => im ?? new Float64Array(re.length);
  return Math.max(largestDifference(a.re, b.re), largestDifference(imaginary(a), imaginary(b)));
}
