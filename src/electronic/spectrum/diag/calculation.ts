import type { Complex } from "../../../linalg/complex.js";
import { ComputationError } from "../../../linalg/errors.js";
import { selectedInverse, type SelectedInverseResult } from "../../../linalg/greens-function.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import type { Calculation } from "../../run/calculation.js";
import { parseEnergy, type EnergyUnit } from "../../system/units.js";
import { DIAG_OPTIONS, type DiagOptions } from "./options.js";

export const diagCalculation: Calculation<DiagOptions, SelectedInverseResult> = {
  name: "diag",
  options: DIAG_OPTIONS,
  takesAnyMatrix: true,
  async solve({ hamiltonian, engines, controls }, { shifts: given = [0], ...options }) {
    const { matrix, overlap, mass, geometry, unit } = hamiltonian;
    const shifts = await Promise.all(given.map((z) => inUnit(z, unit)));
    if (!mass && shifts.some(({ re, im }) => re === 0 && im === 0)) refuseEmptyRow(matrix);
    const { elements, tol, compression } = options;
    const { threads, backend, scratch, wrapRunner } = engines.options;
    const where = { threads, backend, scratch, wrapRunner, ...controls };
    return selectedInverse(matrix, {
      ...where,
      overlap,
      mass,
      geometry,
      shifts,
      elements,
      tol,
      compression,
    });
  },
};

async function inUnit(
  z: NonNullable<DiagOptions["shifts"]>[number],
  unit: EnergyUnit | undefined,
): Promise<Complex> {
  if (typeof z === "number") return { re: z, im: 0 };
  const parts = [z.re, z.im].map((part) => `${part} ${z.unit ?? ""}`);
  const [re, im] = await Promise.all(parts.map((part) => parseEnergy(part, unit)));
  return { re, im };
}

/** At the shift 0, an empty row needs no analysis to show that there is no inverse. */
function refuseEmptyRow({ rowStart }: SparseMatrix): void {
  const row = rowStart.findIndex((start, i) => start === rowStart[i + 1]);
  if (row < 0) return;
  throw new ComputationError(`the matrix is singular at the shift 0: its row ${row + 1} is empty`);
}
