import type { LdosResult } from "../../electronic/spectrum/ldos/result.js";
import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { joined } from "../../linalg/complex.js";
import { InputError } from "../../support/errors.js";
import { definedOf } from "../../support/tables.js";
import { energyText, energyHeading, statesHeading } from "../writers/energy-text.js";
import { checkOptions } from "./controls.js";
import { plotCurve, CURVE_NAMES, type CurveOptions } from "./curve.js";
import { plotLines } from "./lines.js";
import { rangeOf, scaleOf } from "./scale.js";
import { plotDensity, type DensityPlotOptions } from "./site-map.js";

const broadeningOf = ({ broadening, lineShape, unit }: LdosResult): string =>
  `${lineShape === "gaussian" ? "Gaussian " : ""}η = ${energyText(broadening, unit, 4)}`;

/** The total against energy, or each of the chosen sites or sums. */
export function plotLdos(result: LdosResult, options: Omit<CurveOptions, "x" | "y"> = {}): string {
  checkOptions("plotLdos", options, CURVE_NAMES);
  const { energies, total = [], local, columns, vectors } = result;
  const [xLabel, yLabel] = [energyHeading(result.unit), statesHeading(result.unit)];
  const order = [...energies.keys()].sort((a, b) => energies[a] - energies[b]);
  const subtitle = `${result.sites} sites, ${broadeningOf(result)}${vectors ? `, ${vectors} random vectors` : ""}`;
  const figure = {
    xLabel,
    yLabel,
    subtitle,
    ...definedOf(options),
    x: order.map((k) => energies[k]),
  };
  if (!columns || !local) return plotCurve({ ...figure, y: order.map((k) => total[k]) });
  const lines = columns.map((name, j) => ({ name, values: order.map((k) => local.get(k, j)) }));
  // A linear scale reaches zero.
  const spanned = figure.log
    ? local.data
    : joined([local.data.map((y) => 1.05 * y), Float64Array.of(0)]);
  return plotLines(lines, {
    title: "Local density of states",
    ...figure,
    at: figure.x,
    x: { label: figure.xLabel, range: rangeOf(energies) },
    y: { label: figure.yLabel, ...scaleOf(spanned, figure) },
  });
}

/** Each site's mean over the energies. */
export function plotLdosMap(
  system: Hamiltonian,
  result: LdosResult,
  options: DensityPlotOptions = {},
): string {
  const { energies, map, unit } = result;
  if (!map) throw new InputError("the result holds no map: ask ldos for it, with the option map");
  const [from, to] = rangeOf(energies).map((energy) => energyText(energy, unit, 4));
  const where = energies.every((energy) => energy === energies[0])
    ? `E = ${energyText(energies[0], unit, 4)}`
    : `mean of ${energies.length} energies from ${from} to ${to}`;
  return plotDensity(system, map, {
    title: "Local density of states",
    subtitle: `${where}, ${broadeningOf(result)}`,
    label: statesHeading(unit),
    ...definedOf(options),
  });
}
