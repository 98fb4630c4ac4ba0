import { calculationNamed, CALCULATIONS, type CalculationName } from "./calculations.js";
import type { ArgumentsOf, ResultFor, Methods, SystemOf } from "./call-types.js";
import type { Atoms } from "./models/structure/atoms.js";
import { Calculator } from "./run/calculator.js";
import type { Energy, SolverOptions } from "./run/options.js";
import type { CountOptions } from "./spectrum/count/options.js";
import type { CountBelowResult } from "./spectrum/count/result.js";
import type { System } from "./system/hamiltonian.js";

declare global {
  // For programs whose `lib` predates `using`.
  interface SymbolConstructor {
    readonly asyncDispose: unique symbol;
  }
}

/** A method for each calculation, as the function of that name. */
export interface Solver extends Omit<Methods, "countBelow"> {}

/**
 * Solves many systems on one sparsity pattern, and keeps the analysis, the workers and their memory
 * from call to call. Calls run one after another. Idle workers do not keep the process alive.
 */
export class Solver {
  private readonly calculator: Calculator;

  /** Takes the pattern and the geometry of `system`. Later systems must have no entry outside it. Atoms may move freely. */
  constructor(system: System | Atoms, options: SolverOptions = {}) {
    this.calculator = Calculator.forPatternOf(system, options);
  }

  /** Any calculation, by its command's name. */
  run<Name extends CalculationName, const Given = unknown>(
    name: Name,
    system: SystemOf<Name>,
    options: ArgumentsOf<Name, Given>,
  ): Promise<ResultFor<Name, Given>>;
  async run(name: string, system: System | Atoms, options: object): Promise<object> {
    return this.calculator.run(calculationNamed(name), system, options);
  }

  /** As the function {@link countBelow}. */
  countBelow(
    system: System,
    energy: Energy,
    options: CountOptions = {},
  ): Promise<CountBelowResult> {
    return this.run("count", system, { ...options, below: energy });
  }

  /** Lets the calls already made finish, then ends the workers and frees their memory. */
  dispose(): Promise<void> {
    return this.calculator.dispose();
  }

  /** `await using solver = new Solver(system)` disposes of it at the end of the block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}

for (const { name, functionName = name } of Object.values(CALCULATIONS)) {
  if (functionName in Solver.prototype) continue;
  const value = function (this: Solver, system: System, options: never): Promise<object> {
    return this.run(name as CalculationName, system, options);
  };
  Object.defineProperty(Solver.prototype, functionName, { value, writable: true });
}
