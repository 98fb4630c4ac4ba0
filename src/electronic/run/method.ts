import { secondsOf } from "../../linalg/cost/rates.js";
import { denseWork } from "../../linalg/dense/spectrum.js";
import { taskBytes, taskSeconds } from "../../linalg/tasks/cost.js";
import { inversionAt } from "../../linalg/tasks/tasks.js";
import { InputError } from "../../support/errors.js";
import { checkChoice } from "../../support/option-names.js";
import { roomLeft } from "../../support/platform/room.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import type { Context } from "./context.js";
import type { Engine } from "./engine.js";

/** One way to a calculation's result. */
export interface Method<Problem, Solution> {
  /** The calculation's options that no other method takes. */
  readonly settings: readonly string[];
  /** Why it cannot solve this problem, if it cannot. That needs no analysis. */
  refuses?(problem: Problem): string | undefined;
  solve(context: Context, problem: Problem): Promise<Solution>;
}

interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

/** One that "auto" can weigh. Its cost comes from fixed rates and one thread, so no result depends on the machine's speed. */
export interface Costed<Problem> {
  cost(context: Context, problem: Problem): Cost;
}

/** The method of this name. Refuses another's setting, and a problem that it cannot solve. */
export function methodFor<Problem, Solution>(
  methods: Readonly<Record<string, Method<Problem, Solution>>>,
  name: string,
  problem: Problem,
  isSet: (setting: string) => boolean,
): Method<Problem, Solution> {
  checkChoice("the method", name, Object.keys(methods));
  for (const [owner, { settings }] of Object.entries(methods)) {
    const stray = settings.find((each) => isSet(each) && !methods[name].settings.includes(each));
    if (stray)
      throw new InputError(`${stray} is a setting of the method "${owner}", not of "${name}"`);
  }
  const reason = methods[name].refuses?.(problem);
  if (reason) throw new InputError(`the method "${name}" ${reason}`);
  return methods[name];
}

/** The work of an inversion on each entry of H, outside its task. */
export const STEPS_PER_ENTRY = 30;

export function inversionsCost({ analysis, pencil }: Engine, count: number): Cost {
  const task = inversionAt({ re: 0, im: 1 }, "GS");
  const around = secondsOf({ steps: STEPS_PER_ENTRY * analysis.mirror.length });
  return {
    seconds: count * (taskSeconds(analysis, pencil, task) + around),
    bytes: taskBytes(analysis, pencil, task),
  };
}

export function diagonalizationCost({ matrix, overlap, mass }: Hamiltonian): Cost {
  const s = overlap ?? mass;
  const work = denseWork(matrix.size, Boolean(matrix.im ?? s?.im), s !== undefined);
  return { seconds: secondsOf(work), bytes: work.bytes };
}

/** Whether "auto" has no choice. */
export function needsPoles(
  { engines }: Context,
  { compression }: { compression?: string },
): boolean {
  return engines.options.journal !== undefined || compression === "on";
}

/** "auto": diagonalises where that is cheaper than poles and fits in memory, unless it then refuses. */
export function cheaperOf<Problem extends { readonly compression?: string }, Solution>(
  dense: Method<Problem, Solution> & Costed<Problem>,
  poles: Method<Problem, Solution> & Costed<Problem>,
): Method<Problem, Solution> {
  return {
    settings: poles.settings,
    async solve(context, problem) {
      const { seconds, bytes } = dense.cost(context, problem);
      if (
        !needsPoles(context, problem) &&
        bytes < roomLeft(0) &&
        seconds < poles.cost(context, problem).seconds
      ) {
        try {
          return await dense.solve(context, problem);
        } catch (error) {
          // Poles may do better, or say better what is wrong with an overlap.
          if (!(error instanceof InputError)) throw error;
        }
      }
      return poles.solve(context, problem);
    },
  };
}

/** A work directory is there to share and resume tasks, and a diagonalisation is only one. */
export function inWorkDir<Name extends string>(method: Name | undefined): Name | "poles" {
  return method === undefined || method === "auto" ? "poles" : method;
}
