// The entry point resolvent/specialfns. It loads nothing of the solver.

export { carlsonRC, carlsonRD, carlsonRF, carlsonRJ } from "./elliptic/carlson.js";
export {
  cel,
  completeEllipticB,
  completeEllipticD,
  completeEllipticE,
  completeEllipticJ,
  completeEllipticK,
  completeEllipticPi,
} from "./elliptic/complete.js";
export { type PiDerivatives, ellipticPiDerivatives } from "./elliptic/derivatives.js";
export {
  type AssociateIntegrals,
  type EllipticWeights,
  ellipticB,
  ellipticBDJ,
  ellipticCombination,
  ellipticD,
  ellipticE,
  ellipticF,
  ellipticJ,
  ellipticPi,
} from "./elliptic/incomplete.js";

export {
  type FermiDiracDerivatives,
  fermiDirac,
  fermiDiracDerivative,
  generalizedFermiDirac,
  generalizedFermiDiracDerivatives,
} from "./fermi-dirac/integrals.js";
export { inverseFermiDirac, inverseGeneralizedFermiDirac } from "./fermi-dirac/inverse.js";
export { preciseFermiDirac, preciseGeneralizedFermiDirac } from "./fermi-dirac/precise.js";

export { owenT } from "./owen-t.js";
export { elementwise } from "./elementwise.js";

export * as doubleDouble from "./double-double/index.js";
export type { DoubleDouble } from "./double-double/index.js";
export * from "./quadrature/index.js";
export * from "./accelerators/index.js";
export * from "./three-electron/index.js";
