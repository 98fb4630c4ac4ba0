import type { CellBlock } from "../../../electronic/density/mesh/terms.js";
import type { DensityResult } from "../../../electronic/density/result.js";
import { saveColumns } from "../../../io/output.node.js";
import { joined } from "../../../linalg/complex.js";
import { tripletsOf } from "../../../linalg/sparse/triplets.js";
import { InputError } from "../../../support/errors.js";
import { matrixOutput, type Output } from "../../outputs.js";

const FIELDS = {
  densityMatrix: ["densityMatrices", "the density matrix"],
  energyDensityMatrix: ["energyDensityMatrices", "the energy-density matrix"],
} as const;

type Matrices = Pick<DensityResult, keyof typeof FIELDS | (typeof FIELDS)[keyof typeof FIELDS][0]>;

/** A Matrix Market file; or on a k mesh, a table with a row for each element of each M(R). */
export function densityMatrixOutput(field: keyof typeof FIELDS): Output<Matrices> {
  const [onMesh, name] = FIELDS[field];
  const plain = matrixOutput<Matrices>(name, (result) => result[field], field);
  return {
    ...plain,
    extensions: [".mtx", ".csv"],
    write(path, result, system, flags) {
      const byCell = result[onMesh];
      requireForm(path, byCell !== undefined);
      return byCell
        ? saveColumns(path, columnsOf(byCell))
        : plain.write(path, result, system, flags);
    },
  };
}

export function requireForm(path: unknown, isMeshed: boolean): void {
  if (typeof path !== "string" || /\.csv$/i.test(path) === isMeshed) return;
  throw new InputError(
    isMeshed
      ? `${path}: on a k mesh there is a density matrix for each cell R, which takes a .csv`
      : `${path}: without a k mesh a density matrix takes a .mtx`,
  );
}

function columnsOf(byCell: readonly CellBlock[]): Record<string, Float64Array> {
  const lists = byCell.map(({ cell, matrix }) => {
    const { rows, columns, re, im = new Float64Array(rows.length) } = tripletsOf(matrix);
    const [r1, r2, r3] = cell.map((cells) => rows.map(() => cells));
    return { r1, r2, r3, from: rows, to: columns, re, im };
  });
  const names = Object.keys(lists[0]) as (keyof (typeof lists)[0])[];
  return Object.fromEntries(
    names.map((name) => [name, joined(lists.map((list) => Float64Array.from(list[name])))]),
  );
}
