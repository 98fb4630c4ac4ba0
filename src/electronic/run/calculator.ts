import { isSamePattern } from "../../linalg/sparse/pattern.js";
import { InputError } from "../../support/errors.js";
import { checkMemory, underCap } from "../../support/platform/cap.js";
import type { Atoms } from "../models/structure/atoms.js";
import { asSystem } from "../models/structure/bare.js";
import { checkSystem } from "../system/check.js";
import { withAskedElements } from "../system/elements.js";
import { toHamiltonian } from "../system/forms.js";
import type { Hamiltonian, System, BareMatrixOptions } from "../system/hamiltonian.js";
import { spinRowsOf } from "../system/spin.js";
import { takenBy, type Calculation } from "./calculation.js";
import { checkOptionNames, ENGINE_NAMES, refuseUnknown } from "./doubts.js";
import { EngineCache } from "./engine-cache.js";
import type { CommonOptions } from "./option-table.js";
import type { EngineOptions, SolverOptions } from "./options.js";
import { controlsOf } from "./values.js";

/** Runs one calculation. No worker outlives the call. */
export async function calculate<Options extends CommonOptions, Result>(
  calculation: Calculation<Options, Result>,
  system: System | Atoms,
  options: NoInfer<Options> & EngineOptions,
): Promise<Result> {
  const { onWarning } = controlsOf(options);
  const calculator = new Calculator({ ...options, onWarning });
  try {
    return await calculator.run(calculation, system, options, ENGINE_NAMES);
  } finally {
    await calculator.dispose();
  }
}

/** Runs calculations in turn on one sparsity pattern, and keeps its analysis and its workers. */
export class Calculator {
  /** The system whose pattern all share. */
  private first?: Hamiltonian;
  private engines?: EngineCache;
  private queue: Promise<unknown> = Promise.resolve();
  private disposed = false;

  constructor(private readonly settings: SolverOptions) {}

  /** Takes the pattern from a system that is not solved yet. */
  static forPatternOf(system: System | Atoms, settings: SolverOptions): Calculator {
    const { onWarning } = controlsOf(settings);
    refuseUnknown("a Solver", settings, { ...ENGINE_NAMES, overlap: true, unit: true, onWarning });
    if (settings.memory !== undefined) checkMemory(settings.memory);
    const calculator = new Calculator({ ...settings, onWarning });
    // A repair is reported, and a missing size refused, when the values are used.
    const given = toHamiltonian(asSystem(system));
    const takes = {
      takesUnitCell: true,
      takesListedPoints: true,
      takesAtoms: given.structure !== undefined,
    };
    calculator.first = checkSystem(given, settings, () => undefined, takes);
    return calculator;
  }

  /** `alsoKnown` names further options that the caller has used. */
  async run<Options extends CommonOptions, Result>(
    calculation: Calculation<Options, Result>,
    system: System | Atoms,
    options: Options,
    alsoKnown: object = {},
  ): Promise<Result> {
    if (this.disposed) throw new InputError("the solver has been disposed of");
    const controls = controlsOf(options);
    checkOptionNames(calculation, options, alsoKnown);
    const { overlap = this.settings.overlap, unit = this.settings.unit }: BareMatrixOptions =
      options;
    const result = this.queue.then(async () => {
      const start = performance.now();
      controls.signal?.throwIfAborted();
      const checked = checkSystem(
        asSystem(system),
        { overlap, unit },
        controls.onWarning,
        takenBy(calculation, options),
      );
      const first = (this.first ??= checked);
      // A work directory has stored its system on the pattern of its tasks.
      const asked = this.settings.wrapRunner ? {} : options;
      const hamiltonian = withAskedElements(adopt(checked, first), asked);
      // A dense matrix may have entries anywhere, so each call has the pattern that it needs.
      const isOwn =
        first === checked ||
        first.dense ||
        (checked.dense && hamiltonian.matrix !== checked.matrix);
      const engines = await this.enginesFor(isOwn ? hamiltonian : withAskedElements(first, asked));
      return underCap(this.settings.memory, () =>
        calculation.solve({ hamiltonian, engines, controls, start }, options),
      );
    });
    this.queue = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  /** Lets the calls already made finish, then ends the workers and frees their memory. */
  async dispose(): Promise<void> {
    this.disposed = true;
    await this.queue;
    await this.engines?.dispose();
  }

  private async enginesFor(template: Hamiltonian): Promise<EngineCache> {
    const kept = this.engines?.template ?? template;
    if (
      !isSamePattern(kept.matrix, template.matrix) ||
      !isSamePattern(kept.overlap, template.overlap)
    ) {
      await this.engines?.dispose();
      this.engines = undefined;
    }
    return (this.engines ??= new EngineCache(template, this.settings));
  }
}

/** New values may come as a bare matrix: what it does not say is as in the first system. */
function adopt(hamiltonian: Hamiltonian, template: Hamiltonian): Hamiltonian {
  const [size, expected] = [hamiltonian.matrix.size, template.matrix.size];
  if (size !== expected) {
    throw new InputError(`the solver was made for ${expected} sites, got ${size}`);
  }
  if (Boolean(hamiltonian.mass) !== Boolean(template.mass)) {
    throw new InputError("either all of a solver's systems have a mass matrix, or none has");
  }
  if (template.listedPoints && !hamiltonian.listedPoints) {
    throw new InputError(
      "the solver was made for a system with listed k-points, and this has none",
    );
  }
  if (template.overlap && !hamiltonian.overlap) {
    throw new InputError("the solver was made for a system with an overlap, and this has none");
  }
  const { geometry = template.geometry, unit = template.unit } = hamiltonian;
  return {
    ...hamiltonian,
    geometry,
    unit,
    electrons: hamiltonian.electrons ?? template.electrons,
    spin: spinRowsOf(hamiltonian) ?? spinRowsOf(template),
  };
}
