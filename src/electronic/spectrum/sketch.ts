import { secondsOf } from "../../linalg/cost/rates.js";
import { gaussRule } from "../../linalg/dense/tridiagonal.js";
import type { Interval } from "../../linalg/rational/partial-fractions.js";
import { taskSeconds } from "../../linalg/tasks/cost.js";
import { statesOf, type Channels } from "../run/channels.js";
import type { Engine } from "../run/engine.js";
import { lanczos } from "./lanczos.js";

/** Fewer sites than this are counted sooner than they are sketched. */
const LEAST_SITES = 512;
const [LEAST_STEPS, MOST_STEPS] = [48, 200];
/** A node that stands for less of a state than this is a stray in a gap. */
const STRAY = 0.01;
/** Nodes this many times further apart than Chebyshev's have a gap between them. */
const GAP_SPACING = 1.75;

/**
 * The spectrum as Gauss's rule from one random vector sees it. It proves nothing about the gaps or
 * the number of states: it tells where counts are worth taking.
 */
export class Sketch {
  /** The spectrum reaches at least this far. */
  readonly reach: Interval;

  /** Ascending nodes, and the states below the midpoint of each node's own. */
  constructor(
    private readonly nodes: readonly { energy: number; below: number; states: number }[],
    private readonly size: number,
    private readonly steps: number,
  ) {
    this.reach = { lower: nodes[0].energy, upper: nodes[nodes.length - 1].energy };
  }

  /** The gap that holds an energy, if there seems to be one. */
  gapAround(energy: number): Interval | undefined {
    return this.gaps().find(({ lower, upper }) => lower < energy && energy < upper);
  }

  /** The widest gap that may have `filled` states below it. */
  gapAbove(filled: number): Interval | undefined {
    const [widest] = this.gaps()
      .filter(({ below }) => Math.abs(below - filled) < 4 * this.noise(filled))
      .sort((a, b) => b.upper - b.lower - (a.upper - a.lower));
    return widest;
  }

  /** Two energies that are likely to have fewer and more than `filled` states below them. */
  straddling(filled: number): number[] {
    return [-2, 2].map((deviations) => this.energyAt(filled + deviations * this.noise(filled)));
  }

  /** The standard deviation of a projector's trace, as one vector of signs estimates it. */
  private noise(filled: number): number {
    return Math.sqrt(1 + 2 * filled * (1 - filled / this.size));
  }

  private energyAt(states: number): number {
    const next = this.nodes.findIndex(({ below }) => below > states);
    if (next <= 0) return next === 0 ? this.reach.lower : this.reach.upper;
    const [a, b] = [this.nodes[next - 1], this.nodes[next]];
    return a.energy + ((b.energy - a.energy) * (states - a.below)) / (b.below - a.below);
  }

  private gaps(): (Interval & { below: number })[] {
    const { nodes, reach } = this;
    const angle = (energy: number): number =>
      2 * Math.asin(Math.sqrt((energy - reach.lower) / (reach.upper - reach.lower)));
    return nodes
      .slice(1)
      .map(({ energy, below, states }, k) => {
        return { lower: nodes[k].energy, upper: energy, below: below - states / 2 };
      })
      .filter((gap) => angle(gap.upper) - angle(gap.lower) > (GAP_SPACING * Math.PI) / this.steps);
  }
}

/** A sketch for about the price of a count, unless the system is small or has an S. */
export function sketchSpectrum(engine: Channels): Sketch | undefined {
  const { size, columns } = engine.analysis.pattern;
  if (engine.pencil.s || size < LEAST_SITES) return undefined;
  const affordable = countSeconds(engine) / secondsOf({ steps: 0.6 * (columns.length + 3 * size) });
  const steps = Math.round(Math.min(Math.max(affordable, LEAST_STEPS), MOST_STEPS));
  const { diagonal, beside } = lanczos(
    engine.pencils.map(({ pencil, weight }) => ({
      h: { ...engine.analysis.pattern, ...pencil.h },
      weight,
    })),
    steps,
  );
  if (![...diagonal, ...beside].every(Number.isFinite)) return undefined;

  const rule = gaussRule(diagonal, [0, ...beside]);
  let total = 0;
  const nodes = Array.from(rule.nodes, (energy, k) => {
    const states = statesOf(engine) * rule.weights[k];
    total += states;
    return { energy, states, below: total - states / 2 };
  });
  const weighty = nodes.filter(({ states }) => states > STRAY);
  return new Sketch(weighty, statesOf(engine), steps);
}

export function countSeconds({ analysis, pencil }: Engine): number {
  return taskSeconds(analysis, pencil, { kind: "count", shift: 0 });
}
