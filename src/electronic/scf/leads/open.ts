import { joined } from "../../../linalg/complex.js";
import { deviceOf } from "../../density/leads/device.js";
import { isOpen } from "../../density/leads/options.js";
import type { Context } from "../../run/context.js";
import { SCF_OPTIONS, type ScfOptions } from "../options.js";
import type { ScfProblem } from "../problem.js";
import type { Probe } from "../stability.js";
import type { Term } from "../terms/term.js";
import { biasTerm } from "./contacts.js";
import { OpenElectrons } from "./electrons.js";

/** The terms on the density alone, and the settings of the loop. */
const TAKEN = [
  ...["hubbard", "hartree", "permittivity", "onsiteCoulomb", "neutral", "xc", "terms"],
  ...["moments", "seed", "start", "maxSteps", "onStep"],
];
/** The electrons on a site that a probe's seed moves. */
const NUDGE = 0.1;

/** Refuses what cannot go with leads, if there are any. */
export function hasLeads(options: ScfOptions): boolean {
  return isOpen(SCF_OPTIONS, options, TAKEN);
}

/** The electrons of the open system. With Hartree forces, the contacts' potential joins `terms`. */
export async function openElectrons(
  context: Context,
  options: ScfOptions,
  { problem, terms, neutral }: { problem: ScfProblem; terms: Term[]; neutral?: Float64Array },
): Promise<OpenElectrons> {
  const device = await deviceOf(context, options);
  if (neutral && options.bias !== undefined) terms.push(biasTerm(device, neutral));
  return new OpenElectrons(context, problem, device);
}

/** No free energy tests an open system's solution, so the order that can set in is there at the start. */
export function nudged(input: Float64Array, probe?: Probe): Float64Array {
  if (!probe) return input;
  const { seed } = probe;
  const start = seed.length > input.length ? joined([input, input]).map((n) => n / 2) : input;
  return start.map((n, i) => n + NUDGE * seed[i]);
}
