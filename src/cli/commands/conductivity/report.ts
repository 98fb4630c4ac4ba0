import type { ConductivityResult } from "../../../electronic/response/conductivity/result.js";
import { saveArray } from "../../../io/output.node.js";
import { digits, energyHeading, energyText } from "../../../io/writers/energy-text.js";
import { conductivityUnit, tensorRows } from "../../../io/writers/tensors.js";
import { isCsv, pictureOutput, saveRows } from "../../outputs.js";
import type { Report } from "../../report.js";
import { meshRow, runRows, type Row } from "../../table.js";

/** e²/h per ångström. */
const SIEMENS_PER_CM = (1.602176634e-19 ** 2 / 6.62607015e-34) * 1e8;

export const conductivityReport: Report<ConductivityResult> = {
  outputs: {
    out: { write: saveTensors },
    plot: pictureOutput(async (result) => {
      const { plotConductivity } = await import("../../../io/pictures/conductivity.js");
      return plotConductivity(result);
    }),
  },

  tables: (result) => [
    ...tablesOf(result, false),
    ...(result.optical ? tablesOf(result, true) : []),
    [
      ["sites", result.sites],
      meshRow(result),
      [["length", "area", "volume"][result.dimension - 1], result.volume],
      ["spin degeneracy", result.spin],
      ["kT", energyText(result.kT, result.unit)],
      ["broadening", energyText(result.broadening, result.unit)],
      ["method", result.method],
      ...runRows(result),
    ],
  ],
};

/** A solid's is given in S/cm too. */
function tablesOf(result: ConductivityResult, isOptical: boolean): Row[][] {
  const { at, names, rows, errors } = tensorRows(result, isOptical);
  const table = (unit: string, factor: number): Row[] => [
    [
      energyHeading(result.unit).replace("energy", isOptical ? "ħω" : "μ"),
      ...names.map((name, c) => `σ_${name}${c === 0 ? ` (${unit})` : ""}`),
    ],
    ...rows.map((row, k): Row => [
      digits(at[k]),
      ...row.map((x, c) => {
        const error = errors ? ` ± ${Number((factor * errors[k][c]).toPrecision(2))}` : "";
        return digits(Number((factor * x).toPrecision(errors ? 4 : 7))) + error;
      }),
    ]),
  ];
  const isSolid = result.dimension === 3 && result.lengthUnit === "angstrom" && !result.spinCurrent;
  return [table(conductivityUnit(result), 1), ...(isSolid ? [table("S/cm", SIEMENS_PER_CM)] : [])];
}

function saveTensors(path: string, result: ConductivityResult): Promise<void> {
  const { variable, at, names, rows, errors } = tensorRows(result);
  const shape = [rows.length, result.axes.length, result.axes.length];
  if (!isCsv(path)) return saveArray(path, { re: Float64Array.from(rows.flat()) }, shape);
  const headings = ["sigma", ...(errors ? ["error"] : [])].flatMap((kind) =>
    names.map((name) => `${kind}_${name}`),
  );
  return saveRows(path, [variable, ...headings], rows.length, (k) => [
    at[k],
    ...rows[k],
    ...(errors?.[k] ?? []),
  ]);
}
