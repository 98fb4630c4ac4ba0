import ndarray from "ndarray";
import { decodeText } from "../../support/text.js";
import { toHamiltonian } from "../../electronic/system/forms.js";
import type { System, Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { InputError, unlessRefused, type Warn } from "../../support/errors.js";
import { checkChoice, refuseUnknownOptions, type Warns } from "../../support/option-names.js";
import { bytesSource, hasSignature } from "../bytes/source.js";
import { NPY_SIGNATURE, NpyFile } from "../formats/npy.js";
import { looksNumeric, MISSING } from "../text/cells.js";
import type { TableBounds } from "../text/rows.js";
import { readTable, Table, type Row } from "../text/table.js";
import { boundsFor, requireFewRows } from "./bounds.js";
import {
  fromFullList,
  fromList,
  listOf,
  namedColumns,
  requireUsualOrder,
  lastColumn,
} from "./coordinates.js";
import { energyScale, inElectrons } from "./heading-unit.js";
import { QUANTITIES, type Quantity, type Reading } from "./list.js";
import { onSites } from "./on-sites.js";

const GRID = "values in the order of the sites";

/** How to read a potential. */
export interface PotentialFileOptions extends Warns {
  /** What the values are: "potential" unless told. A moment or a filling counts electrons. */
  readonly quantity?: Quantity;
  /** Told how a table was read: its layout, its columns and its unit. */
  readonly onNote?: Warn;
}

/**
 * The potential at each site, from the bytes of a .npy file or of a table: a grid shaped like the
 * lattice, one column, or coordinates and a value. There is a value for each site or for each cell.
 */
export async function readPotential(
  bytes: Uint8Array,
  name: string,
  given: System,
  options: PotentialFileOptions = {},
): Promise<Float64Array> {
  refuseUnknownOptions("readPotential", options, { onNote: true, quantity: true });
  const { onNote, quantity = "potential" } = options;
  checkChoice("the quantity", quantity, QUANTITIES);
  const system = toHamiltonian(given);
  if (hasSignature(bytes, NPY_SIGNATURE)) {
    const file = new NpyFile(bytesSource(bytes, name));
    const { re, im } = file.values();
    if (im?.some((value) => value !== 0))
      throw new InputError(`${name}: a ${quantity} must be real`);
    return onSites(ndarray(re, [...file.shape]), system, name);
  }

  const bounds = boundsFor(system);
  requireFewRows(bytes, name, bounds);
  const saved = readValues(decodeText(bytes, name), name, bounds);
  if (saved.rows.length === 0) throw new InputError(`${name}: the table holds no numbers`);
  const table = withoutLabels(saved, system, quantity);
  const width = table.rows.get(0).cells.length;
  if (!width) throw new InputError(`${name}: the table holds no numbers`);

  const named = width > 1 ? namedColumns(table, quantity) : undefined;
  if (!named) requireUsualOrder(table);
  const { values, layout } = named
    ? fromList(listOf(table, named), system)
    : fromUnnamed(table, system);
  const columns = [...Array(table.header?.length ?? 0).keys()];
  const valueColumns = named ? [named.value] : layout === GRID ? columns : columns.slice(-1);
  const { unit, scale } =
    quantity === "potential"
      ? await energyScale(table, valueColumns, system.unit)
      : inElectrons(table, valueColumns);
  const axes = named?.coordinates.map((column, k) => `${named.names?.[k]} in column ${column + 1}`);
  onNote?.(
    `read ${name} as ${layout}${axes ? ` (${axes.join(", ")})` : ""}, ` +
      `with values in ${unit ?? "the system's unit"}${scale === 1 ? "" : `, converted to ${system.unit}`}`,
  );
  return values.map((value) => scale * value);
}

/** A lone column with decimal commas looks like two columns of whole numbers. */
function readValues(text: string, name: string, bounds: TableBounds): Table {
  const asSaved = (): Table => readTable(text, name, { bounds });
  // No line of a lone column has two commas between digits, unless it is a title or a comment.
  if (!text.includes(",") || /^[-\d. ]+,[-\d. ]+,[-\d., ]*\d/m.test(text)) return asSaved();
  const lone = unlessRefused(() => readTable(text, name, { delimiter: ";", bounds }));
  if (!lone) return asSaved();
  const isDecimal = ({ cells }: Row): boolean =>
    cells.length === 1 && /^[+\-−]?\d+(,\d+)?(e[+-]?\d+)?$/i.test(cells[0]);
  if (lone.rows.length === 0 || !lone.rows.every(isDecimal) || /\S,\S/.test(lone.header?.[0] ?? ""))
    return asSaved();

  // Two columns would have a comma in every row, and no digits that only a fraction can have.
  const isPair = ({ cells }: Row): boolean =>
    /^[+\-−]?\d+,(0|[1-9]\d*)$/.test(cells[0]) && !/^[-−]0,/.test(cells[0]);
  const firstsDiffer = (): boolean =>
    Float64Array.from(lone.rows.map(({ cells }) => parseInt(cells[0])))
      .sort()
      .every((first, k, sorted) => first !== sorted[k - 1]);
  if (lone.rows.every(isPair) && firstsDiffer()) {
    lone.fail(
      lone.rows.get(0),
      `"${lone.rows.get(0).cells[0]}" may be one number or two; add a header, or write decimal points`,
    );
  }
  return lone;
}

/** The shapes, as rows and columns, of grids that hold one value for each cell or each site. */
function fitsGrid(rows: number, columns: number, { matrix, geometry }: Hamiltonian): boolean {
  const { size = [matrix.size], orbitals = 1 } = geometry?.lattice ?? {};
  if (Math.min(rows, columns) === 1 && rows * columns === matrix.size) return true;
  return [size, [...size, orbitals]].some((shape) => {
    const product = (lengths: readonly number[]): number => lengths.reduce((a, b) => a * b, 1);
    // The leading axes run down the rows, and the others along them.
    return [...shape, 1].some(
      (_, cut) => product(shape.slice(0, cut)) === rows && product(shape.slice(cut)) === columns,
    );
  });
}

/**
 * Drops columns of remarks, the numbered rows and columns that data frames are saved with, and what
 * follows the values where the header names no coordinate.
 */
function withoutLabels(table: Table, system: Hamiltonian, quantity: Quantity): Table {
  let { header, rows } = table;
  const first = rows.get(0).cells;
  const numbered = (cells: readonly string[]): boolean =>
    cells.every((cell, k) => cell === String(k));
  const hasCorner = first[0] === "" && numbered(first.slice(1));
  if (
    !header &&
    rows.length > 1 &&
    (hasCorner || (numbered(first) && fitsGrid(rows.length - 1, first.length, system)))
  ) {
    [header, rows] = [first, rows.slice(1)];
  }
  const isText = (cell: string): boolean =>
    !/^\W*\d/.test(cell) && !looksNumeric(cell) && !MISSING.test(cell);
  const holdsRemarks = (k: number): boolean =>
    rows.every(({ cells }) => isText(cells[k])) && rows.some(({ cells }) => cells[k] !== "");
  const last = (header && lastColumn(header, quantity)) ?? Infinity;
  const kept = header?.map(
    (heading, k) => (k > 0 || heading !== "") && k <= last && !holdsRemarks(k),
  );
  if (kept?.includes(false)) {
    header = header?.filter((_, k) => kept[k]);
    rows = rows.through(({ line, cells }) => ({ line, cells: cells.filter((_, k) => kept[k]) }));
  }
  return new Table(table.name, header, rows, table.delimiter, table.remarks);
}

/** With no header to go by, the table's shape tells a grid from coordinates and a value. */
function fromUnnamed(table: Table, system: Hamiltonian): Reading {
  const { name, rows } = table;
  const width = rows.get(0).cells.length;
  const columns = { coordinates: [...Array(width - 1).keys()], value: width - 1 };
  const isGrid = fitsGrid(rows.length, width, system);
  const mayBeList = width > 1 && width <= 5;
  if (!isGrid && mayBeList) return fromList(listOf(table, columns), system);

  if (!isGrid) {
    const { size = [system.matrix.size] } = system.geometry?.lattice ?? {};
    const lattice = size.length > 1 ? `, or a grid of ${size.join(" × ")}` : "";
    table.fail(
      rows.get(rows.length - 1),
      `expected ${system.matrix.size} values${lattice}, but the table ends with ${rows.length} rows of ${width}`,
    );
  }
  const grid = new Float64Array(rows.length * width);
  let at = 0;
  for (const row of rows) for (let k = 0; k < width; k++) grid[at++] = table.finite(row, k);
  if (
    mayBeList &&
    rows.length > 2 &&
    unlessRefused(() => fromFullList(listOf(table, columns), system))
  ) {
    throw new InputError(
      `${name} reads both as a grid and as coordinates with a value; add a header such as "i,value"`,
    );
  }
  return { values: onSites(grid, system, name), layout: GRID };
}
