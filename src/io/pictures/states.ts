import type { StatesResult } from "../../electronic/spectrum/states/result.js";
import { siteWeights } from "../../electronic/spectrum/states/weights.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { InputError } from "../../support/errors.js";
import { definedOf } from "../../support/tables.js";
import { energyText } from "../writers/energy-text.js";
import { plotDensity, type DensityPlotOptions } from "./site-map.js";

/** The weight on each site of one state, or of all together. */
export function plotStates(
  system: Hamiltonian,
  { energies, vectors, unit }: StatesResult,
  { state, ...options }: DensityPlotOptions & { readonly state?: number } = {},
): string {
  const [first, last] = [state ?? 0, state ?? vectors.length - 1];
  if (!vectors[last]) throw new InputError(`there is no state ${last}`);
  const [from, to] = [first, last].map((k) => energyText(energies[k], unit, 5));
  return plotDensity(system, siteWeights(vectors.slice(first, last + 1), system.overlap), {
    title: first === last ? `State ${first}` : `Sum of ${vectors.length} states`,
    subtitle: from === to ? `E = ${from}` : `E from ${from} to ${to}`,
    label: system.overlap ? "Mulliken weight" : "|ψ|²",
    ...definedOf(options),
  });
}
