/**
 * Non-reciprocal couplings make G grow exponentially along one direction, and pivots chosen by size
 * then lose its diagonal. A similarity D⁻¹MD keeps the diagonal and can undo the growth. The best D
 * minimises the norm of the couplings (Osborne, 1960): with D = exp(φ/2),
 *
 *     F(φ) = Σ_(i≠j) |M_ij|² exp(φ_j − φ_i).
 *
 * F is convex and its Hessian is a graph Laplacian, so Newton's method takes a few real factorisations.
 */
import { sharedCopy } from "../support/platform/memory.js";
import type { Values } from "./complex.js";
import type { Analysis } from "./hierarchy/analysis.js";
import { Inversion, planFor } from "./hierarchy/inversion.js";
import type { Pencil } from "./hierarchy/pencil.js";
import { Substitution } from "./hierarchy/substitution.js";
import { Workspace } from "./hierarchy/workspace.js";
import { createCore } from "./kernels/backend.js";
import type { Backend } from "./kernels/kernels.js";

const MOST_STEPS = 24;
/** Makes the Laplacian definite, relative to its diagonal. */
const RIDGE = 1e-13;
/** Growth by fewer powers of two than this, across the whole system, does no harm. */
const HARMLESS_BITS = 4;

/** log₂ D in whole numbers, so that the similarity rounds nothing; undefined if none is needed. */
export function balance(
  analysis: Analysis,
  pencil: Pencil,
  backend: Backend,
): Int32Array | undefined {
  const { size, rowStart, columns } = analysis.pattern;
  const moved = (weights: Float64Array, step: Float64Array): Float64Array => {
    const next = new Float64Array(weights.length);
    for (let i = 0; i < size; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        if (weights[e] > 0) next[e] = weights[e] * Math.exp(step[columns[e]] - step[i]);
      }
    }
    return next;
  };
  const norm = (weights: Float64Array): number => weights.reduce((sum, weight) => sum + weight, 0);

  let weights = couplingSquares(analysis, pencil);
  if (weights.every((weight, e) => weight === weights[analysis.mirror[e]])) return undefined;
  const workspace = new Workspace(createCore(backend));
  const phi = new Float64Array(size);
  for (let round = 0; round < MOST_STEPS; round++) {
    let step = newtonStep(analysis, weights, workspace);
    if (!(bitsSpanned(step) > 1)) break;
    let next = moved(weights, step);
    while (!(norm(next) <= norm(weights)) && bitsSpanned(step) > 1) {
      step = step.map((x) => x / 2);
      next = moved(weights, step);
    }
    weights = next;
    step.forEach((x, i) => (phi[i] += x));
  }
  if (!(bitsSpanned(phi) > HARMLESS_BITS)) return undefined;
  return sharedCopy(Int32Array.from(phi, (x) => Math.round(x / (2 * Math.LN2))));
}

/** log₂ of the ratio of D's largest element to its least. */
function bitsSpanned(phi: Float64Array): number {
  const most = phi.reduce((a, b) => Math.max(a, b));
  const least = phi.reduce((a, b) => Math.min(a, b));
  return (most - least) / (2 * Math.LN2);
}

/** |H_ij|² + |S_ij|² off the diagonal, each matrix scaled to a largest coupling of 1. */
function couplingSquares({ diagonalEntry }: Analysis, { h, s }: Pencil): Float64Array {
  const weights = new Float64Array(h.re.length);
  const add = ({ re, im }: Values): void => {
    const moduli = re.map((x, e) => (im ? Math.hypot(x, im[e]) : Math.abs(x)));
    for (const entry of diagonalEntry) moduli[entry] = 0;
    const largest = moduli.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
    moduli.forEach((modulus, e) => (weights[e] += (modulus / largest) ** 2));
  };
  add(h);
  if (s) add(s);
  return weights;
}

/** Solves L·step = (row sums − column sums), where L is the Laplacian of the weights w + wᵀ. */
function newtonStep(analysis: Analysis, weights: Float64Array, workspace: Workspace): Float64Array {
  const { pattern, mirror, diagonalEntry } = analysis;
  const laplacian = weights.map((weight, e) => -weight - weights[mirror[e]]);
  const excess = { re: new Float64Array(pattern.size) };
  for (let i = 0; i < pattern.size; i++) {
    let degree = 0;
    for (let e = pattern.rowStart[i]; e < pattern.rowStart[i + 1]; e++) {
      degree -= laplacian[e];
      excess.re[i] += weights[e] - weights[mirror[e]];
    }
    laplacian[diagonalEntry[i]] = (1 + RIDGE) * degree || 1;
  }

  const pencil = { h: { re: laplacian }, symmetric: true, definite: true };
  const origin = { re: 0, im: 0 };
  // A Laplacian's multipliers are at most 1.
  const plan = { ...planFor(pencil, origin, "factor"), mostGrowth: 2 };
  const storage = { workspace, scratch: (): Values => ({ re: new Float64Array(weights.length) }) };
  const { hierarchy, scaling } = new Inversion(analysis, pencil, origin, plan, storage).upward();
  scaling?.rows.forEach((factor, i) => (excess.re[i] *= factor));
  const re = new Float64Array(pattern.size);
  new Substitution(hierarchy).solveBlock(excess, { re }, 1);
  return scaling ? re.map((x, i) => x * scaling.columns[i]) : re;
}
