import type { Complex } from "../../../linalg/complex.js";
import type { TileRequest } from "../../../linalg/hierarchy/tiles/request.js";
import {
  termSum,
  type PartialFractions,
  type RealFunction,
} from "../../../linalg/rational/partial-fractions.js";
import { spectralSums } from "../../../linalg/rational/spectral-sums.js";
import { inversionAt, type InversionResult } from "../../../linalg/tasks/tasks.js";
import { invertInOrder, statesOf } from "../../run/channels.js";
import { populationDiagonal } from "../../run/context.js";
import type { SparseProblem } from "../problem.js";
import type { FermiPoles } from "./fermi-poles.js";
import type { Survey } from "./survey.js";

/** Twice the points of a rational fit, for twice its unknowns. */
const SUM_POINTS = 4;
/** The part of the tolerance that goes to low-rank tiles, where they are used. */
export const TILES_SHARE = 0.6;
/** Their errors differ in sign from site to site: for each level, traces keep this much of `tol`. */
const TILES_NOISE = 1e-3;
/** Within this share of the spectrum's width from a level, G reaches far and ranks are high. */
const NEAR_SPECTRUM = 0.01;

/** One selected inversion at each pole of a fit, which is in the variable x = (ε − centre)/kT. */
export class Pass {
  readonly shifts: readonly Complex[];
  residual = 0;
  private readonly reciprocals: Complex[] = [];
  private readonly logarithms: Complex[] = [];
  private mostWeight?: number;
  private sums?: (g: RealFunction) => number;

  constructor(
    private readonly problem: SparseProblem,
    private readonly survey: Survey,
    readonly fit: FermiPoles,
    readonly centre: number,
  ) {
    const { kT } = problem;
    this.shifts = fit.poles.map(({ re, im }) => ({ re: centre + kT * re, im: kT * im }));
  }

  /** A pass for another fit, whose first poles are those that this one has run. */
  continuedBy(fit: FermiPoles): Pass {
    const next = new Pass(this.problem, this.survey, fit, this.centre);
    next.residual = this.residual;
    next.mostWeight = this.mostWeight;
    next.reciprocals.push(...this.reciprocals);
    next.logarithms.push(...this.logarithms);
    return next;
  }

  /** Runs the poles that are still to do. */
  async run(
    elements: boolean,
    consume: (result: InversionResult, index: number) => void,
  ): Promise<void> {
    const { problem } = this;
    const { kT, hamiltonian } = problem;
    const diagonal = populationDiagonal(hamiltonian, problem.pencils);
    const tiles = this.tileRequests();
    const first = this.reciprocals.length;
    const tasks = this.shifts.map((shift, k) => inversionAt(shift, diagonal, elements, tiles?.[k]));
    const logScale = this.survey.metric.logDeterminant + statesOf(problem) * Math.log(kT);
    await invertInOrder(problem, "poles", tasks.slice(first), (result, index) => {
      const { trace, logDeterminant } = result;
      this.reciprocals.push({ re: kT * trace.re, im: kT * trace.im });
      this.logarithms.push({ re: logDeterminant.re - logScale, im: logDeterminant.im });
      this.residual = Math.max(this.residual, result.residual);
      this.survey.inversions++;
      this.survey.compressions.push(result.compression);
      consume(result, first + index);
    });
  }

  /**
   * A pole's weight goes as its height, so the near ones get coarse cuts. With errors of at most
   * e/height, the sum's is at most e · Σ |weight|/height, at any μ that the poles serve.
   */
  private tileRequests(): TileRequest[] | undefined {
    const { tiles: mode, tol, kT, filling } = this.problem;
    if (!mode) return undefined;
    const { window, gap, lower, upper } = this.fit.target;
    const weights = [-window, 0, window].map((offset) =>
      termSum({ ...this.occupation(offset), constant: 0 }),
    );
    // With an electron count, half is kept for the weights that following μ may bring.
    this.mostWeight ??= Math.max(...weights) * ("electrons" in filling ? 2 : 1);
    const each = (TILES_SHARE * tol) / this.mostWeight;
    return this.fit.poles.map(({ re, im }) => {
      const aside = Math.max(
        lower - re,
        re - upper,
        gap ? Math.min(re - gap.lower, gap.upper - re) : 0,
        0,
      );
      const clearance = Math.hypot(aside, im);
      const isWide = clearance < NEAR_SPECTRUM * (upper - lower);
      return { mode, tolerance: each / (kT * im), clearance: kT * clearance, isWide };
    });
  }

  /** spin · f((ε − μ)/kT) as a function of ε, for μ = centre + offset · kT. */
  occupation(offset: number): PartialFractions {
    const { spin, kT } = this.problem;
    const { constant, weights } = this.fit.at(offset);
    const scaled = weights.map(({ re, im }) => ({ re: spin * kT * re, im: spin * kT * im }));
    return { constant: spin * constant, poles: this.shifts, weights: scaled };
  }

  /** By how much, for each state, the fitted occupations miss an electron count. */
  meanError(offset: number, electrons: number): number {
    const { spin } = this.problem;
    const { constant, weights } = this.fit.at(offset);
    const traces = this.reciprocals.map(({ re, im }, k) => weights[k].re * re - weights[k].im * im);
    const missing = electrons / spin - traces.reduce((sum, trace) => sum + trace, 0);
    return Math.abs(missing / statesOf(this.problem) - constant);
  }

  /** spin · Σ g(x) over the levels, once the pass has run. */
  total(g: RealFunction): number {
    return this.problem.spin * (this.sums ??= this.summation(false))(g);
  }

  /** The same for a g that the poles do not fit, as an estimate that suits a band of many levels. */
  estimator(): (g: RealFunction) => number {
    const sums = this.summation(true);
    return (g) => this.problem.spin * sums(g);
  }

  private summation(areSpread: boolean): (g: RealFunction) => number {
    const { fit, centre, reciprocals, logarithms } = this;
    const { kT } = this.problem;
    const count = statesOf(this.problem);
    const sum = (this.survey.metric.levelSum - count * centre) / kT;
    const noise = this.problem.tiles && TILES_NOISE * this.problem.tol;
    const moments = { count, sum, reciprocals, logarithms, noise };
    return spectralSums(fit.poles, fit.grid(SUM_POINTS), moments, areSpread);
  }
}
