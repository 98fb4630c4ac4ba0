// The paper's system: a periodic square lattice with V uniform on [0, 0.001) hartree, at 300 K.
import { andersonModel } from "resolvent";
import { roughPotential, separable } from "../../test/support/separable.js";

export const DISORDER = 0.001;
/** μ at the paper's filling, to four digits at every size. */
export const MU = 0.09535;
/** 300 K in hartree. */
export const KT = 1 / 1052.583;

/** The model with the options of `density` for its temperature and filling. */
export function paperSystem(side) {
  const model = andersonModel({ size: [side, side], disorder: DISORDER, seed: 1 });
  return { model, conditions: { electrons: side ** 2 / 32, kT: KT } };
}

/** The model with V = u(x) + u(y) in the same range, whose G and density are known at any size. */
export function solvedSystem(side) {
  const u = roughPotential(side, DISORDER / 2);
  const exact = separable(u, u);
  const model = andersonModel({ size: exact.size, disorder: 0, potential: exact.potential });
  return { model, exact };
}
