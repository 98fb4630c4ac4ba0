import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import type { MatrixLike } from "../linalg/sparse/convert.js";
import { InputError } from "../support/errors.js";
import { refuseUnknownOptions } from "../support/option-names.js";
import { replaceFile } from "./draft.node.js";
import { flatten, type Field } from "./field.js";
import { fileError } from "./file-error.node.js";
import type { ArrayLabels, Columns } from "./writers/csv.js";
import { encodeMatrixMarket, type MatrixMarketOptions } from "./writers/matrix-market.js";
import { encodeNpy } from "./writers/npy.js";

function extensionAmong(path: string, extensions: readonly string[]): string {
  const extension = extname(path).toLowerCase();
  if (extensions.includes(extension)) return extension;
  throw new InputError(`cannot write ${path}: its name must end in ${extensions.join(" or ")}`);
}

/** Refuses, before any work is spent, a path that cannot be written or has none of `extensions`. */
export function checkWritable(path: string, extensions?: readonly string[]): void {
  if (path === "") throw new InputError("expected the name of a file to write, got nothing");
  if (extensions) extensionAmong(path, extensions);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || path.endsWith("/")) {
      throw new InputError(`cannot write ${path}: it is a folder`);
    }
    if (existing) accessSync(path, constants.W_OK);
    if (!existing || existing.isFile()) accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

/** Writes a file that is then whole, or as it was before. */
export async function writeWhole(
  path: string,
  data: string | Uint8Array | Iterable<Uint8Array>,
): Promise<void> {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device must not be replaced.
    if (existing && !existing.isFile()) return await writeFile(path, data);
    const pieces = typeof data === "string" || data instanceof Uint8Array ? [data] : data;
    const steps = replaceFile(existing ? realpathSync(path) : path, pieces, {
      mode: existing?.mode,
    });
    while (!steps.next().done) await setImmediate();
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

/** Writes a matrix as Matrix Market. */
export async function saveMatrix(
  path: string,
  matrix: MatrixLike,
  options?: MatrixMarketOptions,
): Promise<void> {
  await writeWhole(path, encodeMatrixMarket(matrix, options));
}

/** Writes an array as .npy, or as .csv with one row for each value and its indices. */
export async function saveArray(
  path: string,
  field: Field,
  shape?: readonly number[],
  labels?: ArrayLabels,
): Promise<void> {
  refuseUnknownOptions("saveArray", labels, { axes: true, name: true });
  const values = flatten(field);
  shape ??= values.shape;
  if (extensionAmong(path, [".npy", ".csv"]) === ".npy") {
    return writeWhole(path, encodeNpy(values, shape));
  }
  const { indexedColumns } = await import("./writers/csv.js");
  await saveColumns(path, indexedColumns(values, shape, labels));
}

/** Writes columns as .csv under a header, or as .npy of shape [rows, columns]. */
export async function saveColumns(path: string, columns: Columns): Promise<void> {
  const { columnLists, encodeCsv } = await import("./writers/csv.js");
  if (extensionAmong(path, [".npy", ".csv"]) === ".csv") {
    return writeWhole(path, encodeCsv(columns));
  }
  const lists = columnLists(columns);
  const [height, width] = [lists[0].length, lists.length];
  const re = new Float64Array(height * width).map(
    (_, k) => lists[k % width][Math.floor(k / width)],
  );
  await writeWhole(path, encodeNpy({ re }, [height, width]));
}

/** Writes per-site columns with the sites' positions: as .csv, extended .xyz or Gaussian .cube. */
export async function saveSites(path: string, system: Hamiltonian, values: Columns): Promise<void> {
  const extension = extensionAmong(path, [".csv", ".xyz", ".extxyz", ".cube"]);
  const { encodeCube, encodeXyz, withCoordinates } = await import("./writers/sites.js");
  if (extension === ".csv") return saveColumns(path, withCoordinates(system, values));
  await writeWhole(path, (extension === ".cube" ? encodeCube : encodeXyz)(system, values));
}

/** Writes a drawing as .svg, or rasterises it as .png. */
export async function savePicture(path: string, svg: string): Promise<void> {
  if (extensionAmong(path, [".png", ".svg"]) === ".svg") return writeWhole(path, svg);
  const { rasterize } = await import("./pictures/rasterize.node.js");
  await writeWhole(path, rasterize(svg));
}
