import { ComputationError } from "../../support/errors.js";
import type { Complex, Values } from "../complex.js";
import type { Analysis } from "./analysis.js";
import { productDiagonal, type ShiftedMatrix } from "./shifted.js";
import { largestInFronts } from "./tally.js";

/** With M scaled to order 1, an inverse of this norm has hardly two right digits. */
export const SINGULAR_NORM = 0.01 / Number.EPSILON;

/** The elimination's backward error, in units of the rounding of M's entries. */
const ROUNDINGS = 16;

/** Two measures of G's relative error. Each sees losses that the other misses. */
export interface Accuracy {
  /** max_i |Σ_j M_ij G_ji − 1|. */
  readonly residual: number;
  /** An estimate of what the rounding of M does to G. */
  readonly rounding: number;
}

/** What the rows of a scaled G show. Where each holds some of G's entries, several add up. */
export interface Evidence {
  /** Σ_j M_ij G_ji. */
  readonly products: Values;
  /** max_j |G_ij|, unless the pencil is definite and the shift complex. */
  readonly largest?: Float64Array;
  /** Otherwise this. */
  readonly peak?: Peak;
}

/** The largest part of any G_ii; and at the site of the largest |Im G_ii|, that, Σ_j |M_ij| and |Im M_ii|. */
export interface Peak {
  readonly largest: number;
  readonly imaginary: number;
  readonly row: number;
  readonly damping: number;
}

export function evidenceOf(
  analysis: Analysis,
  matrix: ShiftedMatrix,
  g: Values,
  halfPlane: number,
): Evidence {
  const products = rowProducts(analysis, matrix, g);
  return halfPlane
    ? { products, peak: peakOf(analysis, matrix, g) }
    : { products, largest: largestInRows(analysis, g) };
}

/** Refuses the inverse of a matrix that is singular to working precision. */
export function accuracyOf(
  { products, largest, peak }: Evidence,
  tally: Float64Array,
  shift: Complex,
): Accuracy {
  // Σ_i max_j |G_ij| is about ‖G‖ where one singular value dominates G.
  if (largest && !(largest.reduce((a, b) => a + b) < SINGULAR_NORM)) throw singularAt(shift);
  const residual = distancesFromOne(products).reduce((a, b) => Math.max(a, b));
  const sensitivity = peak ? sensitivityAt(peak) : largestInFronts(tally);
  return { residual, rounding: ROUNDINGS * Number.EPSILON * sensitivity };
}

export function singularAt({ re, im }: Complex): ComputationError {
  const shift = im === 0 ? `${re}` : `${re}${im < 0 ? "" : "+"}${im}i`;
  return new ComputationError(
    `the matrix is singular to working precision at the shift ${shift}: it has no inverse there`,
  );
}

/** |Σ_j M_ij G_ji − 1| for each i. */
export function rowResiduals(analysis: Analysis, matrix: ShiftedMatrix, g: Values): Float64Array {
  return distancesFromOne(rowProducts(analysis, matrix, g));
}

function rowProducts(analysis: Analysis, matrix: ShiftedMatrix, g: Values): Values {
  const products = productDiagonal(analysis, matrix, g);
  const { re: x, im: y } = matrix.shift;
  for (let i = 0; i < products.re.length; i++) {
    const gRe = g.re[analysis.diagonalEntry[i]];
    const gIm = g.im ? g.im[analysis.diagonalEntry[i]] : 0;
    products.re[i] -= x * gRe - y * gIm;
    if (products.im) products.im[i] -= x * gIm + y * gRe;
  }
  return products;
}

/** In the place of the real parts. */
function distancesFromOne({ re, im }: Values): Float64Array {
  for (let i = 0; i < re.length; i++) re[i] = Math.sqrt((re[i] - 1) ** 2 + (im ? im[i] ** 2 : 0));
  return re;
}

function largestInRows(
  { pattern: { size, rowStart } }: Analysis,
  { re, im }: Values,
): Float64Array {
  const largest = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      largest[i] = Math.max(largest[i], Math.abs(re[e]), im ? Math.abs(im[e]) : 0);
    }
  }
  return largest;
}

function peakOf(
  { pattern, diagonalEntry }: Analysis,
  { re, im, shift }: ShiftedMatrix,
  g: Values,
): Peak {
  let site = 0;
  let largest = 0;
  let imaginary = 0;
  for (let i = 0; i < diagonalEntry.length; i++) {
    const own = g.im ? Math.abs(g.im[diagonalEntry[i]]) : 0;
    largest = Math.max(largest, own, Math.abs(g.re[diagonalEntry[i]]));
    if (own > imaginary) [site, imaginary] = [i, own];
  }
  let row = Math.abs(shift.re);
  for (let e = pattern.rowStart[site]; e < pattern.rowStart[site + 1]; e++) row += Math.abs(re[e]);
  const damping = Math.abs((im?.[diagonalEntry[site]] ?? 0) - shift.im);
  return { largest, imaginary, row, damping };
}

/**
 * The change of G's diagonal under a relative change of M's entries, relative to the size of G,
 * for M = H − zS with a definite imaginary part. A change E moves G_ii by (GEG)_ii, and Ward's
 * identity gives the norm of a column of G: Σ_j |G_ji|² Im M_jj ≈ −Im G_ii. Only sites with a large
 * G_ii are weighed, since a high barrier has large entries where G is small.
 */
function sensitivityAt({ largest, imaginary, row, damping }: Peak): number {
  return (row * imaginary) / (damping * Math.max(largest, 1 / row));
}
