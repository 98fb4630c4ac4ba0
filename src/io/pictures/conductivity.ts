import type { ConductivityResult } from "../../electronic/response/conductivity/result.js";
import { energyHeading, energyText } from "../writers/energy-text.js";
import { conductivityUnit, tensorRows } from "../writers/tensors.js";
import { plotLines } from "./lines.js";
import { rangeOf } from "./scale.js";

/** Draws as SVG the components σ_ab with a ≤ b, or all of a spin current's, against μ or ħω. */
export function plotConductivity(result: ConductivityResult): string {
  const { variable, at, names, rows, errors } = tensorRows(result);
  const { unit, spinCurrent, broadening, kPoints } = result;
  const order = Array.from(at, (_, k) => k).sort((a, b) => at[a] - at[b]);
  const lines = names.flatMap((name, c) =>
    spinCurrent || name[0] <= name[1]
      ? [
          {
            name,
            values: order.map((k) => rows[k][c]),
            errors: errors && order.map((k) => errors[k][c]),
          },
        ]
      : [],
  );
  const ends = lines.flatMap(({ values, errors: own }) =>
    values.flatMap((y, k) => [y - (own?.[k] || 0), y + (own?.[k] || 0)]),
  );
  const [low, high] = rangeOf([0, ...ends]);
  const margin = 0.05 * (high - low || 1);
  const kind = `${variable === "mu" ? "Static" : "Optical"}${spinCurrent ? " spin" : ""}`;
  return plotLines(lines, {
    title: `${kind} conductivity`,
    subtitle: `${result.sites} sites, ${kPoints ? `${kPoints} k-points, ` : ""}broadening ${energyText(broadening, unit)}${errors ? ", ± one standard error" : ""}`,
    at: order.map((k) => at[k]),
    x: {
      label: energyHeading(unit).replace(
        "energy",
        variable === "mu" ? "chemical potential" : "photon energy",
      ),
      range: rangeOf(at),
    },
    y: {
      label: `conductivity (${conductivityUnit(result)})`,
      range: [low - margin, high + margin],
    },
  });
}
