import type { CalculationName, ResultOf } from "../../electronic/calculations.js";
import type { ArgumentsOf, ResultFor, SystemOf } from "../../electronic/call-types.js";
import { engineOf } from "../../electronic/run/options.js";
import { checkWholeNumber, controlsOf } from "../../electronic/run/values.js";
import { InputError, type Warn } from "../../support/errors.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { advance, EVERYTHING, selections, type Outcome } from "./advance.node.js";
import { CONTROL_NAMES, type WorkDirControls } from "./controls.js";
import { readLabel, requireLabel, writeLabel } from "./label.node.js";
import { rootOf } from "./manifest.node.js";
import { difference, problemOf, spelledAs, type Problem } from "./problem.node.js";
import { readyIn, type Backlog } from "./replay.node.js";
import { nextWave } from "./split/next-wave.node.js";
import { readRule } from "./split/rule.node.js";
import { TaskStore } from "./store.node.js";

/** What a merge found: the result, or else the numbers of the tasks to run before the next one. */
export type Merged<Result> =
  | { readonly result: Result; readonly missing?: undefined }
  | { readonly result?: undefined; readonly missing: number[] };

/**
 * A calculation whose plan and finished tasks are kept in a directory, so that it
 * survives a kill and can be shared among processes. Nothing is written until work begins.
 */
export class WorkDir<Result extends object = ResultOf<CalculationName>> {
  /** Of the latest run or merge: how many tasks it computed, and how many it found finished. */
  tasks = { computed: 0, reused: 0 };
  /** @internal */
  readonly controls: WorkDirControls & { readonly onWarning: Warn };

  private constructor(
    /** The directory, as an absolute path. */
    readonly path: string,
    /** @internal */
    readonly problem: Problem,
    controls: WorkDirControls,
  ) {
    const { split } = controls;
    if (split !== undefined) checkWholeNumber("split", split, 1);
    const { onProgress, onWarning, signal } = controlsOf(controls);
    // Every merge meets the same faults again.
    const said = new Set<string>();
    const warnOnce = (message: string): void => {
      if (!said.has(message)) onWarning(message);
      said.add(message);
    };
    this.controls = {
      ...selections(problem.command, controls),
      ...engineOf(controls),
      split,
      onProgress,
      onWarning: warnOnce,
      signal,
    };
  }

  /** Takes what the calculation takes. Refuses a directory that holds anything but this problem. */
  static async for<Name extends CalculationName, const Given = unknown>(
    name: Name,
    path: string,
    system: SystemOf<Name>,
    options: ArgumentsOf<Name, Given> & WorkDirControls,
  ): Promise<WorkDir<ResultFor<Name, Given>>> {
    const root = rootOf(path);
    const stored = readLabel(root)?.identity;
    const problem = problemOf(name, system, options, stored);
    const reason = stored && (await difference(stored, problem));
    if (reason) throw new InputError(`${root} is the work directory of another problem: ${reason}`);
    return new WorkDir(root, stored ? spelledAs(stored, problem) : problem, options);
  }

  /** Opens a directory with the problem that it stores. Name `Result` if it is known. */
  static async open<Result extends object = ResultOf<CalculationName>>(
    path: string,
    controls: WorkDirControls = {},
  ): Promise<WorkDir<Result>> {
    const { problem } = requireLabel(rootOf(path));
    if (typeof problem === "string") {
      throw new InputError(
        `the stored problem in ${path} is ${problem}: the command that made the directory restores it`,
      );
    }
    refuseUnknownOptions("WorkDir.open", controls, {
      ...CONTROL_NAMES,
      ...selections(problem.command, {}),
    });
    return new WorkDir(rootOf(path), problem, controls);
  }

  /** @internal The same directory, returning what these options select. */
  selecting(options: object): WorkDir<Result> {
    return new WorkDir(this.path, this.problem, { ...this.controls, ...options });
  }

  /** Computes what is missing, in this process, and returns the result. */
  async run(): Promise<Result> {
    return (await this.advance(EVERYTHING)).result as Result;
  }

  /** Combines the finished tasks, and plans further ones if the method needs them. Runs none. */
  async merge(): Promise<Merged<Result>> {
    const wave = this.nextWave();
    if (wave) return { missing: wave };
    const { result, backlog } = await this.advance(() => false);
    return backlog ? { missing: readyIn(backlog) } : { result };
  }

  /** @internal */
  async advance(
    computesHere: (backlog: Backlog) => boolean,
    forJobs = false,
  ): Promise<Outcome<Result>> {
    const outcome = await advance(this.path, this.problem, this.controls, computesHere, forJobs);
    this.tasks = { computed: outcome.computed, reused: outcome.reused };
    return outcome as Outcome<Result>;
  }

  private nextWave(): number[] | undefined {
    const { split, signal, onWarning } = this.controls;
    signal?.throwIfAborted();
    const rule = readRule(this.path, {}, onWarning);
    if (rule.parts === undefined || (split ?? rule.parts) !== rule.parts) return undefined;
    const wave = nextWave(new TaskStore(this.path, onWarning), rule);
    if (!wave) return undefined;
    writeLabel(this.path, this.problem, onWarning);
    this.tasks = { computed: 0, reused: wave.finished };
    return wave.missing;
  }
}
