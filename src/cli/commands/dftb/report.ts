import { resolve } from "node:path";
import type { DftbResult } from "../../../electronic/dftb/result.js";
import type { Crystal } from "../../../electronic/system/crystal.js";
import { lengthsOf } from "../../../electronic/system/frame.js";
import type { Hamiltonian } from "../../../electronic/system/hamiltonian.js";
import { writeWhole } from "../../../io/output.node.js";
import { encodeAtoms, encodeModel } from "../../../io/writers/dftb.js";
import { counted, digits, energyText } from "../../../io/writers/energy-text.js";
import { largestMagnitude } from "../../../linalg/sum.js";
import type { RunFlags } from "../../definition.js";
import { matrixOutput, pictureOutput } from "../../outputs.js";
import type { Report } from "../../report.js";
import { runRows, type Row } from "../../table.js";

/** Up to so many atoms are listed. */
const MOST_LISTED = 50;

export const dftbReport: Report<DftbResult, RunFlags> = {
  // A work directory may be merged from another folder.
  options: (flags) => ({
    scc: flags["no-scc"] ? false : undefined,
    parameters: resolve(String(flags.parameters)),
  }),

  outputs: {
    out: {
      extensions: [".xyz", ".extxyz"],
      write: (path, result, { structure }) =>
        writeWhole(path, encodeAtoms(structure as NonNullable<Hamiltonian["structure"]>, result)),
    },
    "out-model": {
      extensions: [".json"],
      needs: "hamiltonian",
      write: (path, { hamiltonian }) =>
        writeWhole(path, encodeModel(hamiltonian?.crystal as Crystal)),
    },
    "out-hamiltonian": matrixOutput(
      "the Hamiltonian",
      ({ hamiltonian }) => hamiltonian?.matrix,
      "hamiltonian",
    ),
    "out-overlap": matrixOutput(
      "the overlap",
      ({ hamiltonian }) => hamiltonian?.overlap,
      "hamiltonian",
    ),
    plot: pictureOutput(async ({ charges, converged }, system, controls) => {
      const { plotDensity } = await import("../../../io/pictures/site-map.js");
      const title = converged ? "Net charges" : "Net charges (not converged)";
      return plotDensity(system, charges, {
        title,
        label: "elementary charges",
        colourMap: "diverging",
        ...controls,
      });
    }),
  },

  tables: (result) => {
    const { converged, steps, charges, forces, dipole, stress } = result;
    const fixed = (numbers: ArrayLike<number>): string =>
      Array.from(numbers, (x) => x.toFixed(6).padStart(10)).join(" ");
    const forceOn = (atom: number): Float64Array => forces.data.subarray(3 * atom, 3 * atom + 3);
    const largest = largestMagnitude(lengthsOf(forces.data));
    const byAtom = (): Row[] => [
      ["atom", "    charge     force, in eV/Å"],
      ...Array.from(charges, (charge, atom): Row => [`${atom}`, fixed([charge, ...forceOn(atom)])]),
    ];
    const summary: Row[] = [
      ["converged", `${converged ? "yes, in" : "NO, after"} ${counted(steps, "step")}`],
      [
        "atoms",
        `${charges.length}, with ${result.sites} orbitals and ${digits(result.electrons)} electrons`,
      ],
      [
        "shells",
        Object.entries(result.shells)
          .map((pair) => pair.join("="))
          .join(","),
      ],
      ["kT", energyText(result.kT, "ev")],
      ["mu", energyText(result.mu, "ev")],
      ["energy", energyText(result.energy, "ev")],
      ...Object.entries(result.energies).map(([name, part]): Row => [
        `  ${name}`,
        energyText(part, "ev"),
      ]),
      ["free energy", energyText(result.freeEnergy, "ev")],
      ["largest force", `${digits(largest, 6)} eV/Å`],
      ["dipole", dipole && `${fixed(dipole).trim()} e·Å`],
      [
        "pressure",
        stress && `${digits(-(stress.data[0] + stress.data[4] + stress.data[8]) / 3, 6)} eV/Å³`,
      ],
      ["method", result.method],
      ...runRows(result),
    ];
    return charges.length > MOST_LISTED ? [summary] : [byAtom(), summary];
  },

  failure: ({ converged, steps }) =>
    converged ? undefined : `the charges did not converge in ${counted(steps, "step")}`,
};
