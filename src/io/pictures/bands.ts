import type { BandsResult } from "../../electronic/bands/result.js";
import { refuseUnknownOptions, type Warns } from "../../support/option-names.js";
import { checkControls, sizeOf, type PlotControls } from "./controls.js";
import { clipped, drawFigure, type Heading } from "./frame.js";
import { kAxis } from "./k-axis.js";
import { fraction, rangeOf, type Range } from "./scale.js";
import { element, pixels } from "./svg.js";

/** The words on a band structure, and the energies that it shows. */
export interface BandsPlotOptions extends Partial<Heading>, Omit<PlotControls, "log">, Warns {
  /** The unit of the lattice vectors, for the axis of a list of k-points. */
  readonly lengthUnit?: string;
}

const USUAL_SIZE = [620, 460];
const COLOUR = "#2a5caa";

/** Draws a band structure as SVG: lines along a path with named corners, or dots at listed k-points. */
export function plotBands(result: BandsResult, options: BandsPlotOptions = {}): string {
  refuseUnknownOptions("plotBands", options, {
    title: true,
    subtitle: true,
    range: true,
    size: true,
    lengthUnit: true,
  });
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
    y: { label: unit ? `energy (${unit === "ev" ? "eV" : unit})` : "energy", range },
    gridLines: true,
    content: [
      element("path", { d: corners, stroke: "#b8bdc9" }),
      ...clipped([element("g", pen, curves)], width, height),
    ],
  });
}
