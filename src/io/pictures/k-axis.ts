import type { KPath } from "../../electronic/bands/result.js";
import type { Axis } from "./frame.js";
import { rangeOf } from "./scale.js";

/** The horizontal axis of a picture along k-points. A path's corners are its ticks, G as Γ. */
export function kAxis({ distances, labels }: KPath, lengthUnit?: string): Axis {
  const range = rangeOf(distances);
  if (labels.length === 0) {
    return { range, label: `distance along the k-points${lengthUnit ? ` (1/${lengthUnit})` : ""}` };
  }
  // The two ends of a jump share a tick.
  const names = new Map<number, Set<string>>();
  for (const { label, index } of labels) {
    const here = names.get(distances[index]) ?? new Set();
    names.set(distances[index], here.add(label.replace(/^(G|\\?gamma)$/i, "Γ")));
  }
  return {
    range,
    label: "wave vector",
    marks: [...names].map(([at, here]) => [at, [...here].join("|")]),
  };
}
