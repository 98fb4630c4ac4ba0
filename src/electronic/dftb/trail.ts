/** What a Solver carries from one geometry to the next. */
import { ridgeSolver } from "../../linalg/dense/qr.js";
import { addScaled, dot, largestDifference } from "../../linalg/sum.js";
import type { CheckedAtoms } from "../models/structure/atoms.js";
import { EngineCache } from "../run/engine-cache.js";
import type { SmoothKernel } from "../scf/coulomb/smooth-sum.js";
import { difference } from "../scf/mixing/vectors.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import type { CycleState, Outcome } from "./cycle.js";
import { modelOf, type Model } from "./model.js";
import type { DftbOptions } from "./options.js";
import { SkfSet } from "./parameters.js";

/** The geometries that are remembered. */
const DEPTH = 10;
/** Keeps the weights small where the moves are nearly dependent, since the charges have errors of their own. */
const RIDGE = 1e-5;
/** In ångström. After a longer move the old charges say little, and the sites' order has gone stale. */
const [FAR, STALE] = [1, 2];
/** The change of a first step from free atoms. */
const COLD = 1;

interface Visit {
  readonly positions: Float64Array;
  readonly populations: Float64Array;
}

export class Trail {
  kernel?: SmoothKernel;
  private set?: SkfSet;
  private known?: { readonly key: string; readonly model: Model };
  private engines?: EngineCache;
  private orderedAt?: Float64Array;
  /** What the visits are of. They are the latest first. */
  private problem = "";
  private visits: Visit[] = [];
  private latest?: Pick<CycleState, "last"> & { readonly miss: number };

  modelFor({ species }: CheckedAtoms, options: DftbOptions): Model {
    const { parameters, shells, thirdOrder, hubbardDerivatives, damping } = options;
    if (!this.set || this.set.source !== parameters)
      [this.set, this.known] = [new SkfSet(parameters), undefined];
    const elements = [...new Set(species)].sort();
    const key = JSON.stringify([elements, shells, thirdOrder, hubbardDerivatives, damping]);
    if (this.known?.key !== key)
      [this.known, this.visits] = [{ key, model: modelOf(this.set, elements, options) }, []];
    return this.known.model;
  }

  /** The workers and the root of S outlast a change of the pattern. */
  async enginesFor(
    cell: Hamiltonian,
    { positions }: CheckedAtoms,
    options: EngineCache["options"],
  ): Promise<EngineCache> {
    this.engines ??= new EngineCache(cell, options);
    await this.engines.follow(cell);
    if (
      this.orderedAt?.length !== positions.length ||
      largestDifference(positions, this.orderedAt) > STALE
    ) {
      this.engines.forgetPurifier();
      this.orderedAt = positions;
    }
    return this.engines;
  }

  /**
   * The combination of the last geometries that is nearest to this one gives the charges. In dynamics
   * that is an extrapolation of high order, and in a relaxation an interpolation.
   */
  startFor(
    { positions, species, periodic }: CheckedAtoms,
    cold: Float64Array,
    state: object,
  ): CycleState {
    const problem = JSON.stringify([species, periodic, state]);
    const [newest, ...older] = this.visits;
    if (
      problem !== this.problem ||
      !newest ||
      largestDifference(positions, newest.positions) > FAR
    ) {
      [this.problem, this.visits, this.latest] = [problem, [], undefined];
      return { input: cold, trials: [], steps: 0, expected: COLD };
    }
    const input = newest.populations.slice();
    const moves = older.map((visit) => difference(visit.positions, newest.positions));
    const ridge = RIDGE * Math.sqrt(moves.reduce((sum, move) => sum + dot(move, move), 1e-20));
    const weights = ridgeSolver(moves, ridge)(difference(positions, newest.positions));
    older.forEach(({ populations }, k) =>
      addScaled(input, weights[k], difference(populations, newest.populations)),
    );
    return {
      input,
      trials: [],
      steps: 0,
      expected: this.latest?.miss ?? COLD,
      last: this.latest?.last,
    };
  }

  note(
    { positions }: CheckedAtoms,
    start: Float64Array,
    { converged, next, output }: Outcome,
  ): void {
    this.visits = converged
      ? [{ positions, populations: next }, ...this.visits].slice(0, DEPTH)
      : [];
    const miss = Math.min(largestDifference(next, start), 0.01);
    this.latest = { last: { mu: output.mu, gap: output.gap }, miss };
  }

  dispose(): Promise<void> | undefined {
    return this.engines?.dispose();
  }
}
