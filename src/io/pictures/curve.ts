import { InputError } from "../../support/errors.js";
import { refuseUnknownOptions, type Names, type Warns } from "../../support/option-names.js";
import { checkControls, PLOT_CONTROL_NAMES, sizeOf, type PlotControls } from "./controls.js";
import { clipped, drawFigure, requireFinite, type Heading } from "./frame.js";
import { fraction, placeOn, rangeOf, scaleOf, type Scale } from "./scale.js";
import { element, pixels } from "./svg.js";

/** A curve's points, and the words around it. */
export interface CurveOptions extends Partial<Heading>, PlotControls, Warns {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly xLabel?: string;
  readonly yLabel?: string;
}

const OPTION_NAMES: Names<CurveOptions> = {
  ...PLOT_CONTROL_NAMES,
  x: true,
  y: true,
  title: true,
  subtitle: true,
  xLabel: true,
  yLabel: true,
  onWarning: true,
};

const USUAL_SIZE = [680, 380];
const COLOUR = "#2a5caa";
/** Up to this many points are marked. */
const FEW_POINTS = 64;

/** Draws y against x as SVG. The labels are those of a density of states unless told. */
export function plotCurve(options: CurveOptions): string {
  refuseUnknownOptions("plotCurve", options, OPTION_NAMES);
  checkControls(options);
  const [width, height] = sizeOf(options, USUAL_SIZE);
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
  const xRange = rangeOf(x);
  const yScale: Scale =
    options.log || options.range
      ? scaleOf(y, options)
      : { range: [grounded ? 0 : low - margin, high + margin] };
  const across = x.map((value) => width * fraction(xRange, value));
  const down = y.map((value) => height * (1 - placeOn(yScale, value)));
  const kept = visiblePoints(across, down);
  const line = kept.map((k) => `${pixels(across[k])} ${pixels(down[k])}`).join("L");
  const area = `M${pixels(across[0])} ${height}L${line}V${height}z`;
  const content = [
    ...(grounded ? [element("path", { d: area, fill: COLOUR, opacity: 0.12 })] : []),
    element("path", {
      d: `M${line}`,
      fill: "none",
      stroke: COLOUR,
      "stroke-width": x.length > width ? 1.1 : 1.7,
      "stroke-linejoin": "round",
    }),
    ...(x.length > FEW_POINTS ? [] : kept).map((k) =>
      element("circle", { cx: across[k], cy: down[k], r: 2.8, fill: COLOUR }),
    ),
  ];

  return drawFigure({
    title,
    subtitle: options.subtitle,
    width,
    height,
    x: { label: xLabel, range: xRange, whole: x.length > 1 && x.every((value, k) => value === k) },
    y: { label: yLabel, ...yScale },
    gridLines: true,
    content: options.log || options.range ? clipped(content, width, height) : content,
  });
}

/** Of each run of points in one pixel column: the first, the last, the highest and the lowest. */
function visiblePoints(across: Float64Array, down: Float64Array): number[] {
  const kept = [];
  for (let first = 0, end = 0; first < across.length; first = end) {
    let [top, bottom] = [first, first];
    for (; end < across.length && Math.floor(across[end]) === Math.floor(across[first]); end++) {
      if (down[end] < down[top]) top = end;
      if (down[end] > down[bottom]) bottom = end;
    }
    kept.push(...[...new Set([first, top, bottom, end - 1])].sort((a, b) => a - b));
  }
  return kept;
}
