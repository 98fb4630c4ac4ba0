import type { Cut } from "../../../linalg/parts/cut.js";
import { stepsOf, type Step, type Terms } from "../../../linalg/parts/stages.js";
import { cached } from "../../../support/cached.js";
import { crewsOf, type Crews } from "./crews.js";

/** One try at a split task, as the plan stores it. */
export interface PlannedTry {
  /** The number of the task. */
  readonly of: number;
  readonly terms: Terms;
  /** For each step, the bytes that it needs in all, and those of its heap. */
  readonly bytes: Float64Array;
  readonly heaps: Float64Array;
}

/** Its steps are tasks of the directory too, numbered on from `first`. */
export interface Try extends PlannedTry {
  readonly pencil: string;
  readonly cut: Cut;
  readonly steps: readonly Step[];
  readonly crews: Crews;
  readonly first: number;
}

/** The tries of a round. Those of one kind on one cut share their steps. */
export function numbered(
  tries: readonly PlannedTry[],
  cuts: readonly Cut[],
  pencil: string,
  first: number,
): Try[] {
  const known = new Map<string, Pick<Try, "steps" | "crews">>();
  return tries.map((planned) => {
    const { task, cut: name } = planned.terms;
    const cut = cuts.find((each) => each.name === name) as Cut;
    const { steps, crews } = cached(known, task.kind + name, () => {
      const steps = stepsOf(task, cut);
      return { steps, crews: crewsOf(steps, cut) };
    });
    first += steps.length;
    return { ...planned, pencil, cut, steps, crews, first: first - steps.length };
  });
}
