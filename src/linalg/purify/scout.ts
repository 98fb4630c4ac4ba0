/**
 * Where a symmetric matrix has no levels, by Lanczos's recurrence on sixteen random vectors as one.
 *
 * Its polynomials have Σ w p(ε)² = 1 over the levels, whose weights w are about 1/N. So no level lies
 * where p² is far above N; and ln |p| is concave between two nodes, so that is one interval.
 */
import { secondsOf } from "../cost/rates.js";
import { gaussRule } from "../dense/tridiagonal.js";
import type { PatchAlgebra, Probes } from "../patches/algebra.js";
import type { Index } from "../patches/matrix.js";
import { randomProbes, subtract } from "../patches/probes.js";
import type { Interval } from "../rational/partial-fractions.js";
import { dot } from "../sum.js";

/** N·w is χ² of 16 degrees over 16, and is below this for one level in 1e11. */
const LEAST_WEIGHT = 0.02;
/** The vectors span all that they can once a residual is this small, relative to the matrix. */
const EXHAUSTED = 1e-6;
/** What a step spends on each number of its vectors, beside its product. */
const STEPS_PER_NUMBER = 20;

/** An interval with no level in it. The two beyond the spectrum have an end at infinity. */
export interface Gap extends Interval {
  /** An estimate of the levels below it. */
  readonly below: number;
  /** There is a level from `occupied` to `lower`, and one from `upper` to `empty`. */
  readonly occupied: number;
  readonly empty: number;
}

export class Scout {
  /** Ascending, as of the last `advance`. */
  gaps: Gap[] = [];
  nodes: Float64Array = new Float64Array(0);
  private weights: number[] = [];
  private readonly diagonal: number[] = [];
  /** `couplings[k]` joins k − 1 and k. */
  private readonly couplings = [0];
  private current: Probes;
  private before?: Probes;
  private readonly rows: number;

  constructor(
    private readonly algebra: PatchAlgebra,
    private readonly matrix: Index,
    /** How far rounding and cuts may have moved a level, relative to the largest. */
    private readonly blur: number,
  ) {
    const start = randomProbes(algebra.shape, 1);
    const length = Math.sqrt(dot(start, start));
    this.current = start.map((x) => x / length);
    this.rows = algebra.shape.size * algebra.shape.blocks;
  }

  get steps(): number {
    return this.diagonal.length;
  }

  /** More steps would show no more. */
  get isExhausted(): boolean {
    return this.steps > 0 && this.couplings[this.steps] <= EXHAUSTED;
  }

  async advance(steps: number): Promise<void> {
    for (let step = 0; step < steps && !this.isExhausted; step++) await this.step();
    const known = this.gaps.map(({ lower, upper }) => ({ lower, upper }));
    // A node may stray into a gap, but not to one place in two successive degrees.
    if (this.steps > 1) known.push(...this.freeOf(this.steps - 1));
    const free = merged([...known, ...this.freeOf(this.steps)]);
    const { nodes } = this;
    const margin = this.margin;
    this.gaps = free.map(({ lower, upper }) => {
      // Two nodes have a level between them, and so has the first one with the end of the spectrum.
      const [under, over] = [
        nodes.findLastIndex((x) => x <= lower),
        nodes.findIndex((x) => x >= upper),
      ];
      return {
        lower,
        upper,
        below: this.countBelow(lower / 2 + upper / 2),
        occupied: (nodes[under - 1] ?? free[0].upper) - margin,
        empty: ((over >= 0 && nodes[over + 1]) || free[free.length - 1].lower) + margin,
      };
    });
  }

  /** An estimate, from the weights of Gauss's rule. */
  countBelow(energy: number): number {
    return (
      this.rows * this.weights.reduce((sum, w, k) => (this.nodes[k] < energy ? sum + w : sum), 0)
    );
  }

  private get margin(): number {
    return this.blur * Math.max(1, -this.nodes[0], this.nodes[this.nodes.length - 1]);
  }

  private async step(): Promise<void> {
    const { current, before, couplings } = this;
    const next = await this.algebra.apply(this.matrix, current, Infinity);
    if (before) subtract(next, before, couplings[this.steps]);
    const alpha = dot(next, current);
    subtract(next, current, alpha);
    const beta = Math.max(Math.sqrt(dot(next, next)), EXHAUSTED);
    for (let k = 0, scale = 1 / beta; k < next.length; k++) next[k] *= scale;
    this.algebra.seconds += secondsOf({ steps: STEPS_PER_NUMBER * next.length });
    this.diagonal.push(alpha);
    couplings.push(beta);
    [this.before, this.current] = [current, next];
  }

  /** What the polynomial of this degree shows to be free. Leaves its nodes and weights. */
  private freeOf(degree: number): Interval[] {
    const { nodes, weights } = gaussRule(
      this.diagonal.slice(0, degree),
      this.couplings.slice(0, degree),
    );
    [this.nodes, this.weights] = [nodes, weights];

    const couplings = this.couplings.slice(1, degree + 1);
    const needed = Math.sqrt(this.rows / LEAST_WEIGHT);
    const isFree = (energy: number): boolean => {
      let [size, exponent] = [1, 0];
      for (let k = 0; k < degree; k++) {
        size *= Math.abs(energy - nodes[k]) / couplings[k];
        if (size > 1e100) [size, exponent] = [size / 1e100, exponent + 1];
        else if (size < 1e-100) [size, exponent] = [size * 1e100, exponent - 1];
      }
      return size * 1e100 ** exponent > needed;
    };
    const edge = (free: number, node: number): number => {
      for (let halving = 0; halving < 24; halving++) {
        const middle = (free + node) / 2;
        if (isFree(middle)) free = middle;
        else node = middle;
      }
      return free;
    };
    const beyond = (node: number, direction: number): number => {
      let reach = EXHAUSTED;
      while (!isFree(node + direction * reach) && reach < Infinity) reach *= 2;
      return edge(node + direction * reach, node);
    };
    const free = [
      { lower: -Infinity, upper: beyond(nodes[0], -1) },
      { lower: beyond(nodes[degree - 1], 1), upper: Infinity },
    ];
    for (let k = 1; k < degree; k++) {
      const middle = (nodes[k - 1] + nodes[k]) / 2;
      if (isFree(middle))
        free.push({ lower: edge(middle, nodes[k - 1]), upper: edge(middle, nodes[k]) });
    }
    const { margin } = this;
    return free
      .map(({ lower, upper }) => ({ lower: lower + margin, upper: upper - margin }))
      .filter(({ lower, upper }) => lower < upper);
  }
}

function merged(intervals: Interval[]): Interval[] {
  const union: Interval[] = [];
  for (const { lower, upper } of intervals.sort((a, b) => Math.sign(a.lower - b.lower) || 0)) {
    const last = union.at(-1);
    if (!last || lower > last.upper) union.push({ lower, upper });
    else union[union.length - 1] = { lower: last.lower, upper: Math.max(last.upper, upper) };
  }
  return union;
}
