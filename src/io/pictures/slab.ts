import { InputError } from "../../support/errors.js";
import type { Slice } from "./controls.js";

/** The sites that a picture shows, of some at any places. */
export interface Slab {
  /** The one or two Cartesian axes that it shows, with every site's place along each. */
  readonly axes: { readonly label: string; readonly at: Float64Array }[];
  holds(site: number): boolean;
  readonly remarks: string[];
}

/** The sites near a plane if one is given. Else all, along their thinnest direction; of a solid, the middle. */
export function slabOf(positions: Float64Array, plane?: Slice): Slab {
  const sites = positions.length / 3;
  const spans = [0, 1, 2].map((axis) => {
    const at = new Float64Array(sites).map((_, site) => positions[3 * site + axis]);
    const [low, high] = [Math.min, Math.max].map((pick) => at.reduce((a, b) => pick(a, b)));
    return { label: "xyz"[axis], at, middle: (low + high) / 2, length: high - low };
  });
  const depth = plane
    ? spans[plane.axis]
    : spans.reduce((thinnest, span) => (span.length <= thinnest.length ? span : thinnest));
  const spacing = Math.cbrt(spans.reduce((volume, span) => volume * span.length, 1) / sites);
  const { at: wanted = depth.middle } = plane ?? {};
  if (Math.abs(wanted - depth.middle) > 0.51 * depth.length + spacing) {
    const [low, high] = [-1, 1].map((side) => rounded(depth.middle + (side * depth.length) / 2));
    throw new InputError(
      `the slice misses the sites, whose ${depth.label} runs from ${low} to ${high}`,
    );
  }
  const isCut = plane !== undefined || depth.length > 3 * spacing;
  const level = depth.at.reduce((best, at) =>
    Math.abs(at - wanted) < Math.abs(best - wanted) ? at : best,
  );
  const reach = spacing / 2 + 1e-9 * depth.length;
  return {
    axes: spans.filter((span) => span !== depth && span.length > 0),
    holds: (site) => !isCut || Math.abs(depth.at[site] - level) <= reach,
    remarks: isCut ? [`slab at ${depth.label} = ${rounded(level)}`] : [],
  };
}

function rounded(length: number): number {
  return Number(length.toPrecision(4));
}
