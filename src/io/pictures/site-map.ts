import { toHamiltonian } from "../../electronic/system/forms.js";
import type { Hamiltonian, System } from "../../electronic/system/hamiltonian.js";
import { InputError } from "../../support/errors.js";
import { typed, type Optional } from "../../support/tables.js";
import { flatten, type Field } from "../field.js";
import {
  colourBar,
  colourOf,
  rasterImage,
  shadingOf,
  type Raster,
  type Shading,
} from "./colour.js";
import { checkOptions, HEADING, MAP_CONTROL_NAMES, parseSlice } from "./controls.js";
import { plotCurve } from "./curve.js";
import { drawFigure, requireFinite } from "./frame.js";
import { fraction, rangeOf } from "./scale.js";
import { sectionOf, type Section } from "./section.js";
import { siteArrows } from "./site-arrows.js";
import { element, type Markup } from "./svg.js";
import { lengthOf, lengthUnitOf, viewOf, type View } from "./view.js";

const OPTIONS = {
  ...HEADING,
  ...MAP_CONTROL_NAMES,
  /** What the values are. */
  label: typed<string>(),
  /** For the axes, where the positions are in a unit of your own. */
  lengthUnit: typed<string>(),
  /** A vector on each site of a map, and the size of the longest arrow. */
  arrows: typed<{ x: Float64Array; y: Float64Array; full: number }>(),
};

/** The words on a map, and how it shows its values. */
export interface DensityPlotOptions extends Optional<typeof OPTIONS> {}

/** Up to this many sites are drawn as discs. */
const MAX_DISCS = 5000;

interface Layer {
  readonly content: Markup[];
  readonly shading: Shading;
  readonly averaged?: boolean;
}

/**
 * Draws one value for each site as SVG: a map with a colour bar, at the sites' positions where
 * they are known. A solid shows its middle layer; a chain, or a matrix without geometry, a line.
 */
export function plotDensity(given: System, field: Field, options: DensityPlotOptions = {}): string {
  checkOptions("plotDensity", options, OPTIONS);
  const { title = "Electron density", label = "electrons" } = options;
  // Only the size and the geometry are drawn, so a matrix that states its rows is not read.
  // The size of a dense form, which has get, counts its entries.
  const { matrix } = (given ?? {}) as Partial<Hamiltonian>;
  const isSized = matrix && Number.isInteger(matrix.size) && !("get" in matrix);
  const system = isSized ? (given as Hamiltonian) : toHamiltonian(given);
  const { re: values, im } = flatten(field);
  if (im) throw new InputError("a map needs real values: give re or im alone");
  if (values.length !== system.matrix.size) {
    throw new InputError(
      `expected a value for each of ${system.matrix.size} sites, got ${values.length}`,
    );
  }
  requireFinite(values, "the density");
  const section = sectionOf(system.geometry ?? {}, values, parseSlice(options.slice));
  const [x, y] = section.axes.map(({ label, at }) => {
    const isLength = system.geometry?.positions && label !== "site";
    return {
      at,
      label: isLength ? `${label} (${options.lengthUnit ?? lengthUnitOf(system)})` : label,
    };
  });
  const remarks = [...(options.subtitle ? [options.subtitle] : []), ...section.remarks];
  if (!y) {
    const order = Array.from(x.at.keys()).sort((a, b) => x.at[a] - x.at[b]);
    const [at, sums] = [x.at, section.values].map((list) => order.map((k) => list[k]));
    const { range, log, size } = options;
    const words = { title, subtitle: remarks.join(", "), xLabel: x.label, yLabel: label };
    return plotCurve({ x: at, y: sums, ...words, range, log, size });
  }

  const spans = [rangeOf(x.at), rangeOf(y.at)];
  const area = section.area || (lengthOf(spans[0]) * lengthOf(spans[1])) / x.at.length;
  const spacing = Math.sqrt(area);
  const view = viewOf(
    spans.map(([low, high], axis) => {
      const margin = section.grid ? (high - low) / (section.grid[axis] - 1) / 2 : 0.8 * spacing;
      return [low - margin, high + margin];
    }),
    options,
  );
  let layer: Layer;
  if (section.grid) layer = gridLayer(section, view, section.grid);
  else if (x.at.length <= MAX_DISCS) layer = discLayer(section, view, spacing);
  else layer = scatterLayer(section, view, spacing);

  const { arrows } = options;
  const parts = (arrows ? [arrows.x, arrows.y] : []).map((part) =>
    sectionOf(system.geometry ?? {}, part, parseSlice(options.slice)),
  );
  const { width, height } = view;
  const whole = ({ at }: typeof x): boolean => at.every(Number.isInteger);
  return drawFigure({
    title,
    subtitle: [...remarks, ...(layer.averaged ? ["mean over each pixel"] : [])].join(", "),
    width,
    height,
    x: { label: x.label, range: view.x, whole: whole(x) },
    y: { label: y.label, range: view.y, whole: whole(y) },
    content: [...layer.content, ...(arrows ? siteArrows(parts, view, spacing, arrows.full) : [])],
    aside: colourBar({ label, ...layer.shading }, width, height),
  });
}

/** One pixel for each cell, or for each square block of cells where they would not fit. */
function gridLayer(section: Section, view: View, grid: readonly number[]): Layer {
  const side = Math.max(view.width, view.height);
  const [columns, rows] = grid.map((cells) => Math.floor(cells / Math.ceil(cells / side)));
  const averaged = columns < grid[0] || rows < grid[1];
  return { ...imageLayer(meanRaster(section, view, columns, rows), view), averaged };
}

function discLayer({ axes: [x, y], values }: Section, view: View, spacing: number): Layer {
  const shading = shadingOf(values, view.controls);
  const scale = Math.min(view.width / lengthOf(view.x), view.height / lengthOf(view.y));
  const r = Math.max(
    1,
    scale * Math.max(0.2 * spacing, Math.min(nearestDistance(x.at, y.at), spacing) / 2),
  );
  const content = Array.from(values, (value, k) =>
    element("circle", {
      cx: view.width * fraction(view.x, x.at[k]),
      cy: view.height * (1 - fraction(view.y, y.at[k])),
      r,
      fill: colourOf(shading, value),
    }),
  );
  return { content, shading };
}

/** The least distance between two points, judged by the first few, which make a cell or more. */
function nearestDistance(x: Float64Array, y: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < Math.min(x.length, 100); i++) {
    for (let j = i + 1; j < x.length; j++)
      least = Math.min(least, Math.hypot(x[i] - x[j], y[i] - y[j]));
  }
  return least;
}

/** A pixel shows the mean of its sites; if it has none, the nearest pixel that has, within reach. */
function scatterLayer(section: Section, view: View, spacing: number): Layer {
  const { width: columns, height: rows } = view;
  const means = meanRaster(section, view, columns, rows).values;
  const [dx, dy] = [lengthOf(view.x) / columns, lengthOf(view.y) / rows];
  const reach = 0.9 * spacing + Math.hypot(dx, dy) / 2;
  const [reachX, reachY] = [Math.floor(reach / dx), Math.floor(reach / dy)];

  const values = means.slice();
  const nearest = new Float64Array(means.length).fill(reach ** 2);
  means.forEach((mean, pixel) => {
    if (Number.isNaN(mean)) return;
    const [row, column] = [Math.floor(pixel / columns), pixel % columns];
    for (let i = Math.max(0, row - reachY); i <= Math.min(rows - 1, row + reachY); i++) {
      for (let j = Math.max(0, column - reachX); j <= Math.min(columns - 1, column + reachX); j++) {
        const distance = ((i - row) * dy) ** 2 + ((j - column) * dx) ** 2;
        if (distance >= nearest[i * columns + j]) continue;
        nearest[i * columns + j] = distance;
        values[i * columns + j] = mean;
      }
    }
  });
  return { ...imageLayer({ columns, rows, values }, view), averaged: spacing ** 2 < 2 * dx * dy };
}

/** The mean of the points in each pixel; NaN where there are none. */
function meanRaster(
  { axes: [x, y], values }: Section,
  view: View,
  columns: number,
  rows: number,
): Raster {
  const sums = new Float64Array(columns * rows);
  const counts = new Int32Array(columns * rows);
  for (let k = 0; k < values.length; k++) {
    const row = rows - 1 - Math.floor(rows * fraction(view.y, y.at[k]));
    const pixel = row * columns + Math.floor(columns * fraction(view.x, x.at[k]));
    sums[pixel] += values[k];
    counts[pixel]++;
  }
  return { columns, rows, values: sums.map((sum, pixel) => sum / counts[pixel]) };
}

function imageLayer(raster: Raster, { width, height, controls }: View): Layer {
  const shading = shadingOf(raster.values, controls);
  return { content: [rasterImage(raster, shading, { width, height })], shading };
}
