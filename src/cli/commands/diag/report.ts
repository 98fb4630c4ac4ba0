import { fieldShape } from "../../../electronic/system/field.js";
import type { Hamiltonian } from "../../../electronic/system/hamiltonian.js";
import { saveArray } from "../../../io/output.node.js";
import { joinedValues, type Complex } from "../../../linalg/complex.js";
import type { SelectedInverseResult } from "../../../linalg/greens-function.js";
import type { RunFlags } from "../../definition.js";
import { isCsv, matrixOutput, saveRows, siteAxes } from "../../outputs.js";
import { pairsOfFlags } from "../../pair-flags.js";
import type { Report } from "../../report.js";
import { complexText, runRows, type Row } from "../../table.js";

export const diagReport: Report<SelectedInverseResult, RunFlags> = {
  factorEntryBytes: 8,
  options: pairsOfFlags,

  outputs: {
    out: { write: saveDiagonals, sites: diagonalColumns },
    elements: matrixOutput(
      "G on the pattern of H",
      ({ results }) => results[0].elements,
      "elements",
    ),
  },

  tables: (run) => [
    [
      ["shift", "trace of G", "ln det(H - zS)"],
      ...run.results.map(({ shift, trace, logDeterminant }): Row => [
        complexText(shift),
        complexText(trace),
        complexText(logDeterminant),
      ]),
    ],
    [["size", run.size], ["factor entries", run.factorEntries], ...runRows(run)],
  ],
};

function diagonalColumns({ size, results }: SelectedInverseResult): Record<string, Float64Array> {
  const columns = results.map(({ diagonal: { re, im = new Float64Array(size) } }, k) => {
    const suffix = results.length > 1 ? `_${k}` : "";
    return { [`re${suffix}`]: re, [`im${suffix}`]: im };
  });
  return Object.assign({}, ...columns);
}

function pair({ re, im }: Complex): [number, number] {
  return [re, im];
}

async function saveDiagonals(
  path: string,
  { size, results }: SelectedInverseResult,
  system: Hamiltonian,
): Promise<void> {
  const shape = fieldShape(system);
  const diagonals = results.map(({ diagonal }) => diagonal);
  if (!isCsv(path)) {
    return saveArray(
      path,
      joinedValues(diagonals),
      results.length > 1 ? [results.length, ...shape] : shape,
    );
  }
  // A table has the same columns whether G turns out real or complex.
  const zeros = new Float64Array(size);
  if (results.length === 1) {
    const { re, im = zeros } = diagonals[0];
    return saveArray(path, { re, im }, shape, { axes: siteAxes(system) });
  }
  const perSite = Array.from({ length: size }, (_, site) => [`re_${site}`, `im_${site}`]);
  await saveRows(path, ["shift_re", "shift_im", ...perSite.flat()], results.length, (row) => {
    const { re, im = zeros } = diagonals[row];
    return [...pair(results[row].shift), ...Array.from(re, (x, site) => [x, im[site]]).flat()];
  });
}
