import type { Complex } from "../complex.js";
import type { Algebra } from "../dense/algebra.js";
import * as dense from "../dense/matrix.js";
import {
  addToDiagonal,
  adjoint,
  combine,
  largest,
  select,
  span,
  type Dense,
} from "../dense/matrix.js";
import { Schur } from "../dense/schur.js";
import { splitFast } from "./sign-split.js";
import { cayley, cayleyPair, choosePole, growthOf, halves, type Recurrence } from "./transfer.js";
import { findWaves, TRAVELS, type Metric } from "./waves.js";

/** The end of a semi-infinite Hermitian chain. */
export interface ChainEnd {
  /** g, the corner of the inverse that belongs to outgoing waves. */
  readonly corner: Dense;
  /** w, with a column for each outgoing wave: w·w† = (g − g†)/i. */
  readonly channels: Dense;
}

/** Why there is no g: a wave stands still, or the half chain has a state bound to its end. */
export type EndFault = "band edge" | "end state";

/** From this many rows in a cell, the sign function is faster than a whole Schur form. */
const WORTH_SPLITTING = 24;
/** Tried in turn. Nearer 1 takes more steps, but a wide chain in a field is far from normal further off. */
const RADII = [0.95, 0.99, 0.997];
/** With hoppings of order 1, a larger g leaves the rest of a system under ten digits. */
const LARGEST_CORNER = 1e6;
/** A larger Cayley transform, as near a flat band, loses its square in rounding. */
const LARGEST_TRANSFORM = 300;
/** What g's checks may leave: after the sign function, and after a whole Schur form. */
const TOLERANCE = { split: 3e-10, whole: 1e-8 };

/**
 * The ends of the halves of a chain that run on towards m = +∞ (side 1) or −∞ (side −1), exactly on
 * the real axis. `cell` is Hermitian. One eigenproblem serves both sides. Without `splits` it is
 * slower, and a little more accurate.
 */
// prettier-ignore
export function chainEnds(algebra: Algebra, cell: Dense, forward: Dense, sides: readonly number[],
  { metric, splits }: { metric?: Metric; splits: boolean }): (ChainEnd | EndFault)[] {
  const scale = 2 ** Math.round(Math.log2(largest(forward) || largest(cell) || 1));
  const scaled = combine([1 / scale, forward]);
  const chain = { back: adjoint(scaled), cell: combine([1 / scale, cell]), forward: scaled };
  const sigma = choosePole(algebra, chain);
  const m = sigma && cayley(algebra, chain, sigma);
  let ends: ReturnType<typeof solve>;
  if (m && largest(m) < LARGEST_TRANSFORM) {
    const isWorth = splits && cell.rows >= WORTH_SPLITTING;
    const poles = isWorth ? RADII.map((r) => ({ re: r * sigma.re, im: r * sigma.im })) : [];
    // A real pole keeps a real chain's iteration real.
    if (isWorth && dense.isReal(cell) && dense.isReal(forward)) poles[0] = { re: RADII[0], im: 0 };
    for (const pole of [...poles, undefined]) ends ??= solve(algebra, { chain, metric, sigma, m }, sides, pole);
  }
  if (sigma) ends ??= solve(algebra, { chain, metric, sigma }, sides);
  return sides.map((_, k) => {
    const end = ends?.[k] ?? "band edge";
    if (typeof end === "string") return end;
    return {
      corner: combine([1 / scale, end.corner]),
      channels: combine([1 / Math.sqrt(scale), end.channels]),
    };
  });
}

/** A scaled chain, and its Cayley transform m about σ. Without m, the slower QZ iteration serves. */
interface Problem {
  readonly chain: Recurrence;
  readonly metric?: Metric;
  readonly sigma: Complex;
  readonly m?: Dense;
}

/** States with |λ| below the pole's, if there is one, are split off first. Undefined if a check fails. */
// prettier-ignore
function solve(algebra: Algebra, { chain, metric, sigma, m }: Problem, sides: readonly number[],
  pole?: Complex): (ChainEnd | EndFault)[] | undefined {
  const split = pole && splitFast(algebra, chain, pole, sides);
  if (pole && !split) return undefined;
  const basis = split?.slow;
  const schur = m
    ? new Schur(basis ? algebra.inner(basis, algebra.product(m, basis)) : m)
    : new Schur(...cayleyPair(chain, sigma));
  const waves = findWaves(algebra, { schur, sigma, basis }, metric);
  if (!waves) return sides.map(() => "band edge");

  const ends = sides.map((side, k) => {
    const fading = schur.subspace((mu) => side * growthOf(mu) <= -TRAVELS);
    const outgoing = side > 0 ? waves.rightward : waves.leftward;
    const others = split ? [algebra.product(split.slow, fading), split.fast[k]] : [fading];
    const states = dense.sideBySide(2 * chain.cell.rows, [outgoing, ...others]);
    if (states.columns !== chain.cell.rows) return undefined;
    const found = cornerOf(algebra, chain, states, side);
    if (!found || !(largest(found.corner) < LARGEST_CORNER)) return "end state";
    const channels = adjoint(select(found.amplitudes, span(0, outgoing.columns)));
    const end = { corner: found.corner, channels };
    if (!(errorOf(algebra, chain, end, side) < TOLERANCE[split ? "split" : "whole"])) return undefined;
    return balanced(algebra, end);
  });
  return ends.every((end) => end !== undefined) ? ends : undefined;
}

/** With (g − g†)/i made w·w†. Its rounding would be a loss, which a resonance magnifies. */
function balanced(algebra: Algebra, { corner, channels }: ChainEnd): ChainEnd {
  const radiated = algebra.product(channels, adjoint(channels));
  return {
    corner: combine([0.5, corner], [0.5, adjoint(corner)], [{ re: 0, im: 0.5 }, radiated]),
    channels,
  };
}

/** g from a basis of the states that a side allows, and how much of each a unit source excites. */
// prettier-ignore
function cornerOf(algebra: Algebra, chain: Recurrence, states: Dense, side: number):
  { corner: Dense; amplitudes: Dense } | undefined {
  const [here, onward] = halves(states);
  const sources = side > 0
    ? combine([1, algebra.product(chain.cell, here)], [1, onward])
    : combine([-1, onward]);
  const amplitudes = algebra.inverse(sources);
  return amplitudes && { corner: algebra.product(here, amplitudes), amplitudes };
}

/** The larger of g's residual and of how far w·w† is from (g − g†)/i, both relative. */
function errorOf(algebra: Algebra, chain: Recurrence, end: ChainEnd, side: number): number {
  const { corner: g, channels: w } = end;
  const radiated = algebra.product(w, adjoint(w));
  const balance = combine([1, radiated], [{ re: 0, im: 1 }, g], [{ re: 0, im: -1 }, adjoint(g)]);
  const size = Math.max(1, largest(g));
  // Near a pole, rounding moves g by its square.
  const allowed = size * (1 + 1e-4 * size);
  const residual = cornerResidual(algebra, chain, g, selfEnergyOf(algebra, chain, g, side));
  return Math.max(largest(balance) / allowed, residual / size);
}

/** Σ = forward·g·back, or back·g·forward for the side −1. */
export function selfEnergyOf(algebra: Algebra, chain: Recurrence, g: Dense, side: number): Dense {
  const [out, home] = side > 0 ? [chain.forward, chain.back] : [chain.back, chain.forward];
  return algebra.product(out, g, home);
}

/** The largest element of (cell − Σ)·g − 1, relative to g's if that is above 1. */
// prettier-ignore
export function cornerResidual(algebra: Algebra, { cell }: Recurrence, g: Dense,
  selfEnergy: Dense): number {
  const dressed = combine([1, cell], [-1, selfEnergy]);
  return largest(addToDiagonal(algebra.product(dressed, g), -1)) / Math.max(1, largest(g));
}

/** g of both sides for a chain with damping, in which no state travels. Slow, but backward stable. */
export function dampedCorners(algebra: Algebra, chain: Recurrence): Dense[] | undefined {
  const sigma = choosePole(algebra, chain);
  const m = sigma && cayley(algebra, chain, sigma);
  if (!m) return undefined;
  const schur = new Schur(m);
  // Rounding must not decide on which side of the circle a state lies.
  if (schur.eigenvalues.some((mu) => Math.abs(growthOf(mu)) < 1e-13)) return undefined;
  const corners = [1, -1].map((side) => {
    const states = schur.subspace((mu) => side * mu.re < 0);
    return 2 * states.columns === m.rows
      ? cornerOf(algebra, chain, states, side)?.corner
      : undefined;
  });
  return corners.every((corner) => corner !== undefined) ? corners : undefined;
}
