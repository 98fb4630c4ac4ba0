import { sitePositions } from "../../electronic/models/positions.js";
import type { Crystal } from "../../electronic/system/crystal.js";
import type { Hamiltonian, System } from "../../electronic/system/hamiltonian.js";
import { definedOf } from "../../support/tables.js";
import { flatten, type Field } from "../field.js";
import { plotDensity, type DensityPlotOptions } from "./site-map.js";

/**
 * Draws a Chern marker as SVG: its sum over each cell, which in the bulk is the Chern number. A
 * sample of one cell shows each site's own.
 */
export function plotMarker(
  system: System,
  marker: Field,
  options: DensityPlotOptions = {},
): string {
  const look = { title: "Chern marker", label: "marker", ...definedOf(options) };
  const { matrix, geometry, crystal } = system as Partial<Hamiltonian>;
  const { re: values } = flatten(marker);
  const fine = geometry?.lattice;
  if (!fine?.size.some((cells) => cells > 1) || values.length !== matrix?.size) {
    return plotDensity(system, marker, look);
  }
  const [cells, sums]: number[][] = [[], []];
  values.forEach((value, site) => {
    const cell = Math.floor((fine.slots?.[site] ?? site) / fine.orbitals);
    if (cell === cells.at(-1)) sums[sums.length - 1] += value;
    else sums[cells.push(cell) - 1] = value;
  });
  const lattice = { ...fine, orbitals: 1, slots: fine.slots && Int32Array.from(cells) };
  const corners = { ...crystal, orbitals: [{ position: [0, 0, 0] }] } as Crystal;
  const positions = crystal?.vectors && sitePositions(corners, lattice);
  const coarse = {
    matrix: { size: cells.length },
    crystal,
    geometry: { ...geometry, lattice, positions },
  };
  return plotDensity(coarse as Hamiltonian, Float64Array.from(sums), {
    ...look,
    label: options.label ?? "sum over each cell",
  });
}
