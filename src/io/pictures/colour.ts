import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolateRdBu,
  interpolateViridis,
} from "d3-scale-chromatic";
import { encode } from "fast-png";
import type { ColourMap, MapControls } from "./controls.js";
import { verticalScale, type Axis } from "./frame.js";
import { placeOn, scaleOf, type Scale } from "./scale.js";
import { element, type Markup } from "./svg.js";

/** How values become colours. Those beyond the range take the colour of its end. */
export interface Shading extends Scale {
  readonly colourMap?: ColourMap;
}

const RAMPS: Record<ColourMap, (place: number) => string> = {
  viridis: interpolateViridis,
  magma: interpolateMagma,
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  grey: interpolateGreys,
  diverging: (place) => interpolateRdBu(1 - place),
};

const rampOf = ({ colourMap = "viridis" }: Shading): ((place: number) => string) =>
  RAMPS[colourMap];
const shadeOf = (shading: Shading, value: number): number =>
  Math.min(1, Math.max(0, placeOn(shading, value)));

/** Red, green and blue of "#rrggbb" or "rgb(r, g, b)". */
export function channelsOf(colour: string): number[] {
  if (!colour.startsWith("#")) return colour.slice(4, -1).split(",").map(Number);
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

export function shadingOf(values: Float64Array, controls: MapControls): Shading {
  return { ...scaleOf(values, controls), colourMap: controls.colourMap };
}

/** Values in rows from the top. NaN is transparent. */
export interface Raster {
  readonly columns: number;
  readonly rows: number;
  readonly values: Float64Array;
}

export function colourOf(shading: Shading, value: number): string {
  return rampOf(shading)(shadeOf(shading, value));
}

/** One palette index is left for transparency. */
const SHADES = 255;

/** A raster as an embedded PNG of one byte a pixel, stretched over `box` without smoothing. */
export function rasterImage(raster: Raster, shading: Shading, box: Record<string, number>): Markup {
  const palette = Array.from({ length: SHADES }, (_, shade) =>
    channelsOf(rampOf(shading)(shade / (SHADES - 1))).concat(255),
  );
  const data = new Uint8Array(raster.values.length);
  for (let k = 0, { values } = raster; k < data.length; k++)
    if (!Number.isNaN(values[k])) data[k] = 1.5 + (SHADES - 1) * shadeOf(shading, values[k]);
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
  axis: Axis & Shading,
  areaWidth: number,
  height: number,
): { markup: Markup; width: number } {
  const [gap, width] = [18, 16];
  const x = areaWidth + gap;
  const stops = Array.from({ length: 33 }, (_, k) =>
    element("stop", { offset: `${(100 * k) / 32}%`, "stop-color": rampOf(axis)(k / 32) }),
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
