import type { SpectralResult } from "../electronic/spectral/result.js";
import { saveArray } from "../io/output.node.js";
import { isCsv, saveRows, type Output } from "./outputs.js";

type Spectra = Pick<SpectralResult, "spectrum" | "kpoints" | "distances" | "energies">;

/** Spectra against k and E, which lie one after another and have these headings. */
export const spectraOutput = (names: readonly string[]): Output<Spectra> => ({
  write(path, { spectrum, kpoints, distances, energies }) {
    if (!isCsv(path)) return saveArray(path, { re: spectrum.data }, spectrum.shape);
    const count = kpoints.length * energies.length;
    return saveRows(path, ["k1", "k2", "k3", "distance", "energy", ...names], count, (row) => {
      const k = Math.floor(row / energies.length);
      const values = names.map((_, place) => spectrum.data[place * count + row]);
      return [...kpoints[k], distances[k], energies[row % energies.length], ...values];
    });
  },
});
