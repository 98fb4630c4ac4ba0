import { parseCoordinate } from "../electronic/bands/path-text.js";
import { InputError } from "../support/errors.js";
import { requireHeap } from "../support/platform/memory.js";
import { quote } from "../support/quote.js";
import { filledWidth, looksNumeric, MISSING } from "./text/cells.js";
import { readTable, type Row, type Table } from "./text/table.js";

/** What the axes are called, after a prefix such as k. The last three need none. */
const AXES = ["012", "123", "xyz", "abc", "hkl"];
const PREFIXES = ["k", "kpt", "kpoint", "kfrac", "frac", ..."qbnfuxr", ""];
const AXIS = new RegExp(`^(${PREFIXES.join("|")})([0-3xyzabchkl])(frac\\w*|red\\w*|rlu)?$`);
const WEIGHT = /^(k?w|wk|wt|k?weights?)$/i;
const ASIDE = /^(labels?|names?|points?|index|distance|)$/i;
const FRACTIONAL = /fractional|reduced|\bdirect\b|r\.?l\.?u/i;
/** Cartesian coordinates, and the corners of a path, as people, VASP and Quantum ESPRESSO mark them. */
const OTHER_KIND =
  /cartesian|tpiba|crystal_[bc]|line.?mode|^k_points\W*$|(1|π|pi)\s*\/\s*(a\b|å|ang|nm|bohr|\ufffd)|(å|\ba|ang\w*|nm|bohr|\ufffd)\W{0,3}[-−⁻][1¹]/i;
const HEAP_BYTES_A_ROW = 400;
const HEADER_HINT = 'a header such as "k1 k2 k3 weight"';

/**
 * The k-points of a table, in the reciprocal lattice vectors. A header names their columns, or else
 * each row has three coordinates, perhaps with a weight and a label. Their count may come first, as
 * in Wannier90's `_band.kpt`.
 */
export function readKpoints(bytes: Uint8Array, name: string): number[][] {
  const table = readTable(bytes, name, { keepRagged: true });
  const named = namedColumns(table);
  requireHeap(HEAP_BYTES_A_ROW * table.rows.length, `${name}: its list of k-points`);
  const all = [...table.rows];
  const isCounted =
    all.length > 0 &&
    /^\d+$/.test(all[0].cells.join("")) &&
    filledWidth(all[0]) === 1 &&
    named?.filter((column) => column >= 0).length !== 1;
  // VASP has the kind of coordinates below the count.
  const hasKind = isCounted && /^(rec|frac|direct|cart|line)/i.test(all[1]?.cells[0] ?? "");
  const rows = all.slice(Number(isCounted) + Number(hasKind));
  if (rows.length === 0) throw new InputError(`${name} holds no k-points`);

  const above = table.remarks.filter(({ line }) => line < rows[0].line);
  const words = [...(table.header ?? []), ...above.map(({ text }) => text)];
  if (hasKind)
    words.push(all[1].cells[0].replace(/^cart.*/i, "Cartesian").replace(/^line.*/i, "Line-mode"));
  const other = words.find((text) => OTHER_KIND.test(text) && !FRACTIONAL.test(text));
  if (other) {
    throw new InputError(
      `${name}: its k-points are marked ${quote(other)}; list each one in fractions of the ` +
        "reciprocal lattice vectors, or give the corners of a path with --path",
    );
  }

  const kpoints = named
    ? rows.map((row) => byName(table, row, named))
    : inOrder(table, rows, isCounted);
  if (isCounted && Number(all[0].cells[0]) !== kpoints.length) {
    throw new InputError(
      `${name} announces ${all[0].cells[0]} k-points, but holds ${kpoints.length}`,
    );
  }
  return kpoints;
}

function coordinate(table: Table, row: Row, column: number): number {
  const value = parseCoordinate(row.cells[column] ?? "");
  return Number.isNaN(value) ? table.finite(row, column) : value;
}

/** The column of each axis among some headings, or −1; undefined if they name none. */
function axesOf(headings: readonly string[]): number[] | undefined {
  const found = headings.map((heading) =>
    AXIS.exec(
      heading
        .toLowerCase()
        .normalize("NFKC")
        .replace(/\s[([].*|[\W_]/g, ""),
    ),
  );
  for (const prefix of PREFIXES) {
    const letters = found.map((match) => ((match?.[1] ?? "") === prefix ? match?.[2] : undefined));
    // One axis is enough under a k, where nothing else can be meant.
    const columns = AXES.slice(prefix ? Number(!letters.includes("0")) : 2)
      .map((axes) => [...axes].map((axis) => letters.indexOf(axis)))
      .find((columns) => (prefix[0] === "k" ? Math.max : Math.min)(...columns) >= 0);
    if (columns) return columns;
  }
  return undefined;
}

function namedColumns({ name, header = [] }: Table): number[] | undefined {
  const columns = axesOf(header);
  if (!columns) return undefined;
  const others = header.filter((_, column) => !columns.includes(column));
  const twice = others.find((other) =>
    columns.some((k) => header[k]?.toLowerCase() === other.toLowerCase()),
  );
  if (twice) throw new InputError(`${name}: the header names ${quote(twice)} twice`);
  // An axis may be left out, but not misspelt.
  const unknown = others.find((other) => !WEIGHT.test(other) && !ASIDE.test(other));
  if (unknown === undefined || !columns.includes(-1)) return columns;
  throw new InputError(
    `${name}: the header has ${quote(unknown)} and not all three axes; expected ${HEADER_HINT}`,
  );
}

function byName(table: Table, row: Row, columns: readonly number[]): number[] {
  const header = table.header ?? [];
  // Only some points have a label.
  const lacksLabel =
    row.cells.length === header.length - 1 && /^(label|name)/i.test(header[header.length - 1]);
  const addsLabel = row.cells.length === header.length + 1 && isLabel(row.cells[header.length]);
  if (row.problem && !lacksLabel && !addsLabel) table.fail(row, row.problem);
  header.forEach((heading, k) => WEIGHT.test(heading) && coordinate(table, row, k));
  return columns.map((column) => (column < 0 ? 0 : coordinate(table, row, column)));
}

function isLabel(cell: string): boolean {
  return /^[\p{L}\\$]/u.test(cell) && !looksNumeric(cell) && !MISSING.test(cell);
}

function inOrder(table: Table, rows: readonly Row[], isCounted: boolean): number[][] {
  const { name, header = [], remarks } = table;
  for (const { text, isTitle } of [{ text: header.join(" "), isTitle: true }, ...remarks]) {
    const words = text.trim().split(/[\s,;]+/);
    const places = axesOf(words)?.filter((column) => column >= 0) ?? [];
    const isPoint =
      isTitle &&
      !isCounted &&
      words.length <= 5 &&
      words.filter((word) => /^[+\-−.]*\d/.test(word)).length >= 3;
    if (isPoint || places.some((place, k) => place < places[k - 1])) {
      const doubt = isPoint ? "may be a title or a k-point" : "gives the axes another order";
      throw new InputError(
        `${name}: ${quote(text)} ${doubt}; name every column, in ${HEADER_HINT}`,
      );
    }
  }
  const start = rows.every(({ cells }) => isLabel(cells[0])) ? 1 : 0;
  const widthOf = ({ cells }: Row): number =>
    cells.findLastIndex((cell) => cell !== "" && !isLabel(cell)) + 1 - start;
  const width = widthOf(rows[0]) === 4 ? 4 : 3;
  const kpoints = rows.map((row) => {
    const numbers = Array.from({ length: width }, (_, k) => coordinate(table, row, start + k));
    if (widthOf(row) === width && !(numbers[3] < 0)) return numbers.slice(0, 3);
    const wanted = `the three coordinates of a k-point${width === 4 ? " and a weight of 0 or more" : ""}`;
    return table.fail(row, `expected ${wanted}, got ${quote(row.cells.join(" "))}`);
  });
  const firsts = kpoints.map(([first]) => first);
  if (width === 4 && !isCounted && firsts.every(Number.isInteger) && firsts.some((k) => k > 0)) {
    table.fail(
      rows[0],
      `the first of four columns may be a coordinate, an index or a weight; add ${HEADER_HINT}`,
    );
  }
  return kpoints;
}
