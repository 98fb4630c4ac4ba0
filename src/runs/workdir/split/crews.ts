import type { Cut } from "../../../linalg/parts/cut.js";
import { wavesOf, type Step } from "../../../linalg/parts/stages.js";

/** Three seconds or so for both passes. Much less is not worth the start of a process. */
const EFFORT_OF_A_CREW = 1e11;

/** For each step, those that one task runs with it, itself included. */
export type Crews = ReadonlyMap<Step, readonly Step[]>;

/** The light fronts of a level share a task. A subtree and a heavy front have their own. */
export function crewsOf(steps: readonly Step[], { regions }: Cut): Crews {
  const effortOf = ({ part }: Step): number =>
    part >= 0 && regions[part].children.length > 0 ? (regions[part].effort ?? Infinity) : Infinity;
  const crews = new Map<Step, Step[]>();
  for (const wave of wavesOf(steps)) {
    let [crew, effort]: [Step[], number] = [[], 0];
    for (const step of wave.toSorted((a, b) => effortOf(a) - effortOf(b))) {
      if (effort + effortOf(step) > EFFORT_OF_A_CREW) [crew, effort] = [[], 0];
      crew.push(step);
      effort += effortOf(step);
      crews.set(step, crew);
    }
  }
  return crews;
}

/** The tasks of a wave: any one of a crew stands for the others. */
export function onePerCrew(wave: readonly Step[], crews: Crews): Step[] {
  return [...new Map(wave.map((step) => [crews.get(step), step])).values()];
}
