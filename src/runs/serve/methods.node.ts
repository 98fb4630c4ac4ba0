import { calculationNamed } from "../../electronic/calculations.js";
import { calculate, Calculator } from "../../electronic/run/calculator.js";
import type { Controls, EngineSettings, SolverOptions } from "../../electronic/run/options.js";
import { chooseBackend } from "../../linalg/kernels/backend.js";
import { InputError } from "../../support/errors.js";
import { underCap } from "../../support/platform/cap.js";
import { compacted } from "./compact.js";
import { ServedFactor, type FactorRequest } from "./factor.js";
import { replyOf } from "./reply.js";
import { addedTo, systemOf, type Added, type Described } from "./system.node.js";
import type { ServedSystem } from "./system.node.js";

/** The fields that requests may have. docs/python.md says which method reads which. */
interface Request extends FactorRequest {
  readonly method?: string;
  readonly name?: string;
  readonly system?: Described;
  readonly add?: Added;
  readonly compact?: boolean;
  readonly solver?: number;
  readonly options?: SolverOptions;
  readonly arguments?: readonly unknown[];
  readonly path?: string;
  readonly svg?: string;
}

interface OpenSolver {
  readonly calculator: Calculator;
  readonly system: ServedSystem;
}

/** What a client can ask for, and the solvers that it has opened. */
export class Methods {
  private readonly solvers = new Map<unknown, OpenSolver>();
  private readonly factors = new Map<unknown, ServedFactor>();

  /** `engine` has the defaults for requests that state none. */
  constructor(readonly engine: EngineSettings) {}

  async answer(request: Request, controls: Controls): Promise<unknown> {
    const { method, name = "", system, add, arguments: args = [] } = request;
    switch (method) {
      case "run":
        return this.run(request, controls);
      case "open":
        return this.open(request, controls);
      case "factorize":
        return this.factorize(request, controls);
      case "solve": {
        const factor = this.factors.get(request.solver);
        if (!factor) throw new InputError(`the factor ${request.solver} is not open`);
        return factor.answer(request, controls);
      }
      case "close":
        return this.close(request.solver);
      case "load": {
        const loaded = await addedTo(await systemOf(system, controls), add, controls);
        return request.compact ? compacted(loaded) : loaded;
      }
      case "special":
        return (await import("./special.js")).evaluate(name, args, controls);
      case "draw":
        return (await import("./draw.js")).draw(name, args);
      case "save": {
        const { savePicture } = await import("../../io/output.node.js");
        return savePicture(request.path ?? "", request.svg ?? "");
      }
      default:
        throw new InputError(
          `the method must be run, open, factorize, solve, close, load, special, draw or save, got "${method}"`,
        );
    }
  }

  async dispose(): Promise<void> {
    for (const key of this.solvers.keys()) await this.close(key);
  }

  private async run(request: Request, controls: Controls): Promise<object> {
    const calculation = calculationNamed(request.name ?? "");
    const solver = this.solvers.get(request.solver);
    if (!solver && request.solver !== undefined) {
      throw new InputError(`the solver ${request.solver} is not open`);
    }
    const own = solver?.system;
    const isFile = calculation.takesAtoms && request.system?.file !== undefined;
    const described = isFile
      ? { ...request.system, read: { ...request.system?.read, bareAtoms: true } }
      : request.system;
    const given = own && !described ? own : await systemOf(described, controls, own);
    const system = await addedTo(given, request.add, controls);
    const options = { ...request.options, ...controls };
    const result = await (solver
      ? solver.calculator.run(calculation, system, options)
      : calculate(calculation, system, { ...this.engine, ...options }));
    return replyOf(result, system);
  }

  private async open(request: Request, controls: Controls): Promise<void> {
    const system = await systemOf(request.system, controls);
    const settings = { ...this.engine, ...request.options, onWarning: controls.onWarning };
    // The calculator would tell of a missing addon only later, to a request that has ended.
    const backend = chooseBackend(settings.backend, controls.onWarning);
    const calculator = Calculator.forPatternOf(system, { ...settings, backend });
    await this.close(request.solver);
    this.solvers.set(request.solver, { calculator, system });
  }

  private async factorize(request: Request, controls: Controls): Promise<void> {
    const system = await systemOf(request.system, controls);
    const { backend = this.engine.backend, memory = this.engine.memory } = request.options ?? {};
    const settings = { shift: request.shift, backend };
    const factor = await underCap(memory, async () => new ServedFactor(system, settings, controls));
    await this.close(request.solver);
    this.factors.set(request.solver, factor);
  }

  private async close(key: unknown): Promise<void> {
    this.factors.delete(key);
    await this.solvers.get(key)?.calculator.dispose();
    this.solvers.delete(key);
  }
}
