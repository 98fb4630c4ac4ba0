import ndarray, { type NdArray } from "ndarray";
import { fieldShape } from "../../electronic/system/field.js";
import { stateCaption } from "../../io/pictures/caption.js";
import type { ServedSystem } from "./system.node.js";

/** A calculation's result, with what its pictures need of the system. */
export function replyOf(result: object, system: ServedSystem): object {
  const { geometry, crystal, overlap, flat } = system;
  const isFilled = "mu" in result && typeof result.mu === "number" && "kT" in result;
  return {
    result: flat ? flattened(result, system) : result,
    geometry,
    vectors: crystal?.vectors,
    // A state's weight on a site is Mulliken's.
    overlap: "vectors" in result ? overlap : undefined,
    caption: isFilled ? stateCaption(result as Parameters<typeof stateCaption>[0]) : undefined,
  };
}

/** The result with one axis for the sites, where it had the lattice's. */
function flattened(result: object, system: ServedSystem): object {
  const axes = fieldShape(system);
  const fields = Object.entries(result).map(([name, value]) => {
    const { shape, data } = (value ?? {}) as Partial<NdArray<Float64Array>>;
    if (!shape || !data || `${shape.slice(-axes.length)}` !== `${axes}`) return [name, value];
    return [name, ndarray(data, [...shape.slice(0, -axes.length), system.matrix.size])];
  });
  return Object.fromEntries(fields);
}
