import { analyze, type Analysis } from "../linalg/hierarchy/analysis.js";
import { createRunner } from "../linalg/parallel/runner.js";
import type { TaskRunner } from "../linalg/parallel/tasks.js";
import { hermitianPart, isSymmetric } from "../linalg/sparse/hermitian.js";
import type { SparseMatrix } from "../linalg/sparse/matrix.js";
import { valuesOn } from "../linalg/sparse/pattern.js";
import { productOnPattern, widenedByProduct } from "../linalg/sparse/product.js";
import type { Hamiltonian } from "./hamiltonian.js";
import type { Engine } from "./method.js";
import type { EngineOptions } from "./options.js";

/** An analysed pattern and its workers. `wrapped` is `runner` as `wrapRunner` returned it. */
interface Station {
  readonly analysis: Analysis;
  readonly runner: TaskRunner;
  wrapped?: TaskRunner;
}

/**
 * The analyses and workers for Hamiltonians on one pattern, each made when first needed.
 *
 * There is one, except for the mass form H = B⁻¹A. Its A − EB is not Hermitian and has no inertia,
 * so its eigenvalues are counted on the congruent AB − EB², whose pattern is wider.
 */
export class Engines {
  private narrow?: Station;
  private wide?: Station;

  constructor(
    private readonly template: Hamiltonian,
    private readonly options: EngineOptions & { onWarning?: (message: string) => void },
  ) {}

  /** For inversions. With `elements`, its pattern suffices for G on the Hamiltonian's own. */
  inverting(hamiltonian: Hamiltonian, elements = false): Engine {
    const { matrix, overlap, mass, geometry } = hamiltonian;
    const station = this.station(elements && mass !== undefined);
    const { analysis, runner } = station;
    station.wrapped ??= this.options.wrapRunner?.(runner, analysis) ?? runner;
    const s = overlap ?? mass;
    const pencil = {
      h: valuesOn(analysis.pattern, matrix),
      s: s && valuesOn(analysis.pattern, s),
      // A real Hermitian matrix is symmetric.
      symmetric: !matrix.im && !s?.im && (!mass || isSymmetric(matrix)),
      definite: true,
      lattice: geometry?.lattice,
    };
    return { analysis, pencil, runner: station.wrapped };
  }

  /** A Hermitian pencil with the eigenvalues of `matrix` and `mass`. */
  countingMassForm(matrix: SparseMatrix, mass: SparseMatrix): Engine {
    const { analysis, runner } = this.station(true);
    const { pattern } = analysis;
    const timesMass = (left: SparseMatrix): Engine["pencil"]["h"] =>
      valuesOn(pattern, hermitianPart(productOnPattern(left, mass, pattern)));
    const [h, s] = [timesMass(matrix), timesMass(mass)];
    return { analysis, runner, pencil: { h, s, symmetric: !h.im && !s.im, definite: true } };
  }

  async dispose(): Promise<void> {
    const stations = [this.narrow, this.wide];
    this.narrow = this.wide = undefined;
    await Promise.all(stations.map((station) => (station?.wrapped ?? station?.runner)?.dispose()));
  }

  private station(wide: boolean): Station {
    const { matrix, overlap, mass, geometry } = this.template;
    const open = (matrices: SparseMatrix[]): Station => {
      const analysis = analyze(matrices, { geometry });
      return { analysis, runner: createRunner(analysis, this.options) };
    };
    const matrices = [matrix, overlap ?? mass].filter((present) => present !== undefined);
    if (!wide || !mass) return (this.narrow ??= open(matrices));
    return (this.wide ??= open(matrices.map((left) => widenedByProduct(left, mass))));
  }
}
