import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { mapParts, type Values } from "../../linalg/complex.js";
import { asTyped, transposed } from "../../linalg/sparse/triplets.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import type { Source } from "../bytes/source.js";
import { unzip } from "../bytes/zip.js";
import { requireWithinLimits } from "../limits.js";
import { adopted, checkPointers } from "./compressed.js";
import { EntryList, squareSize } from "./entry-list.js";
import { NpyFile, readNpyMatrix } from "./npy.js";
import type { Report } from "./report.js";

/** A sparse matrix's arrays, as one of SciPy's layouts reads them. Indices count from 0. */
interface Stored {
  readonly name: string;
  readonly size: number;
  /** The shape of `data`. */
  readonly shape: readonly number[];
  readonly has: (member: string) => boolean;
  /** A member that must hold `length` whole numbers, each within the bounds as far as they are `used`. */
  readonly integers: (
    member: string,
    length: number,
    least: number,
    most: number,
    used?: number,
  ) => Int32Array | Float64Array;
}

/** Tells where each value of `data`, numbered in row-major order, belongs. */
type Layout = (stored: Stored, place: (row: number, column: number, value: number) => void) => void;

function blocksOf({ name, size, shape, integers }: Stored): (Int32Array | Float64Array)[] {
  const [count, height = 1, width = 1] = shape;
  if (size % height !== 0 || size % width !== 0) {
    throw new InputError(`${name}: blocks of ${height} × ${width} do not tile ${size} rows`);
  }
  const pointers = integers("indptr", size / height + 1, 0, count);
  // What lies past the last pointer is spare room, and may hold anything.
  const used = pointers[size / height];
  checkPointers(name, pointers, 0, used);
  return [pointers, integers("indices", count, 0, size / width - 1, used)];
}

const blockRows: Layout = (stored, place) => {
  const [{ size }, [, height, width]] = [stored, stored.shape];
  const [pointers, columns] = blocksOf(stored);
  for (let row = 0, value = 0; row < size / height; row++) {
    for (let block = pointers[row]; block < pointers[row + 1]; block++) {
      for (let i = row * height; i < (row + 1) * height; i++) {
        for (let j = 0; j < width; j++) place(i, columns[block] * width + j, value++);
      }
    }
  }
};

const coordinates: Layout = ({ size, shape: [count], has, integers }, place) => {
  const both = has("coords") ? integers("coords", 2 * count, 0, size - 1) : undefined;
  const rows = both?.subarray(0, count) ?? integers("row", count, 0, size - 1);
  const columns = both?.subarray(count) ?? integers("col", count, 0, size - 1);
  rows.forEach((row, k) => place(row, columns[k], k));
};

/** data[d, j] lies in column j of the diagonal offsets[d]. What falls outside is padding. */
const diagonals: Layout = ({ size, shape: [count, width], integers }, place) => {
  integers("offsets", count, -(2 ** 31), 2 ** 31).forEach((offset, d) => {
    for (let j = Math.max(0, offset); j < Math.min(width, size, size + offset); j++) {
      place(j - offset, j, d * width + j);
    }
  });
};

/** Each layout with the number of axes that its `data` has. Compressed rows and columns are taken as they lie. */
const LAYOUTS = new Map<string, [Layout | undefined, number]>([
  ["csr", [undefined, 1]],
  ["csc", [undefined, 1]],
  ["bsr", [blockRows, 3]],
  ["coo", [coordinates, 1]],
  ["dia", [diagonals, 2]],
]);

/** SciPy names its layout. pydata/sparse shows it by the members, and may fill with other than 0. */
function layoutName(name: string, has: Stored["has"], open: (member: string) => NpyFile): string {
  if (has("fill_value")) {
    const { re, im } = open("fill_value").values();
    if (re[0] !== 0 || im?.[0]) {
      throw new InputError(`${name}: "fill_value" is not 0, so this is no sparse matrix`);
    }
  }
  if (has("format")) return open("format").word();
  if (has("coords") || (has("row") && has("col"))) return "coo";
  if (has("compressed_axes")) {
    const axis = open("compressed_axes").values().re.join();
    if (axis === "0" || axis === "1") return axis === "0" ? "csr" : "csc";
  }
  const doubt = has("indptr") ? " to tell rows from columns" : "";
  throw new InputError(`${name}: expected a scipy.sparse matrix, but there is no "format"${doubt}`);
}

/** Reads what `save_npz` of SciPy or of pydata/sparse writes, or one dense matrix from `numpy.savez`. */
export async function readNpz(source: Source, report: Report): Promise<Hamiltonian> {
  const { name } = source;
  const members = await unzip(source);
  const [only] = members.values();
  if (members.size === 1) return { matrix: readNpyMatrix(only, report), dense: true };

  const has = (member: string): boolean => members.has(`${member}.npy`);
  const open = (member: string): NpyFile => {
    const found = members.get(`${member}.npy`);
    if (found) return new NpyFile(found);
    throw new InputError(`${name}: expected a scipy.sparse matrix, but there is no "${member}"`);
  };
  const integers: Stored["integers"] = (member, length, least, most, used = length) => {
    const file = open(member);
    if (file.length !== length) {
      throw new InputError(
        `${name}: expected ${length} numbers in "${member}", got ${file.length}`,
      );
    }
    const re = file.indices().subarray(0, used);
    let k = 0;
    while (k < re.length && Number.isInteger(re[k]) && re[k] >= least && re[k] <= most) k++;
    if (k === re.length) return re;
    throw new InputError(
      `${name}: "${member}" holds ${re[k]}, which is not in ${least} to ${most}`,
    );
  };

  const format = layoutName(name, has, open);
  const size = squareSize(name, [...integers("shape", 2, 0, Infinity)]);
  const data = open("data");
  data.checkedType();
  const [layout, axes] = LAYOUTS.get(format) ?? [];
  if (data.shape.length !== axes) {
    throw new InputError(
      `${name}: expected csr, csc, bsr, coo or dia data, got ${quote(format)} of shape (${data.shape.join(", ")})`,
    );
  }
  const stored = { name, size, shape: data.shape, has, integers };
  requireWithinLimits(name, size, data.length);
  report.size(name, size, 0);
  if (!layout) {
    const [rowStart, columns] = blocksOf(stored).map((list) => asTyped(list, Int32Array));
    const used = mapParts(data.values(), (part) => part.subarray(0, columns.length));
    const matrix = { size, rowStart, columns, ...used };
    return { matrix: adopted(name, format === "csc" ? transposed(matrix) : matrix) };
  }
  const entries = new EntryList(name, size, data.complex, data.length);
  // The values are unpacked only once the indices have proved to fit them.
  let values: Values | undefined;
  layout(stored, (row, column, k) => {
    const { re, im } = (values ??= data.values());
    // A diagonal has no other way than a zero to leave an entry out.
    entries[format === "dia" ? "addNonzero" : "add"](row, column, re[k], im ? im[k] : 0);
  });
  return { matrix: entries.toMatrix() };
}
