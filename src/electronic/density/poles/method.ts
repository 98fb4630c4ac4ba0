import type { Counter } from "../../spectrum/counter.js";
import type { SparseProblem } from "../problem.js";
import type { Solution } from "./expansion.js";
import { GroundMethod } from "./ground.js";
import type { Metric } from "./metric.js";
import { Survey } from "./survey.js";
import { ThermalMethod } from "./thermal.js";

/** The density by a near-minimax rational approximation of the Fermi function, or of a step. */
export function poleDensity(
  problem: SparseProblem,
  metric: Metric,
  counter: Counter,
): Promise<Solution> {
  const survey = new Survey(problem, metric, counter);
  return new (survey.isGround ? GroundMethod : ThermalMethod)(problem, survey).solve();
}
