import type { BandsResult } from "../../electronic/bands/result.js";
import { refuseUnknownOptions } from "../../support/option-names.js";
import { typed, type Optional } from "../../support/tables.js";
import { energyHeading } from "../writers/energy-text.js";
import { checkControls, sizeOf, HEADING, PLOT_CONTROL_NAMES } from "./controls.js";
import { clipped, drawFigure } from "./frame.js";
import { kAxis } from "./k-axis.js";
import { fraction, rangeOf, type Range } from "./scale.js";
import { element, pixels } from "./svg.js";

const OPTIONS = {
  ...HEADING,
  range: PLOT_CONTROL_NAMES.range,
  size: PLOT_CONTROL_NAMES.size,
  /** The unit of the lattice vectors, for the axis of a list of k-points. */
  lengthUnit: typed<string>(),
};

/** The words on a band structure, and the energies that it shows. */
export interface BandsPlotOptions extends Optional<typeof OPTIONS> {}

const USUAL_SIZE = [620, 460];
const COLOUR = "#2a5caa";

/** Draws a band structure as SVG: lines along a path with named corners, or dots at listed k-points. */
export function plotBands(result: BandsResult, options: BandsPlotOptions = {}): string {
  refuseUnknownOptions("plotBands", options, OPTIONS);
  checkControls(options);
  const { energies, distances, labels, unit } = result;
  const [width, height] = sizeOf(options, USUAL_SIZE);
  const [low, high] = rangeOf(energies.data);
  const range: Range = options.range ?? [low - 0.04 * (high - low), high + 0.04 * (high - low)];
  const x = kAxis(result, options.lengthUnit);
  const across = distances.map((distance) => pixels(width * fraction(x.range, distance)));

  const isPath = labels.length > 0;
  const curves = Array.from({ length: energies.shape[1] }, (_, band) =>
    distances.map((_, point) => energies.get(point, band)),
  )
    .filter((levels) => levels.some((e) => e >= range[0]) && levels.some((e) => e <= range[1]))
    .map((levels) => {
      const steps = levels.map((energy, point) => {
        const place = `${across[point]} ${pixels(height * (1 - fraction(range, energy)))}`;
        return isPath && distances[point] > distances[point - 1] ? `L${place}` : `M${place}h0.01`;
      });
      return element("path", { d: steps.join("") });
    });
  const corners = labels.map(({ index }) => `M${across[index]} 0v${height}`).join("");
  const pen = {
    fill: "none",
    stroke: COLOUR,
    "stroke-width": isPath ? 1.6 : 3.5,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  };
  return drawFigure({
    title: options.title ?? "Band structure",
    subtitle: options.subtitle,
    width,
    height,
    x,
    y: { label: energyHeading(unit), range },
    gridLines: true,
    content: [
      element("path", { d: corners, stroke: "#b8bdc9" }),
      ...clipped([element("g", pen, curves)], width, height),
    ],
  });
}
