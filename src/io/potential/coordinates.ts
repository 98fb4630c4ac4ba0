import ndarray from "ndarray";
import type { Hamiltonian } from "../../electronic/hamiltonian.js";
import { InputError } from "../../linalg/errors.js";
import type { Table } from "../text/table.js";
import { onSites } from "./on-sites.js";

/** Which columns of a table say where, in the order of the axes, and which says how much. */
export interface ListColumns {
  readonly coordinates: readonly number[];
  readonly value: number;
  /** The header calls the coordinates x, y, z. */
  readonly cartesian?: boolean;
}

const AXIS_NAMES = [["i", "j", "k", "l"], ["ix", "iy", "iz"], ["x", "y", "z"], ["site"], ["index"]];
const VALUE_NAMES = ["potential", "value", "v", "energy"];

/** The columns by their headings, in any order; undefined if the header names no coordinate. */
export function namedColumns(table: Table): ListColumns | undefined {
  const words = (table.header ?? []).map(
    (heading) => /^[a-z]*\d*/.exec(heading.toLowerCase())?.[0],
  );
  const find = (names: string[]): number[] =>
    names.map((name) => words.indexOf(name)).filter((column) => column >= 0);
  const axes = AXIS_NAMES.find((names) => words.includes(names[0]));
  if (!axes) return undefined;
  const coordinates = find([...axes, "orbital"]);
  const known = find([...AXIS_NAMES.flat(), "orbital"]);
  const others = [...words.keys()].filter((column) => !known.includes(column));
  const value = others.length === 1 ? others[0] : find(VALUE_NAMES)[0];
  if (value === undefined) {
    throw new InputError(
      `${table.name}: expected one column of values beside the coordinates, or one headed "potential"`,
    );
  }
  return { coordinates, value, cartesian: axes[0] === "x" };
}

/**
 * The potential from rows of coordinates and a value, in any order. The coordinates are the sites'
 * positions, or they step evenly through the lattice, as indices from 0 or from 1 do. Every site
 * must get a value, so that a file cut short is noticed.
 */
export function fromCoordinates(
  table: Table,
  columns: ListColumns,
  system: Hamiltonian,
): Float64Array {
  const column = (k: number): Float64Array =>
    Float64Array.from(table.rows, (row) => table.finite(row, k));
  const list = { table, axes: columns.coordinates.map(column), values: column(columns.value) };
  const positions = list.axes.length <= 3 ? system.geometry?.positions : undefined;
  if (!positions) return byIndex(list, system);

  const routes = [() => byIndex(list, system), () => byPosition(list, positions)];
  if (columns.cartesian || !list.axes.every((axis) => axis.every(Number.isInteger)))
    routes.reverse();
  try {
    return routes[0]();
  } catch (likelierFault) {
    try {
      return routes[1]();
    } catch {
      throw likelierFault;
    }
  }
}

interface List {
  readonly table: Table;
  readonly axes: readonly Float64Array[];
  readonly values: Float64Array;
}

function byIndex({ table, axes, values }: List, system: Hamiltonian): Float64Array {
  const sites = system.matrix.size;
  const { size = [sites], orbitals = 1 } = system.geometry?.lattice ?? {};
  const steps = axes.map((axis) => [...new Set(axis)].sort((a, b) => a - b));
  const shape = steps.map(({ length }) => length);
  const squeezed = (lengths: readonly number[]): string => lengths.filter((n) => n > 1).join(" × ");
  if (
    ![size, [...size, orbitals], [sites]].some((wanted) => squeezed(wanted) === squeezed(shape))
  ) {
    table.fail(
      table.rows[values.length - 1],
      `the ${values.length} rows of ${axes.length + 1} that end here are neither a grid of ${size.join(" × ")} ` +
        `nor its coordinates with a value: theirs would span ${shape.join(" × ")}`,
    );
  }

  const count = shape.reduce((a, b) => a * b);
  const grid = new Float64Array(count).fill(NaN);
  values.forEach((value, row) => {
    let index = 0;
    axes.forEach((axis, k) => {
      const [first, length] = [steps[k][0], shape[k]];
      const along =
        length > 1 ? ((axis[row] - first) * (length - 1)) / (steps[k][length - 1] - first) : 0;
      if (Math.abs(along - Math.round(along)) > 0.05) {
        table.fail(
          table.rows[row],
          `the coordinate ${axis[row]} is off the even steps from ${first} to ${steps[k][length - 1]}`,
        );
      }
      index = index * length + Math.round(along);
    });
    if (!Number.isNaN(grid[index])) table.fail(table.rows[row], "this place is listed twice");
    grid[index] = value;
  });
  if (values.length < count) {
    table.fail(
      table.rows[values.length - 1],
      `the table ends after ${values.length} of ${count} places`,
    );
  }
  return onSites(ndarray(grid, shape), system, table.name);
}

/** More rows than this at one place are not orbitals of one atom. */
const MAX_NEIGHBOURS = 256;

/** Each site takes the value listed at its position, to within a fiftieth of the mean spacing. */
function byPosition({ table, axes, values }: List, positions: Float64Array): Float64Array {
  const extents = axes.map(
    (axis) => axis.reduce((a, b) => Math.max(a, b)) - axis.reduce((a, b) => Math.min(a, b)),
  );
  const spread = extents.filter((extent) => extent > 0);
  const tolerance =
    0.02 * (spread.reduce((a, b) => a * b, 1) / values.length) ** (1 / spread.length || 1) || 1e-6;

  // A row is filed under every box that a site within the tolerance of it could fall in.
  const box = (coordinate: number): number => Math.round(coordinate / (10 * tolerance));
  const boxes = new Map<string, number[]>();
  values.forEach((_, row) => {
    let keys = [""];
    for (const axis of axes) {
      const near = new Set([box(axis[row] - tolerance), box(axis[row] + tolerance)]);
      keys = keys.flatMap((key) => [...near].map((index) => `${key},${index}`));
    }
    for (const key of keys) boxes.set(key, [...(boxes.get(key) ?? []), row].slice(-MAX_NEIGHBOURS));
  });

  const used = new Uint8Array(values.length);
  const result = new Float64Array(positions.length / 3).map((_, site) => {
    const at = axes.map((_, k) => positions[3 * site + k]);
    const distance = (row: number): number => Math.hypot(...at.map((x, k) => x - axes[k][row]));
    const rows = (boxes.get(at.map((x) => `,${box(x)}`).join("")) ?? [])
      .filter((row) => distance(row) <= tolerance)
      .sort((a, b) => distance(a) - distance(b));
    if (rows.length === 0) {
      throw new InputError(
        `${table.name}: no row gives site ${site}, at (${at.map((x) => Number(x.toPrecision(6))).join(", ")})`,
      );
    }
    const rival = rows.find(
      (row) => distance(row) === distance(rows[0]) && values[row] !== values[rows[0]],
    );
    if (rival !== undefined) table.fail(table.rows[rival], "this place is listed twice");
    for (const row of rows) used[row] = 1;
    return values[rows[0]];
  });
  const stray = used.indexOf(0);
  if (stray >= 0) table.fail(table.rows[stray], "no site lies at this place");
  return result;
}
