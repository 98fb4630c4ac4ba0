// What a user may choose of a picture. The command reads this at every start.
import { InputError } from "../../support/errors.js";
import { checkChoice, refuseUnknownOptions, WARNS } from "../../support/option-names.js";
import { typed, type Optional } from "../../support/tables.js";

export const COLOUR_MAPS = ["viridis", "magma", "inferno", "cividis", "grey", "diverging"] as const;

/** "diverging" runs from blue through white to red, and is centred on 0 unless a range is given. */
export type ColourMap = (typeof COLOUR_MAPS)[number];

export const PLOT_CONTROL_NAMES = {
  /** The ends of the colour bar, or of a curve's vertical axis. By default, those of the values. */
  range: typed<readonly [low: number, high: number]>(),
  /** A logarithmic scale, over six decades at most unless a range is given. */
  log: typed<boolean>(),
  /** The area inside the axes, in pixels: a width, or a width and a height. A map fits inside. */
  size: typed<readonly number[]>(),
};

/** How any picture shows its values. */
export interface PlotControls extends Optional<typeof PLOT_CONTROL_NAMES> {}

export const MAP_CONTROL_NAMES = {
  ...PLOT_CONTROL_NAMES,
  /** "viridis" unless told. */
  colourMap: typed<ColourMap>(),
  /** Of a solid: the layer of cells across an axis, as "3=10", or the sites near a plane, as "z=4.5". */
  slice: typed<string>(),
};

/** How a map shows its values. */
export interface MapControls extends Optional<typeof MAP_CONTROL_NAMES> {}

export const HEADING = {
  title: typed<string>(),
  /** Stands under the title, before any remarks on what is shown. */
  subtitle: typed<string>(),
  ...WARNS,
};

const [LEAST_SIDE, LARGEST_SIDE] = [100, 4000];

/** A layer of cells across a lattice's axis, or a plane across a Cartesian one. Axes count from 0. */
export interface Slice {
  readonly isLayer: boolean;
  readonly axis: number;
  readonly at: number;
}

export function parseSlice(text?: string): Slice | undefined {
  if (text === undefined) return undefined;
  const [, name = "", place] = /^\s*([123xyz])\s*=\s*(\S+)\s*$/i.exec(text) ?? [];
  const [isLayer, at] = [/\d/.test(name), Number(place)];
  if (isLayer ? Number.isInteger(at) && at >= 0 : Number.isFinite(at)) {
    return { isLayer, axis: "123xyz".indexOf(name.toLowerCase()) % 3, at };
  }
  throw new InputError(
    `a slice is a layer of cells, as in 3=10, or a plane, as in z=4.5; got "${text}"`,
  );
}

export function checkOptions(caller: string, options: MapControls, known: object): void {
  refuseUnknownOptions(caller, options, known);
  checkControls(options);
}

export function checkControls({ range, log, size, colourMap, slice }: MapControls): void {
  parseSlice(slice);
  if (range !== undefined) {
    if (!(range?.length === 2 && range.every(Number.isFinite) && range[0] < range[1])) {
      throw new InputError(`a picture's range is two numbers, the lower first; got ${range}`);
    }
    if (log && range[0] <= 0) {
      throw new InputError(`the range of a logarithmic scale must lie above zero, got ${range}`);
    }
  }
  const isSide = (side: number): boolean => side >= LEAST_SIDE && side <= LARGEST_SIDE;
  if (size !== undefined && !([1, 2].includes(size?.length) && size.every(isSide))) {
    throw new InputError(
      `a picture's size is [width] or [width, height], from ${LEAST_SIDE} to ${LARGEST_SIDE} pixels; got ${size}`,
    );
  }
  if (colourMap !== undefined) checkChoice("the colour map", colourMap, COLOUR_MAPS);
}

/** The width and the height that were asked for. A width alone keeps the usual proportions. */
export function sizeOf({ size = [] }: PlotControls, usual: readonly number[]): [number, number] {
  const [width = usual[0], height = (width * usual[1]) / usual[0]] = size;
  return [Math.round(width), Math.round(height)];
}
