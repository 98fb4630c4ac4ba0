import type { StatesResult } from "../../../electronic/spectrum/states/result.js";
import { saveArray } from "../../../io/output.node.js";
import { counted, digits, energyText, energyHeading } from "../../../io/writers/energy-text.js";
import { joinedValues } from "../../../linalg/complex.js";
import { pictureOutput } from "../../outputs.js";
import type { Report } from "../../report.js";
import { runRows, type Row } from "../../table.js";

export const statesReport: Report<StatesResult> = {
  factorEntryBytes: 8,

  outputs: {
    out: { write: saveVectors, sites: vectorColumns },
    plot: pictureOutput(async (result, system, controls, { state }: { state?: number }) => {
      const { plotStates } = await import("../../../io/pictures/states.js");
      return plotStates(system, result, { state, ...controls });
    }),
  },

  tables: (result) => [
    [
      ["state", energyHeading(result.unit)],
      ...Array.from(result.energies, (energy, k): Row => [`${k}`, digits(energy)]),
    ],
    [
      ["sites", result.sites],
      ["near", energyText(result.near, result.unit)],
      [
        "work",
        result.method === "dense"
          ? "one diagonalisation"
          : `${counted(result.solves, "solve")}, ${counted(result.counts, "count")}`,
      ],
      ...runRows(result),
    ],
  ],
};

function vectorColumns({ vectors }: StatesResult): Record<string, Float64Array> {
  const columns = vectors.map(({ re, im }, k) =>
    im ? { [`re_${k}`]: re, [`im_${k}`]: im } : { [`amplitude_${k}`]: re },
  );
  return Object.assign({}, ...columns);
}

function saveVectors(path: string, { vectors, sites }: StatesResult): Promise<void> {
  const labels = { axes: ["state", "site"], name: "amplitude" };
  return saveArray(path, joinedValues(vectors), [vectors.length, sites], labels);
}
