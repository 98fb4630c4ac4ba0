import { interpolateViridis } from "d3-scale-chromatic";
import { encode } from "fast-png";
import { fraction, verticalScale, type Axis, type Range } from "./frame.js";
import { element, type Markup } from "./svg.js";

/** Values in rows from the top. NaN is transparent. */
export interface Raster {
  readonly columns: number;
  readonly rows: number;
  readonly values: Float64Array;
}

export function colourOf(range: Range, value: number): string {
  return interpolateViridis(fraction(range, value));
}

/** One palette index is left for transparency. */
const SHADES = 255;

/** A raster as an embedded PNG of one byte a pixel, stretched over `box` without smoothing. */
export function rasterImage(raster: Raster, range: Range, box: Record<string, number>): Markup {
  const palette = Array.from({ length: SHADES }, (_, shade) => {
    const hex = interpolateViridis(shade / (SHADES - 1));
    return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)).concat(255);
  });
  const data = Uint8Array.from(raster.values, (value) =>
    Number.isNaN(value) ? 0 : 1 + Math.round((SHADES - 1) * fraction(range, value)),
  );
  const png = encode({
    width: raster.columns,
    height: raster.rows,
    channels: 1,
    depth: 8,
    data,
    palette: [[255, 255, 255, 0], ...palette],
  });
  const image = element("image", {
    ...box,
    preserveAspectRatio: "none",
    "image-rendering": "optimizeSpeed",
    href: `data:image/png;base64,${btoa(Array.from(png, (byte) => String.fromCharCode(byte)).join(""))}`,
  });
  // Browsers need the newer keyword, which would make resvg smooth the image if it saw it.
  const sharp = "@supports (image-rendering:pixelated){image{image-rendering:pixelated}}";
  return element("g", {}, element("style", {}, sharp), image);
}

/** The colour bar for an area of this size, and the room that it takes beside it. */
export function colourBar(
  axis: Axis,
  areaWidth: number,
  height: number,
): { markup: Markup; width: number } {
  const [gap, width] = [18, 16];
  const x = areaWidth + gap;
  const stops = Array.from({ length: 33 }, (_, k) =>
    element("stop", { offset: `${(100 * k) / 32}%`, "stop-color": interpolateViridis(k / 32) }),
  );
  const scale = verticalScale(axis, { x: x + width, height, side: 1 });
  const markup = element(
    "g",
    {},
    element("linearGradient", { id: "shades", x1: 0, y1: 1, x2: 0, y2: 0 }, stops),
    element("rect", { x, width, height, fill: "url(#shades)" }),
    scale.markup,
  );
  return { markup, width: gap + width + scale.width };
}
