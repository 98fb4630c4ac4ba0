import { eigenstates } from "../../support/eigenstates.js";

export const LINES = {
  lorentzian: (x, width) => width / Math.PI / (x * x + width * width),
  gaussian: (x, width) => Math.exp(-0.5 * (x / width) ** 2) / (width * Math.sqrt(2 * Math.PI)),
};

/** ⟨v|line(E − H)|v⟩ at each energy, for v = [real parts…, imaginary parts…]. */
export function projector(system, { energies, broadening, lineShape = "lorentzian" }) {
  const { levels, amplitudes } = eigenstates(system, true);
  return (vector) => {
    const weights = levels.map(
      (_, n) => vector.reduce((sum, x, i) => sum + x * amplitudes[i][n], 0) ** 2,
    );
    return Array.from(energies, (energy) =>
      levels.reduce(
        (sum, level, n) => sum + weights[n] * LINES[lineShape](energy - level, broadening),
        0,
      ),
    );
  };
}

export const worst = (found, exact) =>
  Math.max(...Array.from(exact, (x, k) => Math.abs(x - found[k])));
