import type { Complex } from "../complex.js";
import type { Algebra } from "../dense/algebra.js";
import { inverseCholesky } from "../dense/cholesky.js";
import { adjoint, combine, select, sideBySide, span, type Dense } from "../dense/matrix.js";
import { divide, Schur } from "../dense/schur.js";
import { growthOf, halves } from "./transfer.js";

/** A state travels if |ln |λ|| is below this. At a band edge, rounding moves λ by 1e-8. */
export const TRAVELS = 1e-6;
/** Closer λ count as one: rounding would mix their states by more than this. */
const DEGENERATE = 1e-8;
/** A slower wave, in cells times the largest hopping, is at a band edge. */
const SLOWEST = 1e-6;

/** The overlap within a cell, and with the next one. */
export interface Metric {
  readonly cell: Dense;
  readonly forward: Dense;
}

/** An arc this short leaves only an S(λ) that is singular to about eight digits in doubt. */
const SHORTEST_ARC = 1e-4;

/**
 * Whether S(λ) = cell + λ·forward + λ̄·forward† is positive definite on the whole unit circle. The λ at
 * which it is form a convex set, so it is on an arc if it is at the ends and where their tangents meet.
 */
export function isDefinite({ cell, forward }: Metric): boolean {
  const back = adjoint(forward);
  const holdsAt = (angle: number, radius = 1): boolean => {
    const step = { re: radius * Math.cos(angle), im: radius * Math.sin(angle) };
    return Boolean(inverseCholesky(combine([1, cell], [step, forward], [conjugate(step), back])));
  };
  const holdsAround = (middle: number, half: number): boolean =>
    holdsAt(middle, 1 / Math.cos(half)) ||
    (half > SHORTEST_ARC &&
      holdsAt(middle) &&
      [-half / 2, half / 2].every((aside) => holdsAround(middle + aside, half / 2)));
  const ends = [0, 1, 2, 3].map((k) => (k * Math.PI) / 2);
  return ends.every((end) => holdsAt(end) && holdsAround(end + Math.PI / 4, Math.PI / 4));
}

/** States that carry a unit of current each, and none between them. */
export interface Waves {
  readonly rightward: Dense;
  readonly leftward: Dense;
}

/** The Schur form of a Cayley transform about σ, within the span of `basis` if there is one. */
export interface Spectrum {
  readonly schur: Schur;
  readonly sigma: Complex;
  readonly basis?: Dense;
}

/** The eigenstates with |λ| = 1, by their direction. Undefined at a band edge. */
export function findWaves(
  algebra: Algebra,
  spectrum: Spectrum,
  metric?: Metric,
): Waves | undefined {
  const { schur, sigma, basis } = spectrum;
  const { eigenvalues } = schur;
  const groups = groupsOnCircle(eigenvalues);
  const groupOf = new Map(groups.flatMap((places, group) => places.map((k) => [k, group])));
  const { vectors, defects } = schur.eigenvectors(groupOf);
  // |dμ/dλ| = (1 + |μ|²)/2.
  const isJordan = (k: number, at: number): boolean =>
    !(defects[at] < 100 * DEGENERATE * (1 + eigenvalues[k].im ** 2));
  if (groups.flat().some(isJordan)) return undefined;
  const local = algebra.product(schur.z, vectors);
  const states = basis ? algebra.product(basis, local) : local;

  const [rightward, leftward]: Dense[][] = [[], []];
  let done = 0;
  for (const places of groups) {
    const group = select(states, undefined, span(done, (done += places.length)));
    const { re, im } = eigenvalues[places[0]];
    const step = divide(divide({ re: re + 1, im }, { re: re - 1, im }), conjugate(sigma));
    // The velocities are the current's eigenvalues, in states of unit norm.
    const factor = inverseCholesky(normsOf(algebra, halves(group)[0], step, metric));
    if (!factor) return undefined;
    const normal = algebra.product(group, factor);
    const velocities = new Schur(currentsOf(algebra, normal));
    const waves = algebra.product(normal, velocities.z);
    for (const [k, { re: velocity }] of velocities.eigenvalues.entries()) {
      if (!(Math.abs(velocity) > SLOWEST)) return undefined;
      (velocity > 0 ? rightward : leftward).push(select(waves, undefined, [k]));
    }
  }
  const [right, left] = [rightward, leftward].map((list, side) => {
    const waves = sideBySide(states.rows, list);
    const factor = inverseCholesky(combine([side ? -1 : 1, currentsOf(algebra, waves)]));
    return factor && algebra.product(waves, factor);
  });
  return right && left && { rightward: right, leftward: left };
}

/** The places of the eigenvalues with |λ| = 1, those of equal λ together. */
function groupsOnCircle(eigenvalues: readonly Complex[]): number[][] {
  const angles = eigenvalues
    .map((mu, place) => ({ place, angle: 2 * Math.atan(mu.im), growth: growthOf(mu) }))
    .filter(({ growth }) => Math.abs(growth) < TRAVELS)
    .sort((a, b) => a.angle - b.angle);
  const groups: number[][] = [];
  angles.forEach(({ place, angle, growth }, k) => {
    const before = angles[k - 1];
    if (before && Math.hypot(angle - before.angle, growth - before.growth) < DEGENERATE) {
      groups[groups.length - 1].push(place);
    } else groups.push([place]);
  });
  return groups;
}

/** i(ψ†χ − χ†ψ) between states (ψ, χ). */
function currentsOf(algebra: Algebra, states: Dense): Dense {
  const cross = algebra.inner(...halves(states));
  return combine([{ re: 0, im: 1 }, cross], [{ re: 0, im: -1 }, adjoint(cross)]);
}

/** ψ†S(λ)ψ between waves of one λ. */
function normsOf(algebra: Algebra, waves: Dense, step: Complex, metric?: Metric): Dense {
  if (!metric) return algebra.inner(waves, waves);
  const within = algebra.inner(waves, algebra.product(metric.cell, waves));
  const onward = algebra.inner(waves, algebra.product(metric.forward, waves));
  return combine([1, within], [step, onward], [conjugate(step), adjoint(onward)]);
}

function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im };
}
