import ndarray from "ndarray";
import type { Hamiltonian } from "../../electronic/hamiltonian.js";
import { InputError } from "../../linalg/errors.js";
import { bytesSource, hasSignature } from "../bytes/source.js";
import { NPY_SIGNATURE, NpyFile } from "../formats/npy.js";
import { looksNumeric, MISSING } from "../text/cells.js";
import { readTable, Table, type Row } from "../text/table.js";
import { fromFullList, fromList, listOf, namedColumns } from "./coordinates.js";
import { scaleOfHeading } from "./heading-unit.js";
import { onSites } from "./on-sites.js";

const COMMA = 44;

/** How to read a potential. */
export interface PotentialFileOptions {
  /** Told of a list that leaves sites out. By default, `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/**
 * The potential at each site, from the bytes of a .npy file or of a table: a grid shaped like the
 * lattice, one column, or coordinates and a value. There is a value for each site or for each cell.
 */
export async function readPotential(
  bytes: Uint8Array,
  name: string,
  system: Hamiltonian,
  { onWarning = console.warn }: PotentialFileOptions = {},
): Promise<Float64Array> {
  if (hasSignature(bytes, NPY_SIGNATURE)) {
    const file = new NpyFile(bytesSource(bytes, name));
    const { re, im } = file.values();
    if (im?.some((value) => value !== 0)) throw new InputError(`${name}: a potential must be real`);
    return onSites(ndarray(re, [...file.shape]), system, name);
  }

  const table = withoutLabels(readValues(bytes, name), system);
  const width = table.rows[0]?.cells.length;
  if (!width) throw new InputError(`${name}: the table holds no numbers`);
  const named = namedColumns(table);
  const values = named
    ? fromList(listOf(table, named), system, onWarning)
    : fromUnnamed(table, system, onWarning);
  const scale = await scaleOfHeading(table.header?.[named?.value ?? width - 1], name, system.unit);
  return values.map((value) => scale * value);
}

/** A lone column with decimal commas looks like two columns of whole numbers. */
function readValues(bytes: Uint8Array, name: string): Table {
  if (!bytes.includes(COMMA)) return readTable(bytes, name);
  let lone: Table;
  try {
    lone = readTable(bytes, name, { delimiter: ";" });
  } catch {
    return readTable(bytes, name);
  }
  const isDecimal = ({ cells }: Row): boolean =>
    cells.length === 1 && /^[+\-−]?\d+(,\d+)?(e[+-]?\d+)?$/i.test(cells[0]);
  if (lone.rows.length === 0 || !lone.rows.every(isDecimal) || /\S,\S/.test(lone.header?.[0] ?? ""))
    return readTable(bytes, name);

  // Two columns would have a comma in every row, and no digits that only a fraction can have.
  const isPair = ({ cells }: Row): boolean =>
    /^[+\-−]?\d+,(0|[1-9]\d*)$/.test(cells[0]) && !/^[-−]0,/.test(cells[0]);
  const firsts = new Set(lone.rows.map(({ cells }) => parseInt(cells[0])));
  if (lone.rows.every(isPair) && firsts.size === lone.rows.length) {
    lone.fail(
      lone.rows[0],
      `"${lone.rows[0].cells[0]}" may be one number or two; add a header, or write decimal points`,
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

/** Drops columns of remarks, and the numbered rows and columns that data frames are saved with. */
function withoutLabels(table: Table, system: Hamiltonian): Table {
  let { header, rows } = table;
  const first = rows[0]?.cells ?? [];
  const numbered = (cells: readonly string[]): boolean =>
    cells.every((cell, k) => cell === String(k));
  const hasCorner = first[0] === "" && numbered(first.slice(1));
  if (
    !header &&
    (hasCorner || (numbered(first) && fitsGrid(rows.length - 1, first.length, system)))
  ) {
    [header, rows] = [first, rows.slice(1)];
  }
  const isText = (cell: string): boolean =>
    !/^\W*\d/.test(cell) && !looksNumeric(cell) && !MISSING.test(cell);
  const holdsRemarks = (k: number): boolean =>
    rows.every(({ cells }) => isText(cells[k])) && rows.some(({ cells }) => cells[k] !== "");
  const kept = header?.map((heading, k) => (k > 0 || heading !== "") && !holdsRemarks(k));
  if (kept?.includes(false)) {
    header = header?.filter((_, k) => kept[k]);
    rows = rows.map(({ line, cells }) => ({ line, cells: cells.filter((_, k) => kept[k]) }));
  }
  return new Table(table.name, header, rows, table.delimiter);
}

/** With no header to go by, the table's shape tells a grid from coordinates and a value. */
function fromUnnamed(
  table: Table,
  system: Hamiltonian,
  warn: (message: string) => void,
): Float64Array {
  const { name, rows } = table;
  const width = rows[0].cells.length;
  const columns = { coordinates: [...Array(width - 1).keys()], value: width - 1 };
  const isGrid = fitsGrid(rows.length, width, system);
  const mayBeList = width > 1 && width <= 5;
  if (!isGrid && mayBeList) return fromList(listOf(table, columns), system, warn);

  const grid = new Float64Array(rows.length * width).map((_, k) =>
    table.finite(rows[Math.floor(k / width)], k % width),
  );
  if (!isGrid) {
    const { size = [system.matrix.size] } = system.geometry?.lattice ?? {};
    const lattice = size.length > 1 ? `, or a grid of ${size.join(" × ")}` : "";
    table.fail(
      rows[rows.length - 1],
      `expected ${system.matrix.size} values${lattice}, but the table ends with ${rows.length} rows of ${width}`,
    );
  }
  if (
    mayBeList &&
    rows.length > 2 &&
    succeeds(() => fromFullList(listOf(table, columns), system))
  ) {
    throw new InputError(
      `${name} reads both as a grid and as coordinates with a value; add a header such as "i,value"`,
    );
  }
  return onSites(grid, system, name);
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
