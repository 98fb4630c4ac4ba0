import type { Values } from "../../../linalg/complex.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { valuesOn } from "../../../linalg/sparse/pattern.js";
import { checkProblem } from "../../density/check.js";
import { fillMesh } from "../../density/mesh/fill.js";
import { fillLevels } from "../../density/methods.js";
import type { Context } from "../../run/context.js";
import { EngineCache } from "../../run/engine-cache.js";
import type { RunSummary } from "../../run/result.js";
import type { Couplings } from "../../system/crystal.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import type { ScfProblem } from "../problem.js";
import type { Basis } from "./basis.js";
import type { Operators } from "./operators.js";
import { atGamma, couplingsOn, sitesOf } from "./systems.js";

/** The electrons in a given mean field, as plain data. */
export interface Filled extends Pick<RunSummary, "backend" | "threads"> {
  readonly output: Float64Array;
  readonly band: number;
  readonly entropy: number;
  readonly mu: number;
  /** The width about μ that is proven free of levels. */
  readonly width: number;
  readonly poles: number;
  readonly warnings: readonly string[];
}

interface Request {
  readonly tol: number;
  /** With pairing μ is inside the matrix, and must be given. */
  readonly mu?: number;
  readonly before?: Filled;
  readonly needsW?: boolean;
}

/** Fills the levels of one mean field after another, on one analysis and one set of workers. */
export class Filler {
  private engines?: EngineCache;
  private readonly sites: Omit<Hamiltonian, "matrix">;
  private readonly overlap?: Values;

  constructor(
    private readonly context: Context,
    private readonly problem: ScfProblem,
    private readonly basis: Basis,
    private readonly operators: Operators,
  ) {
    const { geometry, unit } = sitesOf(basis, operators.isPaired);
    this.sites = { geometry, unit };
    this.overlap = basis.s && operators.overlap();
  }

  /** P and W are on the operators' slots, for one spin. */
  async fill(
    slopes: Float64Array,
    { tol, mu = 0, before, needsW }: Request,
  ): Promise<{ filled: Filled; p: Values; w?: Values }> {
    const { operators, overlap, basis } = this;
    const { kT, filling, method } = this.problem;
    const { isPaired, pattern } = operators;
    const h = operators.hamiltonian(slopes, isPaired ? mu : 0);
    const hamiltonian = {
      ...this.sites,
      matrix: atGamma(operators, h),
      overlap: overlap && atGamma(operators, overlap),
    };
    // A work directory knows the bare system's pattern alone, so it keeps steps here, and no tasks.
    const settings = { ...this.context.engines.options, wrapRunner: undefined, journal: undefined };
    const engines = (this.engines ??= new EngineCache(hamiltonian, settings));
    const warnings = new Set<string>();
    const controls = { ...this.context.controls, onWarning: (said: string) => warnings.add(said) };
    const context = { ...this.context, hamiltonian, engines, controls };
    const state = isPaired
      ? { mu: 0 }
      : "mu" in filling
        ? { mu: filling.mu }
        : { electrons: filling.electrons / basis.spin, muGuess: before?.mu };
    const options = {
      ...state,
      ...{ kT, tol, method, spin: 1 as const, gapGuess: before?.width },
      ...{ densityMatrix: true, energyDensityMatrix: needsW },
    };
    const problem = await checkProblem([{ hamiltonian, weight: 1 }], options, controls);
    const { mesh } = basis;
    const cell = mesh && {
      size: operators.rows,
      h: couplingsOn(operators, h),
      s: overlap && couplingsOn(operators, overlap),
    };
    const found = await (mesh && cell
      ? fillMesh(context, { ...problem, mesh, cells: [cell], places: cell.h.places })
      : fillLevels(context, problem));
    const onSlots = (m: SparseMatrix | Couplings): Values =>
      "places" in m
        ? { re: m.values.filter((_, v) => v % 2 === 0), im: m.values.filter((_, v) => v % 2) }
        : valuesOn(pattern, m);
    const [p, w] = [found.p, found.w].map((each) => each && onSlots(each[0])) as [Values, Values?];
    // Rounding must not make a real problem complex.
    const isReal = !h.im && !overlap?.im;
    const filled = {
      ...operators.means(isReal ? { re: p.re } : p),
      entropy: ((found.entropy ?? 0) * basis.spin) / (isPaired ? 2 : 1),
      mu: isPaired ? mu : found.mu,
      width: found.edges?.gap?.lower ?? 0,
      poles: found.poles ?? 0,
      warnings: [...warnings],
      backend: found.engine.runner.backend,
      threads: found.engine.runner.threads,
    };
    return { filled, p, w };
  }

  async dispose(): Promise<void> {
    await this.engines?.dispose();
  }
}
