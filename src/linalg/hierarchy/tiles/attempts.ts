/** From a tolerance to cuts: a first guess, a check of every site, and finer cuts if it misses. */
import type { Values } from "../../complex.js";
import type { ScaledMatrix } from "../inversion.js";
import type { Check } from "./check.js";
import type { TileRequest } from "./request.js";

/**
 * On what random vectors measure of the factor; on the cut of G times a site's gain, which errors
 * have been found to exceed threefold; and on what is seen of G afterwards.
 */
const MARGIN = { probe: 2, gain: 4, seen: 3 };
/** Columns that are compared with G: at the sites of the largest gains, and of the largest residuals. */
const SUSPECTS = { exposed: 6, marked: 2 };
/** The most that the factor may take of the tolerance. Cuts in G have the rest. */
const FACTOR_SHARE = 0.65;
const MOST_ATTEMPTS = 3;
/** What the first cuts aim at, as shares of the tolerance. */
const AIM = { factor: 0.45, inverse: 0.5 };
/** Relative to the couplings. No tile is of low rank at a finer cut, and a coarser one saves nothing. */
const CUTS = { finest: 1e-13, coarsest: 1e-3 };
/** The first serves a count in a gap, and the second most of those among levels. */
const COUNT_CUTS = [1e-6, 1e-9];

/** One try at a task on tiles. */
export interface Attempt {
  /** The size of the matrix's typical entry off the diagonal. The cuts are relative to it. */
  readonly coupling: number;
  readonly factorCut: number;
  readonly inverseCut: number;
  /** Factors that have missed before this one, and downward passes that have missed with it. */
  readonly factors: number;
  readonly passes: number;
}

/** An accepted G's error, or else what to try next. Neither means that the dense engine has to do it. */
export interface Judgement {
  readonly errorEstimate?: number;
  readonly next?: Attempt;
}

/** For a count, once `before` has failed to keep the inertia. */
export function countAttempt(scaled: ScaledMatrix, before?: Attempt): Attempt | undefined {
  const factors = before ? before.factors + 1 : 0;
  if (factors === COUNT_CUTS.length) return undefined;
  const coupling = couplingOf(scaled).scaled;
  return { coupling, factorCut: COUNT_CUTS[factors], inverseCut: 0, factors, passes: 0 };
}

/** What must be right, and how nearly: G on the pattern, and G's diagonal or that of GS. */
export interface Wanted {
  readonly diagonal: string;
  readonly tiles?: TileRequest;
}

/** Checks a factor, and each downward pass with it, on every site. */
export class Judge {
  /** The factor's error, and the sites of the largest gains, with the largest of all. */
  private readonly ofFactor: number;
  private readonly exposed: number[];
  private readonly gain: number;
  /** The tolerance of G's elements. An element of GS sums a row of them. */
  private readonly allowed: number;
  private readonly spread: number;

  constructor(
    private readonly check: Check,
    scaled: ScaledMatrix,
    { coupling }: Attempt,
    { diagonal, tiles }: Wanted,
  ) {
    this.spread = diagonal === "G" ? 1 : spreadOf(scaled);
    this.allowed = (tiles?.tolerance ?? 0) / this.spread;
    const { error, gains } = check.probe(coupling);
    this.ofFactor = MARGIN.probe * error;
    this.exposed = largestOf(gains, SUSPECTS.exposed);
    this.gain = gains[this.exposed[0]];
  }

  /** The attempt itself if its cuts can do, and otherwise finer ones. */
  ahead(attempt: Attempt): Attempt | undefined {
    const { allowed, ofFactor } = this;
    const foreseen = this.foreseen(attempt);
    const withCutFor = (room: number): Attempt => ({
      ...attempt,
      inverseCut: attempt.inverseCut * Math.min((0.9 * room) / foreseen, 1),
    });
    if (!(ofFactor <= FACTOR_SHARE * allowed)) {
      const next = withCutFor((1 - FACTOR_SHARE) * allowed);
      return anotherFactor(next, finer(FACTOR_SHARE * allowed, ofFactor)).next;
    }
    return foreseen <= allowed - ofFactor ? attempt : ifWorthTrying(withCutFor(allowed - ofFactor));
  }

  /** `inverse` is G on the pattern, still scaled. */
  after(attempt: Attempt, inverse: Values): Judgement {
    const { check, exposed, ofFactor } = this;
    const room = this.allowed - ofFactor;
    const signs = check.signsOfError(inverse, attempt.coupling);
    const marked = largestOf(signs, SUSPECTS.marked);
    const seen = Math.max(check.errorAt([...exposed, ...marked], inverse), signs[marked[0]]);
    const ofInverse = Math.max(this.foreseen(attempt), MARGIN.seen * seen);
    if (ofInverse <= room) return { errorEstimate: this.spread * (ofFactor + ofInverse) };

    const inverseCut = attempt.inverseCut * finer(room, ofInverse);
    const next = { ...attempt, inverseCut, passes: attempt.passes + 1 };
    // The residuals hold the factor's error too.
    if (next.passes >= MOST_ATTEMPTS) return anotherFactor(next, finer(room, ofInverse));
    return { next: ifWorthTrying(next) };
  }

  private foreseen({ inverseCut, coupling }: Attempt): number {
    return (MARGIN.gain * this.gain * inverseCut) / coupling;
  }
}

function anotherFactor(attempt: Attempt, finer: number): Judgement {
  const factorCut = attempt.factorCut * finer;
  return {
    next: ifWorthTrying({ ...attempt, factorCut, factors: attempt.factors + 1, passes: 0 }),
  };
}

/** The largest Σ_j |S_ij|, and at least 1. */
function spreadOf({ analysis, pencil: { s } }: ScaledMatrix): number {
  const { size, rowStart } = analysis.pattern;
  let largest = 1;
  for (let i = 0; s && i < size; i++) {
    let sum = 0;
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) sum += Math.hypot(s.re[e], s.im?.[e] ?? 0);
    largest = Math.max(largest, sum);
  }
  return largest;
}

function ifWorthTrying(attempt: Attempt): Attempt | undefined {
  const { factors, factorCut, inverseCut } = attempt;
  const isFeasible = factorCut >= CUTS.finest && inverseCut >= CUTS.finest / 100;
  return factors < MOST_ATTEMPTS && isFeasible ? attempt : undefined;
}

/** Where the `count` largest values are, the largest first. */
function largestOf(values: Float64Array, count: number): number[] {
  const rest = values.slice();
  return Array.from({ length: count }, () => {
    const at = rest.reduce((best, value, i) => (value <= rest[best] ? best : i), 0);
    rest[at] = -1;
    return at;
  });
}

/** Errors go nearly as the cut. This aims at a third of what is allowed. */
function finer(allowed: number, error: number): number {
  return Math.max(allowed / (3 * error), 1e-3) || 1e-3;
}

/**
 * The factor is that of M + E with |E| about its cut, which moves G by G·E·G. That falls with the
 * distance from the spectrum, and near it grows with the system. The formulas are fitted to cubes
 * of a dilute metal and of an insulator, with distances in units of the couplings.
 */
export function firstAttempt(
  inversion: ScaledMatrix,
  { tolerance = 0, clearance }: TileRequest,
): Attempt | undefined {
  const { scaled, unscaled } = couplingOf(inversion);
  const height = Math.abs(inversion.shift.im) / unscaled;
  const distance = Math.min(
    Math.max(height, (clearance ?? 0) / unscaled),
    inversion.pencil.s ? 1 : Infinity,
  );
  const nearest = Math.min(100 * inversion.analysis.pattern.size ** (-2 / 3), 0.06);
  // Where no levels have been looked for, tiles that pay at all suggest a gap.
  const hoped = clearance === undefined ? Math.min(height, 0.3) : 0;
  const errorPerCut = 1 / (nearest + hoped + 0.25 * distance + 0.35 * distance ** 2);
  const gain = Math.min(3 + 4 / height ** 2, 24);
  const relative = (tolerance * unscaled) / spreadOf(inversion);
  const cutFor = (share: number): number => Math.min(share * relative, CUTS.coarsest);
  return ifWorthTrying({
    factorCut: cutFor(AIM.factor / (MARGIN.probe * errorPerCut)),
    inverseCut: cutFor(AIM.inverse / (MARGIN.gain * gain)),
    coupling: scaled,
    factors: 0,
    passes: 0,
  });
}

/** The median of the rows' largest couplings, in the matrix as it is eliminated and as it was given. */
function couplingOf({ analysis, matrix, scaling }: ScaledMatrix): {
  scaled: number;
  unscaled: number;
} {
  const { size, rowStart, columns } = analysis.pattern;
  const median = (weight: (i: number, j: number) => number): number => {
    const largest: number[] = [];
    for (let i = 0; i < size; i += Math.ceil(size / 1000)) {
      let most = 0;
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        const modulus = Math.hypot(matrix.re[e], matrix.im?.[e] ?? 0);
        if (columns[e] !== i) most = Math.max(most, modulus * weight(i, columns[e]));
      }
      if (most > 0) largest.push(most);
    }
    return largest.sort((a, b) => a - b)[largest.length >> 1] ?? 1;
  };
  return {
    scaled: median(() => 1),
    unscaled: median((i, j) => (scaling ? 1 / (scaling.rows[i] * scaling.columns[j]) : 1)),
  };
}
