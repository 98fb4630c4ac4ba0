import type { State } from "../../../linalg/iterate/collection.js";
import type { Engine } from "../../run/engine.js";
import type { Costed, Method } from "../../run/method.js";
import type { StatesResult } from "./result.js";

/** Levels this near to each other, relative to the scale of H, tie. Residuals leave them that uncertain. */
export const TIE = 1e-11;

export interface StatesProblem {
  readonly near: number;
  readonly count: number;
  readonly compression?: undefined;
}

export interface StatesSolution extends Pick<
  StatesResult,
  "leftOut" | "counts" | "solves" | "method"
> {
  readonly nearest: State[];
  readonly engine: Engine;
}

export type StatesMethod = Method<StatesProblem, StatesSolution> & Costed<StatesProblem>;
