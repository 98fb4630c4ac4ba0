import { findEntry, type SparseMatrix } from "../linalg/sparse/matrix.js";
import { InputError } from "../support/errors.js";
import { refuseUnknownOptions } from "../support/option-names.js";
import { checkSystem } from "./system/check.js";
import { companionOf } from "./system/forms.js";
import type { BareMatrixOptions, System } from "./system/hamiltonian.js";

/** One row for each bond, with `from` < `to`, in ascending order. `saveColumns` writes it. */
export type BondCurrents = {
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Particles from `from` to `to`, in H's unit over ħ. */
  readonly current: Float64Array;
};

/** A state of the electrons, such as a result of `density`. */
export interface CurrentSources {
  /** P_ij = g Σ f ψ_i ψ_j*, at least on the pattern of H and S. */
  readonly densityMatrix?: SparseMatrix;
  /** W_ij = g Σ ε f ψ_i ψ_j*, which is needed with an overlap. */
  readonly energyDensityMatrix?: SparseMatrix;
}

export function refuseCurrentsOfMassForm({ mass }: { readonly mass?: unknown }): void {
  if (mass)
    throw new InputError("bond currents need a sparse H, and the compact stencil's is dense");
}

/** J_ij = 2 Im(H_ji P_ij − S_ji W_ij), for every pair of sites that H or S joins. */
export function bondCurrents(
  system: System,
  { densityMatrix, energyDensityMatrix }: CurrentSources,
  options: BareMatrixOptions = {},
): BondCurrents {
  refuseUnknownOptions("bondCurrents", options, { overlap: true, unit: true });
  const checked = checkSystem(system, options, () => undefined);
  refuseCurrentsOfMassForm(checked);
  const { matrix, overlap } = checked;
  const terms = [flowsOf(matrix, densityMatrix, "densityMatrix", 2)];
  if (overlap) terms.push(flowsOf(overlap, energyDensityMatrix, "energyDensityMatrix", -2));

  const most = Math.ceil((matrix.re.length + (overlap?.re.length ?? 0)) / 2);
  const [from, to, current] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  const flows = new Map<number, number>();
  let bonds = 0;
  for (let i = 0; i < matrix.size; i++) {
    flows.clear();
    for (const addFlows of terms) addFlows(i, flows);
    for (const j of overlap ? [...flows.keys()].sort((a, b) => a - b) : flows.keys()) {
      from[bonds] = i;
      to[bonds] = j;
      current[bonds++] = flows.get(j) ?? 0;
    }
  }
  return { from: from.slice(0, bonds), to: to.slice(0, bonds), current: current.slice(0, bonds) };
}

/** What adds factor · Im(conj(coupling_ij) state_ij) to the flow from i to each j > i. */
function flowsOf(
  coupling: SparseMatrix,
  given: SparseMatrix | undefined,
  name: string,
  factor: number,
): (i: number, flows: Map<number, number>) => void {
  if (!given) throw new InputError(`bond currents need ${name}: ask density for { ${name}: true }`);
  const state = companionOf(coupling, given, name);
  return (i, flows) => {
    for (let e = coupling.rowStart[i]; e < coupling.rowStart[i + 1]; e++) {
      const [j, re, im] = [coupling.columns[e], coupling.re[e], coupling.im?.[e] ?? 0];
      if (j <= i || (re === 0 && im === 0)) continue;
      const at = findEntry(state, i, j);
      if (at < 0) throw new InputError(`${name} has no entry for the bond from ${i} to ${j}`);
      flows.set(j, (flows.get(j) ?? 0) + factor * (re * (state.im?.[at] ?? 0) - im * state.re[at]));
    }
  };
}
