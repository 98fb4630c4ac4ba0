import type { Hamiltonian } from "../../electronic/hamiltonian.js";
import { InputError } from "../../linalg/errors.js";
import type { Table } from "../text/table.js";
import { byIndex, bySteps } from "./by-index.js";
import { byPosition } from "./by-position.js";
import type { List } from "./list.js";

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
  ...SITE_NAMES.map((name) => [name]),
];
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
  return { coordinates, value, names: coordinates.map((column) => words[column] ?? "") };
}

export function listOf(table: Table, { coordinates, value, names = [] }: ListColumns): List {
  const column = (k: number): Float64Array =>
    Float64Array.from(table.rows, (row) => table.finite(row, k));
  return { table, names, axes: coordinates.map(column), values: column(value) };
}

function looksCartesian({ names, axes }: List): boolean {
  return names[0] === "x" || !axes.every((axis) => axis.every(Number.isInteger));
}

/** The potential from a list, in any order, that gives every site a value. */
export function fromFullList(list: List, system: Hamiltonian): Float64Array {
  const positions = list.axes.length <= 3 ? system.geometry?.positions : undefined;
  if (!positions) return bySteps(list, system);

  const routes = [() => bySteps(list, system), () => byPosition(list, positions)];
  if (looksCartesian(list)) routes.reverse();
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

/**
 * The potential from any list. One that names fewer than half of the cells is taken for impurities
 * in a potential of zero. A longer one must be whole, so that a file cut short is refused.
 */
export function fromList(
  list: List,
  system: Hamiltonian,
  warn: (message: string) => void,
): Float64Array {
  const { table, values } = list;
  const { size = [system.matrix.size] } = system.geometry?.lattice ?? {};
  const shape = 2 * values.length < size.reduce((a, b) => a * b) && indexedShape(list, system);
  if (!shape) return fromFullList(list, system);

  const positions =
    looksCartesian(list) && !list.names.includes("orbital") && system.geometry?.positions;
  if (!positions && list.names.length === 0) {
    // A grid of the wrong size must not pass for impurities.
    if (looksCartesian(list)) return fromFullList(list, system);
    if (values.every(Number.isInteger)) {
      table.fail(
        table.rows[0],
        `this is no grid of ${size.join(" × ")}; if it lists impurities, add a header such as ` +
          `"${[..."ijk".slice(0, list.axes.length), "V"]}"`,
      );
    }
  }
  const potential = positions ? byPosition(list, positions, 0) : byIndex(list, shape, system);
  warn(
    `${table.name} lists ${values.length} of ${shape.reduce((a, b) => a * b)} places, ` +
      `by ${positions ? "position" : "index from 0"}; the potential is zero elsewhere`,
  );
  return potential;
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
