/**
 * The recurrence back·ψ(m−1) + cell·ψ(m) + forward·ψ(m+1) = 0 of a periodic chain, as an eigenproblem
 * for the states x = (ψ(m), forward·ψ(m+1)). A step multiplies an eigenstate by λ, which is 0 or ∞
 * for some if `forward` is singular. The Cayley transform μ = (λ + σ)/(λ − σ) is finite for all.
 */
import type { Complex } from "../complex.js";
import type { Algebra } from "../dense/algebra.js";
import * as dense from "../dense/matrix.js";
import { addAt, addToDiagonal, combine, largest, span, type Dense } from "../dense/matrix.js";
import { divide } from "../dense/schur.js";

export interface Recurrence {
  readonly back: Dense;
  readonly cell: Dense;
  readonly forward: Dense;
}

/** Angles of σ, in no simple ratio to π. It stays on the unit circle, where all is nearest normal. */
const ANGLES = [0.437, 2.668, -1.171, 1.913, -2.297];
/** A σ whose inverse has about this norm at most is far enough from every λ. */
const SMALL_INVERSE = 32;

/** (back/σ + cell + σ·forward)⁻¹. */
function inverseAt(algebra: Algebra, chain: Recurrence, sigma: Complex): Dense | undefined {
  const reciprocal = divide({ re: 1, im: 0 }, sigma);
  return algebra.inverse(
    combine([reciprocal, chain.back], [1, chain.cell], [sigma, chain.forward]),
  );
}

/** A σ of modulus 1 that is no eigenvalue. There is none on a flat band. */
export function choosePole(algebra: Algebra, chain: Recurrence): Complex | undefined {
  let [best, least]: [Complex | undefined, number] = [undefined, 1e10];
  for (const angle of ANGLES) {
    const sigma = { re: Math.cos(angle), im: Math.sin(angle) };
    const inverse = inverseAt(algebra, chain, sigma);
    const size = inverse ? largest(inverse) : Infinity;
    if (size < least) [best, least] = [sigma, size];
    if (least * Math.sqrt(chain.cell.rows) < SMALL_INVERSE) break;
  }
  return best;
}

/** [2Pu − 1, −2P; 2vPu, 1 − 2vP], for u = back/σ, v = σ·forward and P = (u + cell + v)⁻¹. */
export function cayley(algebra: Algebra, chain: Recurrence, sigma: Complex): Dense | undefined {
  const p = inverseAt(algebra, chain, sigma);
  if (!p) return undefined;
  const n = p.rows;
  const u = combine([divide({ re: 1, im: 0 }, sigma), chain.back]);
  const vp = algebra.product(combine([sigma, chain.forward]), p);
  const [m, upper, lower] = [dense.zeros(2 * n, 2 * n), span(0, n), span(n, 2 * n)];
  addAt(m, upper, upper, addToDiagonal(algebra.product(p, u), -0.5), 2);
  addAt(m, upper, lower, p, -2);
  addAt(m, lower, upper, algebra.product(vp, u), 2);
  addAt(m, lower, lower, addToDiagonal(vp, -0.5), -2);
  return m;
}

/** A and B with B⁻¹·A the same transform. They stay of order 1 near a flat band, where it does not. */
export function cayleyPair({ back, cell, forward }: Recurrence, sigma: Complex): [Dense, Dense] {
  const n = cell.rows;
  const [upper, lower] = [span(0, n), span(n, 2 * n)];
  // A step is after·x(m + 1) = before·x(m).
  const [before, after] = [dense.zeros(2 * n, 2 * n), dense.zeros(2 * n, 2 * n)];
  addAt(before, upper, lower, dense.identity(n));
  addAt(before, lower, upper, back, -1);
  addAt(after, upper, upper, forward);
  addAt(after, lower, upper, cell);
  addAt(after, lower, lower, dense.identity(n));
  const turned = combine([sigma, after]);
  return [combine([1, before], [1, turned]), combine([1, before], [-1, turned])];
}

/** Whether a flat band lies just above the shift, by more than rounding. */
export function isBelowFlatBand(algebra: Algebra, chain: Recurrence): boolean {
  const scale = largest(chain.forward);
  return ANGLES.every((angle) => {
    const inverse = inverseAt(algebra, chain, { re: Math.cos(angle), im: Math.sin(angle) });
    const distance = inverse ? 1 / (scale * dense.realTrace(inverse)) : 0;
    return distance > 1e-14 && distance < 1e-3;
  });
}

/** ln |λ| of an eigenvalue μ, for |σ| = 1. */
export function growthOf({ re, im }: Complex): number {
  return 0.5 * Math.sign(re) * Math.log1p((4 * Math.abs(re)) / ((Math.abs(re) - 1) ** 2 + im ** 2));
}

/** The two halves of states: ψ(m), and forward·ψ(m+1). */
export function halves(states: Dense): [Dense, Dense] {
  const n = states.rows / 2;
  return [dense.select(states, span(0, n)), dense.select(states, span(n, 2 * n))];
}
