import { bondCurrents, refuseCurrentsOfMassForm } from "../../../electronic/currents.js";
import type { DensityResult } from "../../../electronic/density/result.js";
import { coordinatesOf } from "../../../electronic/models/positions.js";
import { atomsAsSites } from "../../../electronic/system/atoms.js";
import { saveArray, saveColumns } from "../../../io/output.node.js";
import { stateCaption } from "../../../io/pictures/caption.js";
import { counted, digits, energyText } from "../../../io/writers/energy-text.js";
import { InputError } from "../../../support/errors.js";
import type { RunFlags } from "../../definition.js";
import { leadRows, readLeads } from "../../leads.js";
import { siteAxes, pictureOutput } from "../../outputs.js";
import { pairsOfFlags } from "../../pair-flags.js";
import type { Report } from "../../report.js";
import { requireFilling } from "../../state.js";
import { meshRow, runRows, rangeText } from "../../table.js";
import { edgeRows } from "./edges.js";
import { densityMatrixOutput, requireForm } from "./matrices.js";
import { spinOutput } from "./spin.js";

export const densityReport: Report<DensityResult, RunFlags> = {
  factorEntryBytes: 16,
  options: async (flags, system, onWarning) => {
    const needsCurrents = flags.currents ?? flags.arrows;
    const isMeshed = flags["k-mesh"] !== undefined;
    for (const flag of ["density-matrix", "energy-density-matrix"])
      requireForm(flags[flag], isMeshed);
    if (needsCurrents && isMeshed)
      throw new InputError("bond currents take no k mesh: give a supercell in its place");
    if (needsCurrents) refuseCurrentsOfMassForm(system);
    if (flags.arrows) coordinatesOf(system);
    const needsW = needsCurrents && system.overlap;
    return {
      ...requireFilling(flags, system),
      ...(await readLeads(flags, onWarning)),
      ...(await pairsOfFlags(flags, system)),
      ...(needsW ? { energyDensityMatrix: true } : {}),
    };
  },

  outputs: {
    out: {
      sites: ({ density, byAtom }) => ({ density: (byAtom ?? density).data }),
      rowsOf: ({ byAtom }, system) => (byAtom ? atomsAsSites(system) : system),
      write: (path, { density, byAtom }, system) => {
        const { data, shape } = byAtom ?? density;
        const axes = byAtom ? ["atom"] : siteAxes(system);
        return saveArray(path, { re: data }, shape, { axes, name: "density" });
      },
    },
    "density-matrix": densityMatrixOutput("densityMatrix"),
    "energy-density-matrix": densityMatrixOutput("energyDensityMatrix"),
    "spin-density": spinOutput,
    currents: {
      extensions: [".csv"],
      needs: "densityMatrix",
      write: (path, result, system) => saveColumns(path, bondCurrents(system, result)),
    },
    arrows: pictureOutput(async (result, system, controls, { plot }: RunFlags) => {
      const { plotCurrents } = await import("../../../io/pictures/arrows.js");
      // Beside a map of the density, the range is the map's alone.
      const options = {
        subtitle: stateCaption(result),
        ...controls,
        range: plot ? undefined : controls.range,
      };
      return plotCurrents(system, bondCurrents(system, result), options);
    }, "densityMatrix"),
    plot: pictureOutput(async (result, system, controls) => {
      const { plotDensity } = await import("../../../io/pictures/site-map.js");
      return plotDensity(system, result.density, { subtitle: stateCaption(result), ...controls });
    }),
  },

  tables: (result) => {
    const { unit, method, poles, errorBound, entropy } = result;
    return [
      [
        ["sites", result.sites],
        meshRow(result),
        ["electrons", `${digits(result.electrons)} (spin degeneracy ${result.spin})`],
        ["density", rangeText(result.density.data)],
        ["by atom", result.byAtom ? rangeText(result.byAtom.data) : null],
        [
          "total ⟨σ⟩",
          result.totalSpin ? [...result.totalSpin].map((part) => digits(part, 8)).join(", ") : null,
        ],
        ["forces", result.forces ? `${rangeText(result.forces.data)}, per Å` : null],
        ...leadRows(result),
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
