import { bondCurrents, refuseCurrentsOfMassForm } from "../../../electronic/currents.js";
import type { DensityResult } from "../../../electronic/density/result.js";
import { saveArray, saveColumns, savePicture } from "../../../io/output.node.js";
import { stateCaption } from "../../../io/pictures/caption.js";
import type { RunFlags } from "../../definition.js";
import { matrixOutput, siteAxes } from "../../outputs.js";
import { controlsOfFlags } from "../../plot-flags.js";
import type { Report } from "../../report.js";
import { requireFilling } from "../../state.js";
import { counted, digits, energyText, runRows } from "../../table.js";
import { edgeRows } from "./edges.js";

export const densityReport: Report<DensityResult, RunFlags> = {
  factorEntryBytes: 16,
  options: async (flags, system) => {
    const needsCurrents = flags.currents ?? flags.arrows;
    if (needsCurrents) refuseCurrentsOfMassForm(system);
    if (flags.arrows) (await import("../../../io/pictures/arrows.js")).placesOf(system);
    const needsW = needsCurrents && system.overlap;
    return { ...requireFilling(flags, system), ...(needsW ? { energyDensityMatrix: true } : {}) };
  },

  outputs: {
    out: {
      extensions: [".npy", ".csv"],
      sites: ({ density }) => ({ density: density.data }),
      write: (path, { density: { data, shape } }, system) =>
        saveArray(path, { re: data }, shape, { axes: siteAxes(system), name: "density" }),
    },
    "density-matrix": matrixOutput(
      "the density matrix",
      (result) => result.densityMatrix,
      "densityMatrix",
    ),
    "energy-density-matrix": matrixOutput(
      "the energy-density matrix",
      (result) => result.energyDensityMatrix,
      "energyDensityMatrix",
    ),
    currents: {
      extensions: [".csv"],
      needs: "densityMatrix",
      write: (path, result, system) => saveColumns(path, bondCurrents(system, result)),
    },
    arrows: {
      extensions: [".png", ".svg"],
      needs: "densityMatrix",
      write: async (path, result, system, flags: { readonly plot?: string }) => {
        const { plotCurrents } = await import("../../../io/pictures/arrows.js");
        // Beside a map of the density, the range is the map's alone.
        const controls = { ...controlsOfFlags(flags), ...(flags.plot && { range: undefined }) };
        const options = { subtitle: stateCaption(result), ...controls };
        await savePicture(path, plotCurrents(system, bondCurrents(system, result), options));
      },
    },
    plot: {
      extensions: [".png", ".svg"],
      write: async (path, result, system, flags) => {
        const { plotDensity } = await import("../../../io/pictures/site-map.js");
        const options = { subtitle: stateCaption(result), ...controlsOfFlags(flags) };
        await savePicture(path, plotDensity(system, result.density.data, options));
      },
    },
  },

  tables: (result) => {
    const { unit, method, poles, errorBound, entropy } = result;
    const { data } = result.density;
    const range = [Math.min, Math.max].map((pick) => data.reduce((a, b) => pick(a, b)));
    return [
      [
        ["sites", result.sites],
        ["electrons", `${digits(result.electrons)} (spin degeneracy ${result.spin})`],
        ["density", range.map((value) => digits(value, 6)).join(" to ")],
        ["kT", energyText(result.kT, unit)],
        ["mu", energyText(result.mu, unit)],
        ...edgeRows(result),
        ["energy", energyText(result.energy, unit)],
        ["free energy", energyText(result.freeEnergy, unit)],
        ["entropy", entropy === null ? null : `${digits(entropy, 8)} k_B`],
        ["method", poles ? `${method}, ${counted(poles, "selected inversion")}` : method],
        ["error bound", errorBound === null ? null : `${digits(errorBound, 2)} on each site`],
        ...runRows(result),
      ],
    ];
  },
};
