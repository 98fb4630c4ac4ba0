import { InputError } from "../../support/errors.js";
import { typed, type Optional } from "../../support/tables.js";
import { checkOptions, HEADING, PLOT_CONTROL_NAMES } from "./controls.js";
import { requireFinite } from "./frame.js";
import { plotLines } from "./lines.js";
import { rangeOf, scaleOf, type Scale } from "./scale.js";

export const CURVE_NAMES = {
  ...PLOT_CONTROL_NAMES,
  ...HEADING,
  xLabel: typed<string>(),
  yLabel: typed<string>(),
};

/** A curve's points, and the words around it. */
export interface CurveOptions extends Optional<typeof CURVE_NAMES> {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** Draws y against x as SVG. The labels are those of a density of states unless told. */
export function plotCurve(options: CurveOptions): string {
  checkOptions("plotCurve", options, { ...CURVE_NAMES, x: true, y: true });
  const {
    title = "Density of states",
    xLabel = "energy",
    yLabel = "states per unit energy",
  } = options;
  const [x, y] = [Float64Array.from(options.x), Float64Array.from(options.y)];
  if (x.length !== y.length || x.length === 0) {
    throw new InputError(
      `a curve needs as many y as x, one at least; got ${y.length} and ${x.length}`,
    );
  }
  requireFinite(x, "the curve's x");
  requireFinite(y, "the curve's y");

  // Values that come near zero stand on it, with the area under them shaded.
  const [low, high] = rangeOf(y);
  const grounded = !options.log && !options.range && low >= 0 && low < 0.25 * high;
  const margin = 0.05 * (high - low);
  const yScale: Scale =
    options.log || options.range
      ? scaleOf(y, options)
      : { range: [grounded ? 0 : low - margin, high + margin] };
  const whole = x.length > 1 && x.every((value, k) => value === k);
  return plotLines([{ values: y, isFilled: grounded }], {
    title,
    subtitle: options.subtitle,
    size: options.size,
    at: x,
    x: { label: xLabel, range: rangeOf(x), whole },
    y: { label: yLabel, ...yScale },
  });
}
