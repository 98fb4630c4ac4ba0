import type { SurfaceResult } from "../../../electronic/transport/surface/result.js";
import { digits, energyText } from "../../../io/writers/energy-text.js";
import type { RunFlags } from "../../definition.js";
import { kpointsOfFlags } from "../../kpoint-flags.js";
import { pictureOutput } from "../../outputs.js";
import type { Report } from "../../report.js";
import { spectraOutput } from "../../spectra.js";
import { runRows, type Row } from "../../table.js";
import { cellText } from "../bands/cell-text.js";

const PLACES = ["along_plus", "along_minus", "bulk"];

export const surfaceReport: Report<SurfaceResult, RunFlags> = {
  options: kpointsOfFlags,

  outputs: {
    out: spectraOutput(PLACES),
    plot: pictureOutput(async (result, _, controls) =>
      (await import("../../../io/pictures/surface.js")).plotSurface(result, controls),
    ),
  },

  tables: (result) => [
    [
      ["place", "highest peak", "at k", "at the energy"],
      ...PLACES.map((_, place) => peakRow(result, place)),
    ],
    [
      ["cell", cellText(result.cell)],
      ["explicit layers", result.layers.some(Boolean) ? result.layers.join(" and ") : null],
      ["orbitals", result.sites],
      ["points", `${result.kpoints.length} × ${result.energies.length} (--out gives every value)`],
      ["broadening", energyText(result.broadening, result.unit)],
      ...runRows(result),
    ],
  ],
};

function peakRow({ spectrum, kpoints, energies, axis, unit }: SurfaceResult, place: number): Row {
  const count = kpoints.length * energies.length;
  const values = spectrum.data.subarray(place * count, (place + 1) * count);
  const at = values.reduce((best, value, k) => (value > values[best] ? k : best), 0);
  return [
    [`face, crystal along +a${axis}`, `face, crystal along −a${axis}`, "bulk"][place],
    digits(values[at], 6),
    kpoints[Math.floor(at / energies.length)].map((x) => digits(x, 4)).join(","),
    energyText(energies[at % energies.length], unit, 6),
  ];
}
