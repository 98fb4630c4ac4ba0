// The files of terms on the density matrix: starts that are read, and fields that are written.
import type { ScfResult } from "../../../electronic/scf/result.js";
import type { Hamiltonian } from "../../../electronic/system/hamiltonian.js";
import { fileSource, isFile, readBytes } from "../../../io/file.node.js";
import { NpyFile } from "../../../io/formats/npy.js";
import { saveArray, saveColumns } from "../../../io/output.node.js";
import { stateCaption } from "../../../io/pictures/caption.js";
import { readTable } from "../../../io/text/table.js";
import type { Columns } from "../../../io/writers/csv.js";
import { onlySites } from "../../../electronic/system/atoms.js";
import type { Values } from "../../../linalg/complex.js";
import { InputError } from "../../../support/errors.js";
import { isCsv, matrixOutput, pictureOutput, type Output } from "../../outputs.js";
import { real } from "../../values.js";
import { densityMatrixOutput } from "../density/matrices.js";

const isNpy = (path: string): boolean => /\.npy$/i.test(path);

/** The rows of a table that has these columns alone, or the first `least` of them. */
async function readRows(
  path: string,
  names: readonly string[],
  least: number,
): Promise<number[][]> {
  const table = readTable(await readBytes(path), path);
  const named = names.map((name) => table.columnOf(name));
  const order = named.includes(-1) ? [...names.keys()] : named;
  return Array.from(table.rows, (row) => {
    const { length } = row.cells;
    if (
      length < least ||
      length > names.length ||
      (table.header && /^(site|i|x|index)$/i.test(table.header[0]) && length < 3)
    ) {
      table.fail(row, `expected the columns ${names.join(", ")} alone, got ${length}`);
    }
    return order.map((column) => (column < length ? table.finite(row, column) : 0));
  });
}

/** One vector, or a file with three columns. */
export async function readVectors(given: string): Promise<unknown> {
  const numbers = given.split(",").map(real.read);
  if (!numbers.includes(undefined)) return numbers.length > 1 ? numbers : numbers[0];
  if (!isNpy(given)) return (await readRows(given, ["mx", "my", "mz"], 3)).flat();
  const file = new NpyFile(fileSource(given));
  if (file.complex || file.shape.at(-1) !== 3) {
    throw new InputError(
      `${given}: expected real numbers in three columns, got the shape (${file.shape.join(", ")})`,
    );
  }
  return file.values().re;
}

/** An energy, or a file of real or complex numbers. */
export async function readGap(given: string): Promise<unknown> {
  if (isNpy(given)) return new NpyFile(fileSource(given)).values();
  if (!isFile(given) && !/\.[a-z]{3}$/i.test(given)) return real.read(given) ?? given;
  const rows = await readRows(given, ["re", "im"], 1);
  const [re, im] = [0, 1].map((part) => Float64Array.from(rows, (row) => row[part]));
  return { re, im };
}

const rowsOf = ({ upRows }: ScfResult, system: Hamiltonian): Hamiltonian =>
  upRows ? onlySites(system, [...upRows]) : system;

function momentColumns({ moments: { data }, totalMoment }: ScfResult): Columns {
  if (!totalMoment) return { moments: data };
  const [mx, my, mz] = [0, 1, 2].map((axis) => data.filter((_, k) => k % 3 === axis));
  return { mx, my, mz };
}

const gapOf = ({ gap, bondGap }: ScfResult): Required<Values> =>
  (gap ?? bondGap) as Required<Values>;

export const orderOutputs: Record<string, Output<ScfResult>> = {
  "out-moments": {
    sites: momentColumns,
    rowsOf,
    write: (path, result) =>
      isCsv(path) || result.totalMoment
        ? saveColumns(path, momentColumns(result))
        : saveArray(path, result.moments.data),
  },
  "out-gap": {
    sites: (result) => {
      if (!result.gap)
        throw new InputError("a gap on bonds has no value at a site: use --out-bond-gap");
      return { ...gapOf(result) };
    },
    rowsOf,
    write: (path, result) =>
      isCsv(path) ? saveColumns(path, { ...gapOf(result) }) : saveArray(path, gapOf(result)),
  },
  "out-bond-gap": {
    extensions: [".csv"],
    write: (path, { bonds, bondGap }) => {
      const list = Float64Array.from(bonds?.data ?? []);
      const [from, to, r1, r2, r3] = [0, 1, 2, 3, 4].map((at) =>
        list.filter((_, k) => k % 5 === at),
      );
      return saveColumns(path, { r1, r2, r3, from, to, ...(bondGap as Required<Values>) });
    },
  },
  "out-hamiltonian": matrixOutput(
    "H in its mean field",
    ({ meanField }) => meanField?.matrix,
    "meanField",
  ),
  "out-overlap": matrixOutput(
    "the overlap of H in its mean field",
    ({ meanField }) => meanField?.overlap,
    "meanField",
  ),
  "density-matrix": densityMatrixOutput("densityMatrix"),
  "energy-density-matrix": densityMatrixOutput("energyDensityMatrix"),
  "plot-gap": orderPicture("plotGap"),
};

export function orderPicture(name: "plotGap" | "plotMoments"): Output<ScfResult> {
  return pictureOutput(async (result: ScfResult, system, controls) => {
    const subtitle = stateCaption(result) + (result.converged ? "" : ", not converged");
    const pictures = await import("../../../io/pictures/order.js");
    return pictures[name](system, result, { subtitle, ...controls });
  });
}
