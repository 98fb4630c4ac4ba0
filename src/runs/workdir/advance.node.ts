import { calculationNamed } from "../../electronic/calculations.js";
import { calculate } from "../../electronic/run/calculator.js";
import type { Journal } from "../../electronic/run/options.js";
import { controlsOf } from "../../electronic/run/values.js";
import { ComputationError, InputError } from "../../support/errors.js";
import { checkMemory } from "../../support/platform/cap.js";
import type { WorkDirControls } from "./controls.js";
import { writeLabel } from "./label.node.js";
import { fingerprintOf, isOfEarlierFormat } from "./manifest.node.js";
import { asStored, identityOf, type Problem } from "./problem.node.js";
import { Replay, Unfinished, type Backlog, type Handout } from "./replay.node.js";
import { readResult, writeResult } from "./result.node.js";
import { Lost } from "./split/pieces.node.js";
import { keepRule, readRule } from "./split/rule.node.js";
import { readStep, writeStep } from "./steps.node.js";
import { TaskStore } from "./store.node.js";

const MOST_LOSSES = 4;
const MIXED_BACKENDS =
  "some tasks ran on the native back end and some on wasm, so the last digits may differ from " +
  "those of a run on either";

/** For `computesHere`. */
export const EVERYTHING = (): boolean => true;

/** The options of a calculation that are no part of its problem. */
export function selections(command: string, options: object): Record<string, unknown> {
  const names = Object.entries(calculationNamed(command).options).filter(
    ([, option]) => option.changesAnswer === false,
  );
  return Object.fromEntries(
    names.map(([name]) => [name, (options as Record<string, unknown>)[name]]),
  );
}

/** How far a run came: to the result, or to a backlog that it left to others. */
export type Outcome<Result> = { readonly computed: number; readonly reused: number } & (
  | { readonly result: Result; readonly backlog?: undefined }
  | { readonly result?: undefined; readonly backlog: Handout }
);

/**
 * Takes a problem as far as the stored tasks, and those that `computesHere`, carry it.
 * With `forJobs`, the memory of the controls is that of each job, and no cap on this process.
 */
export async function advance(...args: Parameters<typeof attempt>): Promise<Outcome<object>> {
  for (let losses = 0; ;) {
    try {
      const outcome = await attempt(...args);
      if (outcome) return outcome;
    } catch (error) {
      // Runs that split tasks side by side can give one number to two: the plan is read again.
      if (!(error instanceof Lost) || ++losses > MOST_LOSSES) throw error;
    }
  }
}

/** Undefined if another run has ended the step in hand, and removed files that this one needed. */
async function attempt(
  root: string,
  problem: Problem,
  { split, memory, ...controls }: WorkDirControls,
  computesHere: (backlog: Backlog) => boolean,
  forJobs: boolean,
): Promise<Outcome<object> | undefined> {
  const start = performance.now();
  const { onWarning, signal } = controlsOf(controls);
  signal?.throwIfAborted();
  const jobMemory = forJobs && memory !== undefined ? checkMemory(memory) : undefined;
  const rule = readRule(root, { parts: split, memory: jobMemory }, onWarning);
  let claimed = false;
  // Not before work begins, or a mistyped option would take the directory from its correction.
  const claim = (): void => {
    if (claimed) return;
    writeLabel(root, problem, onWarning);
    keepRule(root, rule);
    claimed = true;
  };
  const fingerprint = fingerprintOf(identityOf(problem));
  // First, since the plan goes on from the latest step that is intact.
  const { state: step, mark } = readStep(root, fingerprint, onWarning);
  const store = new TaskStore(root, onWarning, mark);
  const journal: Journal = {
    latest: step,
    isBegun: store.size > 0,
    leavesTasks: computesHere !== EVERYTHING,
    keep: (state) => {
      claim();
      store.endStep((next) => writeStep(root, next, fingerprint, state));
    },
  };

  const calculation = calculationNamed(problem.command);
  const kept = readResult(root, fingerprint, onWarning);
  const recalled = (stored: NonNullable<typeof kept>): Outcome<object> => {
    claim();
    store.sweep();
    stored.warnings.forEach((warning) => onWarning(warning));
    const seconds = (performance.now() - start) / 1000;
    return { result: { ...stored.result, seconds }, computed: 0, reused: stored.tasks };
  };
  const isOutdated = kept && calculation.isOutdated?.(kept.result);
  if (kept && store.holdsAll(kept.tasks) && !isOutdated) return recalled(kept);

  const catchesUp =
    !forJobs &&
    isOfEarlierFormat(root) &&
    calculation.catchesUp?.(step) &&
    store.holdsAll(store.size);
  const replay = new Replay(store, rule, catchesUp ? EVERYTHING : computesHere, claim);
  const warnings: string[] = [];
  const options = {
    ...controls,
    ...asStored(problem.options, problem.system),
    memory: forJobs ? undefined : memory,
    wrapRunner: replay.wrapRunner,
    journal,
    onWarning: (warning: string) => (warnings.push(warning), onWarning(warning)),
  };
  let result: object;
  try {
    result = await calculate(calculation, problem.system, options);
  } catch (error) {
    if (error instanceof Unfinished) return { backlog: error.backlog, ...replay.account() };
    const isOfFiles = error instanceof ComputationError || error instanceof InputError;
    if (isOfFiles && store.isOvertaken) return undefined;
    // What is stored still opens, with the warnings that say what it is.
    if (isOutdated && error instanceof InputError) return recalled(kept);
    throw error;
  }

  const [backend, otherBackend] = replay.backends;
  if (otherBackend) options.onWarning(MIXED_BACKENDS);
  if (backend || !step) result = { ...result, backend: backend ?? null };
  try {
    claim();
    if (calculation.keepsResult) {
      writeResult(root, { fingerprint, tasks: store.size, warnings, result });
    }
  } catch (error) {
    // The caller still gets the result.
    onWarning(`the result is not stored: ${(error as Error).message}`);
  }
  store.sweep();
  return { result, ...replay.account() };
}
