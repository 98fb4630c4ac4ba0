import type { TopologyResult } from "../../electronic/topology/result.js";
import { definedOf } from "../../support/tables.js";
import { counted } from "../writers/energy-text.js";
import { curvatureOf, z2Text } from "../writers/invariants.js";
import { colourBar, rasterImage, shadingOf } from "./colour.js";
import { checkOptions, HEADING, MAP_CONTROL_NAMES, sizeOf, type MapControls } from "./controls.js";
import { drawFigure, type Heading } from "./frame.js";
import { COLOURS } from "./lines.js";
import { element, pixels } from "./svg.js";

const { range, log, size, colourMap } = MAP_CONTROL_NAMES;

function invariantsText({ bands, chern, z2 }: TopologyResult): string {
  const numbers = [chern].flat().join(", ").replaceAll("-", "−");
  return `${counted(bands, "band")}, C = ${numbers}${z2 ? `, Z2 = ${z2Text(z2)}` : ""}`;
}

/** Draws as SVG the Berry curvature over one cell of the reciprocal lattice, in that lattice's units. */
export function plotCurvature(
  result: TopologyResult,
  options: Omit<MapControls, "slice"> & Partial<Heading> = {},
): string {
  checkOptions("plotCurvature", options, { ...HEADING, range, log, size, colourMap });
  const curvature = curvatureOf(result);
  const [columns, rows] = curvature.shape;
  const values = new Float64Array(rows * columns).map((_, at) =>
    curvature.get(at % columns, rows - 1 - Math.floor(at / columns)),
  );
  const shading = shadingOf(values, { colourMap: "diverging", ...definedOf(options) });
  const [width, height] = sizeOf(options, [460, 460]);
  const [x, y] = result.plane.map((axis) => ({
    label: `k${axis}`,
    range: [0, 1] as const,
  }));
  return drawFigure({
    title: options.title ?? "Berry curvature",
    subtitle: options.subtitle ?? invariantsText(result),
    ...{ width, height, x, y },
    content: [rasterImage({ columns, rows, values }, shading, { width, height })],
    aside: colourBar({ label: "Ω (length²)", ...shading }, width, height),
  });
}

/** Draws as SVG the phases of the Wilson loops, as Wannier centres. */
export function plotWilsonLoops(
  result: TopologyResult,
  options: Pick<MapControls, "size"> & Partial<Heading> = {},
): string {
  checkOptions("plotWilsonLoops", options, { ...HEADING, size });
  const { loopsAt, centres, bands, plane } = result;
  const [width, height] = sizeOf(options, [560, 400]);
  const dots = Array.from({ length: loopsAt.length * bands }, (_, at) => {
    const loop = Math.floor(at / bands);
    return `M${pixels(width * loopsAt[loop])} ${pixels(height * (1 - centres.get(loop, at % bands)))}h0.01`;
  });
  return drawFigure({
    title: options.title ?? "Wilson loops",
    subtitle: options.subtitle ?? invariantsText(result),
    ...{ width, height, gridLines: true },
    x: { label: `k${plane[1]}`, range: [0, 1] },
    y: { label: `Wannier centre along a${plane[0]}`, range: [0, 1] },
    content: [
      element("path", {
        d: dots.join(""),
        stroke: COLOURS[0],
        "stroke-width": 5,
        "stroke-linecap": "round",
      }),
    ],
  });
}
