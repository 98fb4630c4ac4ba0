import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { ANGSTROMS_PER_BOHR } from "../../support/units/length.js";
import type { Table } from "../text/table.js";
import { byIndex, bySteps } from "./by-index.js";
import { byPosition } from "./by-position.js";
import { requireNoFragment } from "./fragment.js";
import { lengthUnits } from "./heading-unit.js";
import type { List, Quantity, Reading } from "./list.js";

/** Which columns of a table say where, in the order of the axes, and which says how much. */
export interface ListColumns {
  readonly coordinates: readonly number[];
  readonly value: number;
  /** What the header calls the coordinates. */
  readonly names?: readonly string[];
}

const SITE_NAMES = ["site", "index"];
const AXIS_NAMES = [
  ["i", "j", "k", "l"],
  ["ix", "iy", "iz"],
  ["x", "y", "z"],
  ["nx", "ny", "nz"],
  ["rx", "ry", "rz"],
  ...["i", "n", "x"].map((letter) => [1, 2, 3].map((axis) => letter + axis)),
  ["row", "col", "column"],
  ...SITE_NAMES.map((name) => [name]),
];
const VALUE_NAMES: Record<Quantity, readonly string[]> = {
  potential: ["potential", "value", "v", "energy"],
  moment: ["moment", "moments", "magnetization", "m", "value", "v"],
  filling: ["neutral", "filling", "value", "v"],
};

/** A heading's name, without its number, its unit or its subscript. */
function nameOf(heading: string): string {
  const name = /^(?:\d+:|\W*)(?:(?:pos|position|coord)[_ .]?(?=[xyz]))?([a-z]*\d*)/;
  return name.exec(heading.toLowerCase())?.[1] ?? "";
}

/** The one column that is headed as the values, where none is headed as a coordinate. */
export function lastColumn(header: readonly string[], quantity: Quantity): number | undefined {
  const words = header.map(nameOf);
  const values = words.filter((word) => VALUE_NAMES[quantity].includes(word));
  if (values.length !== 1 || AXIS_NAMES.some(([first]) => words.includes(first))) return undefined;
  const isAside = (word: string): boolean => /^(w|weights?|err|error|sigma|std)$/.test(word);
  const column = words.indexOf(values[0]);
  // Other words may be a title's, over a grid.
  return words.slice(column + 1).every(isAside) ? column : undefined;
}

/** The columns by their headings, in any order; undefined if the header names no coordinate. */
export function namedColumns(table: Table, quantity: Quantity): ListColumns | undefined {
  const words = (table.header ?? []).map(nameOf);
  const find = (names: readonly string[]): number[] =>
    names.map((name) => words.indexOf(name)).filter((column) => column >= 0);
  const axes = AXIS_NAMES.find((names) => words.includes(names[0]));
  // Three values of a grid may be headed x1, x2 and x3.
  if (!axes || (/\d/.test(axes[0]) && words.every((word) => /^[inx]\d+$/.test(word))))
    return undefined;
  const coordinates = find([...axes, "orbital"]);
  const known = find([...AXIS_NAMES.flat(), "orbital"]);
  const others = [...words.keys()].filter((column) => !known.includes(column));
  const value = others.length === 1 ? others[0] : find(VALUE_NAMES[quantity])[0];
  if (value === undefined) {
    throw new InputError(
      `${table.name}: expected one column of values beside the coordinates, or one headed "${quantity}"`,
    );
  }
  const twice = [...coordinates, value].find((column) => words.lastIndexOf(words[column]) > column);
  if (twice !== undefined && words[twice]) {
    throw new InputError(`${table.name}: the header names ${quote(words[twice])} twice`);
  }
  return { coordinates, value, names: coordinates.map((column) => words[column]) };
}

/** Without a header the axes are taken in order, so a remark that orders them otherwise is refused. */
export function requireUsualOrder({ name, header = [], remarks }: Table): void {
  for (const text of [header.join(" "), ...remarks.map((remark) => remark.text)]) {
    // A formula says nothing of the layout.
    if (/[*^+]|=\s*[-\d]/.test(text)) continue;
    const words: string[] = text.toLowerCase().match(/\p{L}+\d*/gu) ?? [];
    const isReordered = (axes: readonly string[]): boolean => {
      const places = axes.map((axis) => words.indexOf(axis)).filter((place) => place >= 0);
      return places.some((place, k) => place < places[k - 1]);
    };
    const isTransposed =
      /\b[xi] (is |varies |runs )?(the )?fastest|(column.major|fortran.order)|\brows?\W+(are )?y\b|\bcol(umn)?s?\W+(are )?x\W+rows?\b/i.test(
        text,
      );
    if (isTransposed || AXIS_NAMES.slice(0, 5).some(isReordered)) {
      throw new InputError(
        `${name}: ${quote(text)} gives the axes another order, which only a header with one name ` +
          'for each column can do, such as "y x V"; in a grid, the first axis runs down the rows',
      );
    }
  }
}

export function listOf(table: Table, { coordinates, value, names = [] }: ListColumns): List {
  const wanted = [...coordinates, value];
  const columns = wanted.map(() => new Float64Array(table.rows.length));
  for (let at = 0; at < table.rows.length; at++) {
    const row = table.rows.get(at);
    for (let k = 0; k < wanted.length; k++) columns[k][at] = table.finite(row, wanted[k]);
  }
  const areIndices = names.length > 0 && !/^r?x/.test(names[0]);
  const spatial = coordinates.filter((_, k) => names[k] !== "orbital");
  const lengths = areIndices ? undefined : lengthUnits(table, spatial);
  return { table, names, lengths, axes: columns.slice(0, -1), values: columns[coordinates.length] };
}

function looksCartesian({ names, axes, lengths }: List): boolean {
  return names[0] === "x" || !!lengths || !axes.every((axis) => axis.every(Number.isInteger));
}

/** "x z" and "i k" leave out the middle axis, and so can only step through the lattice. */
function skipsAnAxis({ names }: List): boolean {
  return AXIS_NAMES.slice(0, -3).some(
    ([first, , third]) => names[0] === first && names[1] === third,
  );
}

/** Positions are in ångström, except on the grid of a continuum model, which is in bohr. */
function lengthOf({ geometry }: Hamiltonian): { name: string; angstroms: number } {
  return geometry?.lengthUnit === "bohr"
    ? { name: "bohr", angstroms: ANGSTROMS_PER_BOHR }
    : { name: "Å", angstroms: 1 };
}

function inSystemLength(list: List, system: Hamiltonian): List {
  const { angstroms } = lengthOf(system);
  const scales = list.lengths?.map((length) => length / angstroms);
  if (!scales) return list;
  return { ...list, axes: list.axes.map((axis, k) => axis.map((x) => x * (scales[k] ?? 1))) };
}

/** The potential from a list, in any order, that gives every site a value. */
export function fromFullList(list: List, system: Hamiltonian): Reading {
  const positions = list.axes.length <= 3 && !skipsAnAxis(list) && system.geometry?.positions;
  const stepping = (): Reading => ({
    values: bySteps(list, system),
    layout: "even steps through the lattice",
  });
  if (!positions) return stepping();

  const placed = (): Reading => ({
    values: byPosition(inSystemLength(list, system), positions),
    layout: list.lengths ? `positions, converted to ${lengthOf(system).name}` : "positions",
  });
  // A model of the user's own may have its lengths in the file's unit, whatever that is.
  const unconverted = (): Reading => ({ values: byPosition(list, positions), layout: "positions" });
  const routes = list.lengths ? [placed, unconverted, stepping] : [placed, stepping];
  if (!looksCartesian(list)) routes.reverse();
  const faults: unknown[] = [];
  for (const route of routes) {
    try {
      return route();
    } catch (fault) {
      faults.push(fault);
    }
  }
  throw faults[0];
}

/**
 * The potential from any list. One that names fewer than half of the cells is taken for impurities
 * in a potential of zero. A longer one must be whole, so that a file cut short is refused.
 */
export function fromList(list: List, system: Hamiltonian): Reading {
  const { table, values } = list;
  const { size = [system.matrix.size] } = system.geometry?.lattice ?? {};
  const shape = 2 * values.length < size.reduce((a, b) => a * b) && indexedShape(list, system);
  if (!shape || skipsAnAxis(list)) return fromFullList(list, system);

  const positions =
    looksCartesian(list) && !list.names.includes("orbital") && system.geometry?.positions;
  if (!positions && list.names.length === 0) {
    // A grid of the wrong size must not pass for impurities.
    if (looksCartesian(list)) return fromFullList(list, system);
    if (values.every(Number.isInteger)) {
      table.fail(
        table.rows.get(0),
        `this is no grid of ${size.join(" × ")}; if it lists impurities, add a header such as ` +
          `"${[..."ijk".slice(0, list.axes.length), "V"]}"`,
      );
    }
  }
  if (!positions && list.lengths) {
    throw new InputError(
      `${table.name}: its coordinates are lengths, but cannot be matched to positions of sites; ` +
        'list the impurities by index, under a header such as "i,j,V"',
    );
  }
  const unit = list.lengths ? ` (the sites' are taken to be in ${lengthOf(system).name})` : "";
  const layout = positions ? `position${unit}` : "index from 0";
  const placed = (values: Float64Array): Float64Array =>
    positions
      ? byPosition(inSystemLength({ ...list, values }, system), positions, 0)
      : byIndex({ ...list, values }, shape, system);
  const potential = placed(values);
  requireNoFragment(list, placed(values.map(() => 1)), system);
  const count = `${values.length} of ${shape.reduce((a, b) => a * b)} places`;
  return { values: potential, layout: `impurities at ${count}, by ${layout}, and zero elsewhere` };
}

/** The shape that a list's coordinates index, if there are enough of them to single out a cell. */
function indexedShape({ axes, names }: List, system: Hamiltonian): number[] | undefined {
  if (axes.length === 1 && SITE_NAMES.includes(names[0])) return [system.matrix.size];
  const { size = [system.matrix.size], orbitals = 1 } = system.geometry?.lattice ?? {};
  const byOrbital = names.includes("orbital");
  const cellAxes = axes.length - Number(byOrbital);
  const mostAxes = names[0] === "x" ? 3 : size.length;
  if (cellAxes > mostAxes || size.slice(cellAxes).some((length) => length > 1)) return undefined;
  const cells = Array.from({ length: cellAxes }, (_, axis) => size[axis] ?? 1);
  return byOrbital ? [...cells, orbitals] : cells;
}
