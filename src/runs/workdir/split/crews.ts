import type { Cut } from "../../../linalg/parts/cut.js";
import type { Step } from "../../../linalg/parts/stages.js";

/** For both passes. Much less is not worth the start of a process. */
const SECONDS_OF_A_CREW = 1;

/** For each step, those that one task runs with it, itself included, each after those that it needs. */
export type Crews = ReadonlyMap<Step, readonly Step[]>;

/**
 * The light fronts of a level share a task, and so do successive levels that are one such task each,
 * since nothing could run beside them. A subtree and a heavy front have their own.
 */
export function crewsOf(steps: readonly Step[], { regions }: Cut): Crews {
  const secondsOf = ({ part }: Step): number =>
    part >= 0 && regions[part].children.length > 0 ? (regions[part].seconds ?? Infinity) : Infinity;
  const crews = new Map<Step, Step[]>();
  let wasLight = false;
  let crew: Step[] = [];
  for (const wave of wavesOf(steps)) {
    const isLight = wave.reduce((sum, step) => sum + secondsOf(step), 0) <= SECONDS_OF_A_CREW;
    if (!isLight || !wasLight) crew = [];
    wasLight = isLight;
    let seconds = 0;
    for (const step of wave.toSorted((a, b) => secondsOf(a) - secondsOf(b))) {
      if (seconds + secondsOf(step) > SECONDS_OF_A_CREW) [crew, seconds] = [[], 0];
      crew.push(step);
      seconds += secondsOf(step);
      crews.set(step, crew);
    }
  }
  return crews;
}

/** Steps in waves. Each reads only what exists, or what earlier waves or its own crew write. */
export function wavesOf(steps: readonly Step[], crews?: Crews): Step[][] {
  const waves: Step[][] = [];
  const writers = new Map<string, { wave: number; crew: unknown }>();
  for (const step of steps) {
    const crew = crews?.get(step) ?? step;
    const wave = step.reads
      .flatMap((name) => writers.get(name) ?? [])
      .reduce((most, writer) => Math.max(most, writer.wave + Number(writer.crew !== crew)), 0);
    (waves[wave] ??= []).push(step);
    for (const name of step.writes) writers.set(name, { wave, crew });
  }
  return waves;
}

/** The tasks of a wave: the last of a crew stands for the others. */
export function onePerCrew(wave: readonly Step[], crews: Crews): Step[] {
  return [...new Map(wave.map((step) => [crews.get(step), step])).values()];
}
