import type { NdArray } from "ndarray";
import type { ScfResult, ScfStep } from "../../../electronic/scf/result.js";
import type { Hamiltonian } from "../../../electronic/system/hamiltonian.js";
import { within } from "../../../io/formats/report.js";
import { saveArray } from "../../../io/output.node.js";
import { stateCaption } from "../../../io/pictures/caption.js";
import type { DensityPlotOptions } from "../../../io/pictures/site-map.js";
import type { PotentialFileOptions } from "../../../io/potential/file.js";
import { counted, digits, energyText } from "../../../io/writers/energy-text.js";
import { joined } from "../../../linalg/complex.js";
import type { RunFlags } from "../../definition.js";
import { leadRows, readLeads } from "../../leads.js";
import { siteAxes, isCsv, pictureOutput, type Output } from "../../outputs.js";
import type { Report } from "../../report.js";
import { requireFilling } from "../../state.js";
import { meshRow, runRows, rangeText, type Row } from "../../table.js";
import { real } from "../../values.js";

type FieldName = {
  [Name in keyof ScfResult]-?: ScfResult[Name] extends NdArray<Float64Array> ? Name : never;
}[keyof ScfResult];

export const scfReport: Report<ScfResult, RunFlags> = {
  factorEntryBytes: 16,

  options: async (flags, system, onWarning) => {
    const read = (flag: string, quantity?: PotentialFileOptions["quantity"]): Promise<unknown> =>
      valuesBySite(flags[flag], system, { onWarning, quantity }).catch((error: unknown) => {
        throw within(`--${flag}`, error);
      });
    const { moments } = flags;
    return {
      ...requireFilling(flags, system),
      ...(await readLeads(flags, onWarning)),
      hubbard: flags.hubbard ?? (await read("hubbard-by-site")),
      moments:
        moments === "staggered" || moments === "random" ? moments : await read("moments", "moment"),
      seed: moments === "random" ? flags.seed : undefined,
      neutral: await read("neutral", "filling"),
      onStep: process.stderr.isTTY && !flags.quiet ? showStep : undefined,
    };
  },

  outputs: {
    out: arrayOutput("density", "up", "down"),
    "out-potential": arrayOutput("potential", "potentialUp", "potentialDown"),
    plot: mapOutput("density", { title: "Electron density" }),
    "plot-moments": mapOutput("moments", {
      title: "Magnetic moments",
      label: "up − down",
      colourMap: "diverging",
    }),
  },

  tables: (result) => {
    const { unit, converged, steps, history, spinResolved, muBySpin } = result;
    const change = digits(history[steps - 1].change, 2);
    const mus = [...new Set(muBySpin)].map((mu) => energyText(mu, unit));
    return [
      [
        ["converged", `${converged ? "yes, in" : "NO, after"} ${counted(steps, "step")}`],
        ["last change", `${change} on a site`],
        ["sites", result.sites],
        meshRow(result),
        ["electrons", result.electrons],
        ["density", rangeText(result.density)],
        ["moments", spinResolved ? rangeText(result.moments) : null],
        ["magnetization", spinResolved ? Number(result.magnetization.toFixed(6)) : null],
        ...leadRows(result),
        ["kT", energyText(result.kT, unit)],
        ["mu", mus.length > 1 ? `${mus[0]} up, ${mus[1]} down` : mus[0]],
        ["energy", energyText(result.energy, unit)],
        ...Object.entries(result.energies).map(([name, part]): Row => [
          `  ${name}`,
          energyText(part, unit),
        ]),
        ["free energy", result.leadCurrents ? null : energyText(result.freeEnergy, unit)],
        ["entropy", result.leadCurrents ? null : `${digits(result.entropy, 8)} k_B`],
        ...runRows(result),
      ],
    ];
  },

  failure: ({ converged, steps }) =>
    converged ? undefined : `the density did not converge in ${counted(steps, "step")}`,
};

/** One number, numbers by orbital, or else a file or an expression as for a potential. */
async function valuesBySite(
  given: unknown,
  system: Hamiltonian,
  options: PotentialFileOptions,
): Promise<unknown> {
  if (typeof given !== "string") return undefined;
  const numbers = given.split(",").map(real.read);
  if (!numbers.includes(undefined)) return numbers.length > 1 ? numbers : numbers[0];
  const { loadPotential } = await import("../../../io/potential/load.node.js");
  return loadPotential(given, system, options);
}

function showStep({ step, change, freeEnergy, mu }: ScfStep): void {
  // The line takes the place of the progress bar, which is drawn again below it.
  const clear = process.env.TERM === "dumb" ? "" : "\r\x1b[K";
  process.stderr.write(
    `${clear}step ${String(step).padStart(3)}  change ${change.toExponential(1).padEnd(7)}  ` +
      `free energy ${freeEnergy.toPrecision(12)}  mu ${mu.toPrecision(8)}\n`,
  );
}

/** A .npy file is [2, sites] or [sites]. A table has a column for each axis of the lattice. */
function arrayOutput(name: FieldName, up: FieldName, down: FieldName): Output<ScfResult> {
  return {
    extensions: [".npy", ".csv"],
    sites: (result) => {
      const fields: FieldName[] = !result.spinResolved
        ? [name]
        : name === "density"
          ? [name, up, down, "moments"]
          : [up, down];
      return Object.fromEntries(fields.map((field) => [field, result[field].data]));
    },
    write: (path, result, system) => {
      const { data, shape } = result[name];
      const isTable = isCsv(path);
      const [sites, axes] = [isTable ? shape : [data.length], siteAxes(system)];
      if (!result.spinResolved) return saveArray(path, { re: data }, sites, { axes, name });
      const re = joined([result[up].data, result[down].data]);
      return saveArray(path, { re }, [2, ...sites], { axes: ["spin", ...axes], name });
    },
  };
}

function mapOutput(name: FieldName, look: DensityPlotOptions): Output<ScfResult> {
  return pictureOutput(async (result, system, controls) => {
    const { plotDensity } = await import("../../../io/pictures/site-map.js");
    const title = result.converged ? look.title : `${look.title} (not converged)`;
    const options = { ...look, title, subtitle: stateCaption(result), ...controls };
    return plotDensity(system, result[name].data, options);
  });
}
