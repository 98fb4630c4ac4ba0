import { cached } from "../../support/cached.js";
import { outline } from "./arrows.js";
import { fraction } from "./scale.js";
import type { Section } from "./section.js";
import { element, type Markup } from "./svg.js";
import { lengthOf, type View } from "./view.js";

/** Closer sites share an arrow, which is their mean. */
const LEAST_PIXELS = 14;

/** An arrow on each site of a map. One of the size `full` is nearly as long as sites are apart. */
export function siteArrows(
  [along, across]: readonly Section[],
  view: View,
  spacing: number,
  full: number,
): Markup[] {
  const apart = spacing * Math.min(view.width / lengthOf(view.x), view.height / lengthOf(view.y));
  const side = Math.max(apart, LEAST_PIXELS);
  const groups = new Map<string, number[]>();
  along.values.forEach((dx, k) => {
    const x = view.width * fraction(view.x, along.axes[0].at[k]);
    const y = view.height * (1 - fraction(view.y, along.axes[1].at[k]));
    const key = side > apart ? `${Math.floor(x / side)} ${Math.floor(y / side)}` : `${k}`;
    const sums = cached(groups, key, () => [0, 0, 0, 0, 0]);
    [1, x, y, dx, -across.values[k]].forEach((value, at) => (sums[at] += value));
  });
  return [...groups.values()].flatMap(([count, ...sums]) => {
    const [x, y, dx, dy] = sums.map((sum) => sum / count);
    if (!(Math.hypot(dx, dy) > 0.02 * full)) return [];
    const [tail, tip] = [-0.42, 0.42].map((t) => [
      x + (t * side * dx) / full,
      y + (t * side * dy) / full,
    ]);
    const look = { fill: "#14161d", stroke: "white", "stroke-width": 0.6 };
    return element("path", { d: outline(tail, tip, 1), ...look });
  });
}
