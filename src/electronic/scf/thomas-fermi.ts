import { accurateSum } from "../../linalg/sum.js";
import { fermiDirac } from "../../specialfns/fermi-dirac/integrals.js";
import { convertEnergy } from "../../support/units/energy.js";
import { increasingRoot } from "../density/root.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import type { ScfProblem } from "./problem.js";

/** In hartree. A colder gas has the same density, as far as a start can tell. */
const LEAST_KT = 1e-4;

/** The electrons at each point of a grid, from n = g (kT/2π)^(3/2) F_½((μ − V)/kT). */
export function thomasFermi(
  { matrix, unit = "hartree" }: Hamiltonian,
  [hx, hy, hz]: readonly number[],
  { kT: given, spin, filling }: ScfProblem,
): Float64Array {
  const toHartree = convertEnergy(1, unit, "hartree");
  const kT = Math.max(given * toHartree, LEAST_KT);
  // A Laplacian's rows sum to zero, except beside a wall, which they show as a potential.
  const potential = new Float64Array(matrix.size).map((_, row) => {
    const entries = matrix.re.subarray(matrix.rowStart[row], matrix.rowStart[row + 1]);
    return toHartree * accurateSum(entries);
  });
  const scale = hx * hy * hz * (kT / (2 * Math.PI)) ** 1.5;
  const at = (mu: number): Float64Array =>
    potential.map((v) => spin * Math.min(scale * fermiDirac(0.5, (mu - v) / kT), 1));
  if ("mu" in filling) return at(filling.mu * toHartree);

  const [lowest, highest] = [Math.min, Math.max].map((pick) =>
    potential.reduce((a, b) => pick(a, b)),
  );
  // The Fermi energy of a gas that fills every point.
  const full = ((6 * Math.PI ** 2) / (hx * hy * hz)) ** (2 / 3) / 2;
  const excess = (mu: number): number => accurateSum(at(mu)) - filling.electrons;
  return at(increasingRoot(excess, lowest - 60 * kT, highest + full));
}
