// Maps of what orders in a mean field: moments, and the gap.
import { onlySites } from "../../electronic/system/atoms.js";
import { toHamiltonian } from "../../electronic/system/forms.js";
import type { Hamiltonian, System } from "../../electronic/system/hamiltonian.js";
import type { ScfResult } from "../../electronic/scf/result.js";
import { InputError } from "../../support/errors.js";
import { definedOf } from "../../support/tables.js";
import { flatten } from "../field.js";
import { plotDensity, type DensityPlotOptions } from "./site-map.js";

/** The system with one row for each orbital of a result. */
function orbitalsOf(given: System, { upRows }: Pick<ScfResult, "upRows">): System {
  if (!upRows) return given;
  const isSized = Number.isInteger((given as Partial<Hamiltonian>).matrix?.size);
  const { matrix, geometry, crystal, unit } = isSized
    ? (given as Hamiltonian)
    : toHamiltonian(given);
  return { ...onlySites({ matrix, geometry }, [...upRows]), crystal, unit };
}

/** Draws the moments of a non-collinear result as SVG: x and y as arrows, and z as the colour. */
export function plotMoments(
  system: System,
  result: Pick<ScfResult, "moments" | "totalMoment" | "upRows">,
  options: DensityPlotOptions = {},
): string {
  if (!result.totalMoment)
    throw new InputError("arrows need moments that are vectors (nonCollinear)");
  const { re } = flatten(result.moments);
  const [x, y, z] = [0, 1, 2].map((axis) => re.filter((_, k) => k % 3 === axis));
  const full = z.reduce((most, value, i) => Math.max(most, Math.hypot(x[i], y[i], value)), 1e-6);
  return plotDensity(orbitalsOf(system, result), z, {
    title: "Magnetic moments",
    label: "z part; arrows are x and y",
    colourMap: "diverging",
    range: options.log ? undefined : [-full, full],
    ...definedOf(options),
    arrows: { x, y, full },
  });
}

/**
 * Draws the gap as SVG: its size as the colour, and its phase as arrows. With pairing on bonds
 * alone, a site shows the root mean square of its bonds', which has no phase.
 */
export function plotGap(
  system: System,
  result: Pick<ScfResult, "gap" | "bondGap" | "bonds" | "upRows" | "sites" | "unit">,
  options: DensityPlotOptions = {},
): string {
  const { gap, bondGap, bonds, upRows, sites, unit } = result;
  const given = gap ?? bondGap;
  if (!given) throw new InputError("a map of the gap needs a result with pairing");
  const { re, im = re.map(() => 0) } = flatten(given);
  const sizes = re.map((x, k) => Math.hypot(x, im[k]));
  const words = {
    title: "Superconducting gap",
    label: `|Δ|${unit ? ` (${unit === "ev" ? "eV" : unit})` : ""}`,
  };
  if (gap) {
    const [x, y] = [re, im].map((part) => part.map((value, k) => value / (sizes[k] || 1)));
    const arrows =
      im.some(Boolean) || re.some((value) => value < 0) ? { x, y, full: 1 } : undefined;
    const label = arrows ? `${words.label}; arrows are its phase` : words.label;
    return plotDensity(orbitalsOf(system, result), sizes, {
      ...words,
      label,
      ...definedOf(options),
      arrows,
    });
  }
  const [sums, counts] = [0, 1].map(() => new Float64Array(upRows?.length ?? sites));
  sizes.forEach((size, bond) => {
    for (const site of [0, 1].map((end) => bonds?.get(bond, end) ?? 0)) {
      sums[site] += size ** 2;
      counts[site]++;
    }
  });
  const means = sums.map((sum, site) => Math.sqrt(sum / (counts[site] || 1)));
  return plotDensity(orbitalsOf(system, result), means, { ...words, ...definedOf(options) });
}
