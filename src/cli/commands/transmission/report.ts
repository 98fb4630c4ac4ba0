import type { TransmissionResult } from "../../../electronic/transport/result.js";
import { saveArray, saveColumns } from "../../../io/output.node.js";
import { digits, energyText, unitName, energyHeading } from "../../../io/writers/energy-text.js";
import { ComputationError } from "../../../support/errors.js";
import type { RunFlags } from "../../definition.js";
import { readLeads, readMatrix } from "../../leads.js";
import { isCsv, rowsAsColumns, saveRows, pictureOutput, type Output } from "../../outputs.js";
import type { Report } from "../../report.js";
import { meshRow, runRows, type Row } from "../../table.js";

/** What --conservation-law takes for a lead that has none. */
const NO_LAW = "none";

export const transmissionReport: Report<TransmissionResult, RunFlags> = {
  options: async (flags, _, onWarning) => {
    const { leads } = await readLeads(flags, onWarning);
    const laws = (flags["conservation-law"] as string[] | undefined)?.map(async (path) =>
      path === NO_LAW ? null : readMatrix(path, onWarning),
    );
    return { leads, ...(laws && { conservationLaws: await Promise.all(laws) }) };
  },

  outputs: {
    out: { write: saveTransmission },
    ldos: siteOutput("ldos"),
    injected: siteOutput("injected"),
    currents: {
      extensions: [".csv"],
      needs: "currents",
      write: (path, { currents }) => {
        if (currents?.length !== 1)
          throw new ComputationError("--currents takes a run of one energy");
        return saveColumns(path, currents[0][0]);
      },
    },
    plot: pictureOutput(async (result) =>
      (await import("../../../io/pictures/transmission.js")).plotTransmission(result),
    ),
  },

  tables: (result) => [
    transmissionTable(result),
    ...blockTable(result),
    ...circuitTable(result),
    [
      ["sites", result.sites],
      meshRow(result),
      ["kT", result.kT > 0 ? energyText(result.kT, result.unit) : null],
      ["conservation", digits(result.conservation, 2)],
      [
        "integration error",
        result.integrationError === null ? null : digits(result.integrationError, 2),
      ],
      ...runRows(result),
    ],
  ],
};

/** [a, b] for every way from a lead b to a lead a. */
function pairsOf({ modes }: TransmissionResult): number[][] {
  return modes[0].flatMap((_, b) => modes[0].map((_, a) => [a, b]));
}

function transmissionTable(result: TransmissionResult): Row[] {
  const { energies, modes, transmission, marked } = result;
  const pairs = pairsOf(result).filter(([a, b]) => a !== b || modes[0].length === 1);
  const reasons = new Map(marked.map(({ index, reason }) => [index, reason]));
  return [
    [energyHeading(result.unit), "modes", ...pairs.map(([a, b]) => `T ${b}→${a}`), ""],
    ...Array.from(energies, (energy, k): Row => [
      digits(energy),
      modes[k].map((count) => digits(count)).join(" "),
      ...pairs.map(([a, b]) => digits(transmission[k][a][b], 10)),
      reasons.get(k) ?? "",
    ]),
  ];
}

/** A row for each energy and each block that waves come from. "1.0" is block 0 of lead 1. */
function blockTable(result: TransmissionResult): Row[][] {
  const { energies, blocks, blockModes, blockTransmission } = result;
  if (!blocks || !blockModes || !blockTransmission) return [];
  const names = blocks.map(
    ({ lead }, p) => `${lead}.${p - blocks.findIndex((first) => first.lead === lead)}`,
  );
  const rows = [...energies].flatMap((energy, k) =>
    names.map((name, from): Row => [
      digits(energy),
      name,
      digits(blockModes[k][from]),
      ...blockTransmission[k].map((row) => digits(row[from], 10)),
    ]),
  );
  return [
    [
      [energyHeading(result.unit), "from block", "modes", ...names.map((name) => `T to ${name}`)],
      ...rows,
    ],
  ];
}

function circuitTable(result: TransmissionResult): Row[][] {
  const { energies, conductance, leadCurrents, resistances, kT, unit } = result;
  const pairs = kT > 0 || result.spin > 1 ? pairsOf(result).filter(([a, b]) => a !== b) : [];
  const headings = [
    ...pairs.map(([a, b]) => `G ${b}→${a} (e²/h)`),
    ...(leadCurrents?.[0] ?? []).map((_, lead) => `I ${lead} (${unitName(unit) || "energy"}/h)`),
    ...(resistances?.[0] ?? []).map((_, k) => `resistance ${k} (h/e²)`),
  ];
  const rows = Array.from(energies, (energy, k): Row => {
    const values = pairs.map(([a, b]) => 0 - conductance[k][a][b]);
    values.push(...(leadCurrents?.[k] ?? []), ...(resistances?.[k] ?? []));
    return [digits(energy), ...values.map((value) => digits(value, 8))];
  });
  return headings.length > 0 ? [[[energyHeading(result.unit), ...headings], ...rows]] : [];
}

async function saveTransmission(path: string, result: TransmissionResult): Promise<void> {
  const { energies, modes, transmission } = result;
  if (!isCsv(path)) {
    const shape = [energies.length, modes[0].length, modes[0].length];
    return saveArray(path, { re: Float64Array.from(transmission.flat(2)) }, shape);
  }
  const pairs = pairsOf(result);
  const headings = [
    ...modes[0].map((_, lead) => `modes_${lead}`),
    ...pairs.map(([a, b]) => `from_${b}_to_${a}`),
  ];
  await saveRows(path, ["energy", ...headings], energies.length, (k) => [
    energies[k],
    ...modes[k],
    ...pairs.map(([a, b]) => transmission[k][a][b]),
  ]);
}

/** [energies, sites] or [energies, leads, sites]; as CSV, a row for each but the last index. */
function siteOutput(name: "ldos" | "injected"): Output<TransmissionResult> {
  return {
    needs: name,
    sites: (result) => rowsAsColumns(name, result[name]?.data ?? new Float64Array(), result.sites),
    write: async (path, { [name]: field, energies, modes, sites }) => {
      if (!field) throw new ComputationError("the run gave no local density of states");
      const [isSplit, leads] = name === "injected" ? [true, modes[0].length] : [false, 1];
      if (!isCsv(path)) {
        return saveArray(path, { re: field.data }, [
          energies.length,
          ...(isSplit ? [leads] : []),
          sites,
        ]);
      }
      const perSite = Array.from({ length: sites }, (_, site) => `site_${site}`);
      const headings = ["energy", ...(isSplit ? ["lead"] : []), ...perSite];
      await saveRows(path, headings, energies.length * leads, (row) => [
        energies[Math.floor(row / leads)],
        ...(isSplit ? [row % leads] : []),
        ...field.data.subarray(row * sites, (row + 1) * sites),
      ]);
    },
  };
}
