import { type NdArray } from "ndarray";
import type { ScfResult, ScfStep } from "../../../electronic/scf/result.js";
import { lengthsOf } from "../../../electronic/system/frame.js";
import type { Hamiltonian } from "../../../electronic/system/hamiltonian.js";
import { saveArray } from "../../../io/output.node.js";
import { stateCaption } from "../../../io/pictures/caption.js";
import type { DensityPlotOptions } from "../../../io/pictures/site-map.js";
import type { PotentialFileOptions } from "../../../io/potential/file.js";
import { counted, digits, energyText } from "../../../io/writers/energy-text.js";
import { joined, type Values } from "../../../linalg/complex.js";
import { InputError, within } from "../../../support/errors.js";
import type { RunFlags } from "../../definition.js";
import { leadRows, readLeads } from "../../leads.js";
import { siteAxes, isCsv, pictureOutput, type Output } from "../../outputs.js";
import type { Report } from "../../report.js";
import { requireFilling } from "../../state.js";
import { meshRow, runRows, rangeText, type Row } from "../../table.js";
import { real } from "../../values.js";
import { requireForm } from "../density/matrices.js";
import { orderOutputs, orderPicture, readGap, readVectors } from "./order.js";

type FieldName = {
  [Name in keyof ScfResult]-?: ScfResult[Name] extends NdArray<Float64Array> ? Name : never;
}[keyof ScfResult];

/** The flags of terms whose start is drawn from the seed. */
const SEEDED = ["non-collinear", "pairing", "pairing-by-site", "bond-pairing", "bond-repulsion"];

const collinearMap = mapOutput("moments", {
  title: "Magnetic moments",
  label: "up − down",
  colourMap: "diverging",
});

const sizesOf = ({ re, im }: Values): Float64Array => re.map((x, k) => Math.hypot(x, im?.[k] ?? 0));

export const scfReport: Report<ScfResult, RunFlags> = {
  factorEntryBytes: 16,

  checkOutputs(flags, { overlap }) {
    if (flags["out-overlap"] && !overlap) {
      throw new InputError("--out-overlap needs a system with an overlap");
    }
    if (flags["out-hamiltonian"] && overlap && !flags["out-overlap"]) {
      throw new InputError(
        "the matrix of --out-hamiltonian needs its overlap: give --out-overlap too",
      );
    }
  },

  options: async (flags, system, onWarning) => {
    const read = (flag: string, quantity?: PotentialFileOptions["quantity"]): Promise<unknown> =>
      within(`--${flag}`, () => valuesBySite(flags[flag], system, { onWarning, quantity }));
    const { moments, gap } = flags;
    for (const flag of ["density-matrix", "energy-density-matrix"]) {
      requireForm(flags[flag], Boolean(flags["k-mesh"]));
    }
    const areVectors = flags["non-collinear"] && typeof moments === "string";
    return {
      ...requireFilling(flags, system),
      ...(await readLeads(flags, onWarning)),
      hubbard: flags.hubbard ?? (await read("hubbard-by-site")),
      pairing: flags.pairing ?? (await read("pairing-by-site")),
      gap: typeof gap === "string" ? await readGap(gap) : undefined,
      moments:
        moments === "staggered" || moments === "random"
          ? moments
          : await (areVectors ? readVectors(moments) : read("moments", "moment")),
      seed: moments === "random" || SEEDED.some((flag) => flags[flag]) ? flags.seed : undefined,
      neutral: await read("neutral", "filling"),
      onStep: process.stderr.isTTY && !flags.quiet ? showStep : undefined,
    };
  },

  outputs: {
    out: arrayOutput("density", "up", "down"),
    "out-potential": arrayOutput("potential", "potentialUp", "potentialDown"),
    plot: mapOutput("density", { title: "Electron density" }),
    "plot-moments": {
      ...collinearMap,
      write: (path, result, ...rest) =>
        (result.totalMoment ? orderPicture("plotMoments") : collinearMap).write(
          path,
          result,
          ...rest,
        ),
    },
    ...orderOutputs,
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
        ["density", rangeText(result.density.data)],
        ["moments", spinResolved ? rangeText(result.moments.data) : null],
        ["magnetization", spinResolved ? Number(result.magnetization.toFixed(6)) : null],
        ...leadRows(result),
        ["moments' sizes", result.totalMoment ? rangeText(lengthsOf(result.moments.data)) : null],
        [
          "total moment",
          result.totalMoment
            ? Array.from(result.totalMoment, (m) => Number(m.toFixed(6))).join(", ")
            : null,
        ],
        ["|gap|", result.gap ? rangeText(sizesOf(result.gap)) : null],
        ["|gap| on bonds", result.bondGap ? rangeText(sizesOf(result.bondGap)) : null],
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
