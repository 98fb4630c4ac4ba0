import type { BandsResult } from "../../electronic/bands/result.js";
import { channelsOf, colourBar, colourOf, type Shading } from "./colour.js";
import type { Figure } from "./frame.js";
import { COLOURS, legendOf } from "./lines.js";

/** The colour of each level, and what explains it. */
export interface BandColours {
  of(point: number, band: number): string;
  readonly aside: Figure["aside"];
}

/**
 * Each column has a colour, and a level mixes them by its weights. Where columns outnumber the
 * colours, as a ribbon's atoms do, it has the colour of their mean number.
 */
export function bandColours(
  { weights, columns }: BandsResult,
  width: number,
  height: number,
): BandColours | undefined {
  if (!weights || !columns) return undefined;
  // A Mulliken weight may be a little below zero.
  const meanOf = (point: number, band: number, valueOf: (column: number) => number): number => {
    let [sum, total] = [0, 0];
    for (let column = 0; column < columns.length; column++) {
      const weight = Math.max(0, weights.get(point, band, column));
      sum += weight * valueOf(column);
      total += weight;
    }
    return sum / total;
  };
  if (columns.length > COLOURS.length) {
    const shading: Shading = { range: [0, columns.length - 1] };
    const every = Math.ceil(columns.length / Math.floor(height / 20));
    const marks = columns.map((name, k) => [k, name] as const).filter(([k]) => k % every === 0);
    return {
      of: (point, band) => colourOf(shading, meanOf(point, band, Number)),
      aside: colourBar({ ...shading, label: "centre of the weight", marks }, width, height),
    };
  }
  const channels = COLOURS.map(channelsOf);
  const pens = COLOURS.map((stroke) => ({ stroke, "stroke-width": 4 }));
  return {
    of: (point, band) =>
      `rgb(${[0, 1, 2].map((c) => Math.round(meanOf(point, band, (column) => channels[column][c])))})`,
    aside: legendOf(columns, pens, width, height),
  };
}
