import type { StatesResult } from "../../../electronic/spectrum/states/result.js";
import type { Hamiltonian } from "../../../electronic/system/hamiltonian.js";
import { saveArray, savePicture } from "../../../io/output.node.js";
import { joinedValues } from "../../../linalg/complex.js";
import { controlsOfFlags } from "../../plot-flags.js";
import type { Report } from "../../report.js";
import { counted, digits, energyText, runRows, unitName, type Row } from "../../table.js";

export const statesReport: Report<StatesResult> = {
  factorEntryBytes: 8,

  outputs: {
    out: { extensions: [".npy", ".csv"], write: saveVectors, sites: vectorColumns },
    plot: { extensions: [".png", ".svg"], write: drawStates },
  },

  tables: (result) => [
    [
      ["state", result.unit ? `energy (${unitName(result.unit)})` : "energy"],
      ...Array.from(result.energies, (energy, k): Row => [`${k}`, digits(energy)]),
    ],
    [
      ["sites", result.sites],
      ["near", energyText(result.near, result.unit)],
      ["work", `${counted(result.solves, "solve")}, ${counted(result.counts, "count")}`],
      ...runRows(result),
    ],
  ],
};

function vectorColumns({ vectors }: StatesResult): Record<string, Float64Array> {
  const columns = vectors.flatMap(({ re, im }, k) =>
    im
      ? [
          [`re_${k}`, re],
          [`im_${k}`, im],
        ]
      : [[`amplitude_${k}`, re]],
  );
  return Object.fromEntries(columns);
}

function saveVectors(path: string, { vectors, sites }: StatesResult): Promise<void> {
  const labels = { axes: ["state", "site"], name: "amplitude" };
  return saveArray(path, joinedValues(vectors), [vectors.length, sites], labels);
}

async function drawStates(
  path: string,
  result: StatesResult,
  system: Hamiltonian,
  flags: { readonly state?: number },
): Promise<void> {
  const { plotStates } = await import("../../../io/pictures/states.js");
  const options = { state: flags.state, ...controlsOfFlags(flags) };
  await savePicture(path, plotStates(system, result, options));
}
