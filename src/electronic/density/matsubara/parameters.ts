import { Box } from "../../../linalg/chebyshev/box.js";
import { InputError } from "../../../support/errors.js";
import type { SparseProblem } from "../problem.js";
import { MOST_TERMS, Tail } from "./tail.js";

/** By the lattice's dimension: the radius at which a window costs about as much as the poles. */
const DEFAULT_RADII = [64, 16, 8];
const DEFAULT_HOPS = 8;
const MOST_DEFAULT_POLES = 1024;
/** Each pole is an inversion, so more than this is a typing error and not a plan. */
export const MOST_POLES = 100_000;
/** Where windows cut nothing any number of poles would do; this degree keeps the tail short. */
const LONGEST_DEFAULT_DEGREE = 129;
/** Cut to less than this share of its length, a series meets no tolerance. */
const LEAST_SHARE = 1 / 32;

/** The paper's N_Pole (in `tail`), R_Cut and N_Cheb. */
export interface Parameters {
  readonly tail: Tail;
  readonly radius: number;
  readonly terms: number;
  /** Cutting changes no diagonal element of T_k for k up to this. */
  readonly exactDegree: number;
}

/** Whether the caller has fixed the poles and cut their tail, and so has chosen the error. */
export function fixesError({ poles, rCut, chebyshev }: SparseProblem["matsubara"]): boolean {
  return poles !== undefined && (rCut ?? chebyshev) !== undefined;
}

/** Fills in what the caller left open, with the fewest poles and terms that meet `tol` at μ. */
export function chooseParameters(problem: SparseProblem, mu: number): Parameters {
  const { matsubara: given, spin, tol } = problem;
  const { tail, radius } =
    given.poles === undefined ? growPoles(problem, mu) : growRadius(problem, mu, given.poles);
  const series = tail.series(mu);
  const terms = given.chebyshev
    ? Math.min(given.chebyshev, series.length)
    : least(series.length, (count) => spin * tailError(series, count, Infinity) <= tol / 4);
  return { tail, radius, terms, exactDegree: exactDegreeOf(problem, radius) };
}

/** The limit on the poles and the radius double together, until a tail within both meets `tol`. */
function growPoles(problem: SparseProblem, mu: number): Pick<Parameters, "tail" | "radius"> {
  const { matsubara: given, kT, spectrum, spin, tol } = problem;
  for (let growth = 1; growth * LONGEST_DEFAULT_DEGREE < 4 * MOST_TERMS; growth *= 2) {
    const radius = given.rCut ?? growth * defaultRadius(problem);
    const degree = Math.min(exactDegreeOf(problem, radius), growth * LONGEST_DEFAULT_DEGREE);
    const { chebyshev: terms = Infinity } = given;
    const longest = Math.min((Math.min(degree, terms) + 1) / LEAST_SHARE, MOST_TERMS / 2);
    const suffices = (poles: number): boolean => {
      const tail = new Tail(poles, kT, spectrum);
      return (
        tail.length(mu) <= longest && spin * tailError(tail.series(mu), terms, degree) <= tol / 2
      );
    };
    const most = Math.min(growth * MOST_DEFAULT_POLES, MOST_POLES);
    if (suffices(most)) return { tail: new Tail(least(most, suffices), kT, spectrum), radius };
  }
  const isCut = (given.rCut ?? given.chebyshev) !== undefined;
  throw new InputError(
    `${MOST_POLES} Matsubara poles do not meet the tolerance ${tol} at this temperature: ` +
      `${isCut ? "leave the radius and the terms open, fix the poles too, or " : ""}use the method "poles"`,
  );
}

/** For so many poles, the least radius from the default up whose windows cost under half of `tol`. */
function growRadius(
  problem: SparseProblem,
  mu: number,
  poles: number,
): Pick<Parameters, "tail" | "radius"> {
  const { matsubara: given, kT, spectrum, spin, tol } = problem;
  const tail = new Tail(poles, kT, spectrum);
  if (given.rCut !== undefined) return { tail, radius: given.rCut };
  const kept = tail.series(mu).slice(0, given.chebyshev);
  const suffices = (radius: number): boolean =>
    spin * tailError(kept, Infinity, exactDegreeOf(problem, radius)) <= tol / 2;
  let radius = defaultRadius(problem);
  while (!suffices(radius)) radius = Math.ceil(1.25 * radius);
  return { tail, radius };
}

function defaultRadius({ pencil: { lattice } }: SparseProblem): number {
  return lattice ? DEFAULT_RADII[lattice.size.length - 1] : DEFAULT_HOPS;
}

/** A closed walk that leaves the window has more steps each way than the window has hops. */
function exactDegreeOf(problem: SparseProblem, radius: number): number {
  return 2 * uncutHops(problem, radius) + 1;
}

/**
 * Bounds the error of any diagonal element of the tail. Cut or not, |(T_k)_ii| ≤ 1, so a term
 * that is left out costs at most |c_k|, and one that the windows change at most 2|c_k|.
 */
export function tailError(series: readonly number[], terms: number, exactDegree: number): number {
  const share = (k: number): number => (k >= terms ? 1 : k > exactDegree ? 2 : 0);
  return series.reduceRight((sum, c, k) => sum + share(k) * Math.abs(c), 0);
}

/** How many hops from its centre stay inside every window. */
function uncutHops({ analysis, pencil }: SparseProblem, radius: number): number {
  const { size, rowStart, columns } = analysis.pattern;
  if (!pencil.lattice) return radius >= size - 1 ? Infinity : radius;
  const box = new Box(pencil.lattice, radius);
  let longestHop = 0;
  for (let site = 0; site < size; site++) {
    box.moveTo(site);
    for (let e = rowStart[site]; e < rowStart[site + 1]; e++) {
      longestHop = Math.max(longestHop, box.distanceTo(columns[e]));
    }
  }
  return longestHop === 0 ? Infinity : Math.floor(radius / longestHop);
}

/** The least of 1 … `most` that suffices, or `most`. */
function least(most: number, suffices: (count: number) => boolean): number {
  let tooFew = 0;
  while (most - tooFew > 1) {
    const middle = (tooFew + most) >>> 1;
    if (suffices(middle)) most = middle;
    else tooFew = middle;
  }
  return most;
}
