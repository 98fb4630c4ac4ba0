import { InputError } from "../../support/errors.js";
import type { MapControls } from "./controls.js";

export type Range = readonly [low: number, high: number];

/** How values become places along an axis, or colours. */
export interface Scale {
  readonly range: Range;
  readonly log?: boolean;
}

/** The most that a logarithmic scale spans by itself. */
const LOG_SPAN = 1e6;

/** The least and greatest value. A range that rounding errors alone would fill is widened. */
export function rangeOf(values: Iterable<number>): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (high - low > 1e-9 * Math.max(-low, high)) return [low, high];
  const margin = 0.01 * Math.abs(low) || 1;
  return [low - margin, high + margin];
}

/** The scale that the controls ask for. NaN among the values is passed over. */
export function scaleOf(values: Float64Array, { range, log, colourMap }: MapControls): Scale {
  if (range) return { range, log };
  if (log) {
    const positive = values.filter((value) => value > 0);
    if (positive.length === 0) throw new InputError("a logarithmic scale needs a value above zero");
    const [low, high] = rangeOf(positive);
    return { range: [Math.max(low, high / LOG_SPAN), high], log };
  }
  const [low, high] = rangeOf(values);
  const reach = Math.max(-low, high);
  return { range: colourMap === "diverging" ? [-reach, reach] : [low, high] };
}

/** Where a value lies in a range: 0 at its lower end, and 1 at its upper. */
export function fraction([low, high]: Range, value: number): number {
  return (value - low) / (high - low);
}

/** The same for a scale. On a logarithmic one, what is not above zero lies far below the range. */
export function placeOn({ range, log }: Scale, value: number): number {
  if (!log) return fraction(range, value);
  return fraction([Math.log(range[0]), Math.log(range[1])], Math.log(Math.max(value, 1e-320)));
}
