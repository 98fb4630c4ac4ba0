import type { Complex } from "../../../linalg/complex.js";
import {
  invertAtShifts,
  INVERSE_RESULT,
  type SelectedInverseResult,
} from "../../../linalg/greens-function.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { ComputationError } from "../../../support/errors.js";
import { parseEnergy, type EnergyUnit } from "../../../support/units/energy.js";
import type { Calculation } from "../../run/calculation.js";
import { DIAG_OPTIONS, type DiagOptions } from "./options.js";
import { BY_SHIFT } from "./result.js";

export const diagCalculation: Calculation<DiagOptions, SelectedInverseResult> = {
  name: "diag",
  options: DIAG_OPTIONS,
  result: INVERSE_RESULT,
  alsoPrinted: BY_SHIFT,
  takesAnyMatrix: true,
  async solve({ hamiltonian, engines, controls }, { shifts: given = [0], ...options }) {
    const { matrix, overlap, mass, unit } = hamiltonian;
    const shifts = await Promise.all(given.map((z) => inUnit(z, unit)));
    if (!mass && shifts.some(({ re, im }) => re === 0 && im === 0)) refuseEmptyRow(matrix);
    const { tol, compression } = options;
    // The pairs are on the pattern by now.
    const elements = options.elements || Boolean(options.pairs);
    const { backend } = engines.options;
    const settings = { backend, ...controls, overlap, mass, shifts, elements, tol, compression };
    return invertAtShifts(matrix, settings, engines.idle(Boolean(elements)));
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
