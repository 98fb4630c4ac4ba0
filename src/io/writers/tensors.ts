import type { ConductivityResult } from "../../electronic/response/conductivity/result.js";

/** A conductivity's tensors as a table: against ħω if there are frequencies, and else against μ. */
export interface TensorRows {
  readonly variable: "mu" | "frequency";
  readonly at: Float64Array;
  /** Of each component, such as xy. */
  readonly names: string[];
  readonly rows: number[][];
  readonly errors?: number[][];
}

export function tensorRows(
  result: ConductivityResult,
  isOptical = Boolean(result.optical),
): TensorRows {
  const { axes, mu, frequencies = new Float64Array(), conductivity, optical = [] } = result;
  const flat = (tensors: readonly (readonly (readonly number[])[])[]): number[][] =>
    tensors.map((tensor) => tensor.flat());
  const errors = isOptical ? result.opticalStandardError : result.standardError;
  return {
    variable: isOptical ? "frequency" : "mu",
    at: isOptical ? frequencies : mu,
    names: axes.flatMap((a) => axes.map((b) => a + b)),
    rows: flat(isOptical ? optical : conductivity),
    errors: errors && flat(errors),
  };
}

export function conductivityUnit({
  dimension,
  spinCurrent,
  lengthUnit,
}: ConductivityResult): string {
  const length = lengthUnit === "cell" ? "a" : "Å";
  return `${spinCurrent ? "e/2π" : "e²/h"}${[` × ${length}`, "", ` per ${length}`][dimension - 1]}`;
}
