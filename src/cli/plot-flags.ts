import {
  checkControls,
  COLOUR_MAPS,
  type ColourMap,
  type MapControls,
} from "../io/pictures/controls.js";
import { InputError } from "../support/errors.js";
import { definedOf } from "../support/tables.js";
import { optional, toggle, type Flag, type FlagTable, type ValuesOf } from "./flags.js";
import { oneOf, perAxis, real, text, wholeFrom } from "./values.js";

export const curveFlags = {
  "plot-range": optional(
    perAxis(real, "two numbers, as in -1,1"),
    "The ends of the colour bar, or of a curve's vertical axis, as in -1,1",
  ),
  "plot-size": optional(
    perAxis(wholeFrom(1), "a width, or a width and a height, as in 800x500"),
    "Pixels inside the axes, as in 800 or 800x500",
  ),
};

export const colourFlag = (usual: ColourMap): { "colour-map": Flag<ColourMap | undefined> } => ({
  "colour-map": optional(oneOf(COLOUR_MAPS), `${COLOUR_MAPS.join(", ")} [${usual}]`),
});

/** The flags of every command that draws a map. They stand under "Pictures" in the help. */
export const mapFlags = {
  ...curveFlags,
  "plot-log": toggle("A logarithmic scale"),
  ...colourFlag("viridis"),
  slice: optional(
    text("an axis and a place, as in 3=10 or z=4.5"),
    "Of a solid: a layer of cells, as in 3=10, or a plane, as in z=4.5 [the middle]",
  ),
};

/** The controls that were given, and no others. */
export function controlsOfFlags(flags: object): MapControls {
  const given = flags as ValuesOf<typeof mapFlags>;
  return definedOf({
    range: given["plot-range"] as MapControls["range"],
    size: given["plot-size"] as MapControls["size"],
    log: given["plot-log"],
    colourMap: given["colour-map"],
    slice: given.slice,
  });
}

/** Refuses, before any work, a control that is faulty or has no picture to act on. */
export function checkPlotFlags(
  flags: object,
  table: FlagTable,
  files: readonly { readonly path: string }[],
): void {
  checkControls(controlsOfFlags(flags));
  const given = Object.keys(table).find(
    (name) => (flags as Record<string, unknown>)[name] !== undefined,
  );
  if (given && !files.some(({ path }) => /\.(png|svg)$/i.test(path))) {
    throw new InputError(`--${given} applies only to a picture, and none is asked for`);
  }
}
