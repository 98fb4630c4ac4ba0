import type { RunnerOptions } from "../../linalg/runner/runner.js";
import type { Warn } from "../../support/errors.js";
import type { Progress } from "../../support/progress.js";
import { typed, type Optional } from "../../support/tables.js";
import type { BareMatrixOptions } from "../system/hamiltonian.js";

/** A number in the Hamiltonian's unit, or text with its own, such as "25 meV". */
export type Energy = number | string;

export const ENGINE_OPTIONS = {
  /** At most this many threads. By default, as many as cores and memory allow. */
  threads: typed<number>(),
  backend: typed<"auto" | "native" | "wasm">(),
  /** A cap on the whole process, such as "8GB". By default, what the machine or its cgroup allows. */
  memory: typed<RunnerOptions["memory"]>(),
  /** A folder for the parts of a factor that does not fit in memory. */
  scratch: typed<string>(),
};

export type EngineSettings = Optional<typeof ENGINE_OPTIONS>;

export function engineOf({ threads, backend, memory, scratch }: EngineSettings): EngineSettings {
  return { threads, backend, memory, scratch };
}

/** Where the work runs. */
export interface EngineOptions extends Optional<typeof ENGINE_OPTIONS> {
  /** @internal Lets a work directory store and replay tasks. */
  readonly wrapRunner?: RunnerOptions["wrapRunner"];
  /** @internal Lets a work directory keep the steps of an iteration. */
  readonly journal?: Journal;
}

/** @internal Where a calculation that iterates leaves plain data to go on from. */
export interface Journal {
  /** What an earlier run kept last. */
  readonly latest?: object;
  /** Whether an earlier run has planned tasks. */
  readonly isBegun?: boolean;
  /** Whether this run only plans or merges, and leaves the work to other processes. */
  readonly leavesTasks?: boolean;
  /** The tasks so far are forgotten: the state must hold all that came of them. */
  keep(state: object): void;
}

export const RUN_CONTROLS = {
  onProgress: typed<(progress: Progress) => void>(),
  /** Told of repaired input and of lost accuracy. By default, `console.warn`. */
  onWarning: typed<Warn>(),
  signal: typed<AbortSignal>(),
};

/** How a caller follows and stops a run. */
export interface RunControls extends Optional<typeof RUN_CONTROLS> {}

/** The options of a `Solver`. Its `overlap` and `unit` serve every call that gives none. */
export interface SolverOptions extends BareMatrixOptions, EngineOptions {
  /** Told if the native back end does not load. Each call has its own listener for the rest. */
  readonly onWarning?: Warn;
}

/** The caller's controls, with the defaults filled in. */
export interface Controls {
  readonly onProgress: (progress: Progress) => void;
  readonly onWarning: Warn;
  readonly signal?: AbortSignal;
}
