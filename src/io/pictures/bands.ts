import type { BandsResult } from "../../electronic/bands/result.js";
import { typed, type Optional } from "../../support/tables.js";
import { energyHeading } from "../writers/energy-text.js";
import { bandColours } from "./band-colours.js";
import { checkOptions, HEADING, PLOT_CONTROL_NAMES, sizeOf } from "./controls.js";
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

/** Draws a band structure as SVG: lines along a path with named corners, or dots at listed k-points. Weights colour them. */
export function plotBands(result: BandsResult, options: BandsPlotOptions = {}): string {
  checkOptions("plotBands", options, OPTIONS);
  const { energies, distances, labels, unit } = result;
  const [width, height] = sizeOf(options, USUAL_SIZE);
  const [low, high] = rangeOf(energies.data);
  const range: Range = options.range ?? [low - 0.04 * (high - low), high + 0.04 * (high - low)];
  const x = kAxis(result, options.lengthUnit);
  const across = distances.map((distance) => pixels(width * fraction(x.range, distance)));

  const isPath = labels.length > 0;
  const colours = bandColours(result, width, height);
  const curves = Array.from({ length: energies.shape[1] }, (_, band) => {
    const levels = distances.map((_, point) => energies.get(point, band));
    if (!levels.some((e) => e >= range[0]) || !levels.some((e) => e <= range[1])) return [];
    const down = levels.map((energy) => height * (1 - fraction(range, energy)));
    const place = (point: number): string => `${across[point]} ${pixels(down[point])}`;
    const isJoined = (point: number): boolean => isPath && distances[point] > distances[point - 1];
    if (!colours) {
      const steps = levels.map((_, k) => (isJoined(k) ? `L${place(k)}` : `M${place(k)}h0.01`));
      return element("path", { d: steps.join("") });
    }
    // A point's colour reaches halfway to its neighbours.
    const halfway = (k: number): string =>
      `${pixels((Number(across[k - 1]) + Number(across[k])) / 2)} ${pixels((down[k - 1] + down[k]) / 2)}`;
    const strokes = new Map<string, string>();
    levels.forEach((_, k) => {
      const stroke = colours.of(k, band);
      const start = isJoined(k) ? `M${halfway(k)}L${place(k)}` : `M${place(k)}h0.01`;
      const end = isJoined(k + 1) ? `L${halfway(k + 1)}` : "";
      strokes.set(stroke, (strokes.get(stroke) ?? "") + start + end);
    });
    return [...strokes].map(([stroke, d]) => element("path", { d, stroke }));
  }).flat();
  const corners = labels.map(({ index }) => `M${across[index]} 0v${height}`).join("");
  const pen = {
    fill: "none",
    stroke: COLOUR,
    "stroke-width": isPath ? (colours ? 2.4 : 1.6) : 3.5,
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
    aside: colours?.aside,
    content: [
      element("path", { d: corners, stroke: "#b8bdc9" }),
      ...clipped([element("g", pen, curves)], width, height),
    ],
  });
}
