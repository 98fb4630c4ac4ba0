import type { DensityResult } from "../../../electronic/density/result.js";
import { digits, unitName } from "../../../io/writers/energy-text.js";
import type { Interval } from "../../../linalg/rational/partial-fractions.js";
import type { Row } from "../../table.js";

/** The levels on either side of μ, and the gap, where they are known. */
export function edgeRows({ highestOccupied, lowestEmpty, gap, unit }: DensityResult): Row[] {
  const text = (bracket: Interval | null): string | null =>
    bracket ? `${bracketText(bracket)} ${unitName(unit)}`.trim() : null;
  return [
    ["highest occupied", text(highestOccupied)],
    ["lowest empty", text(lowestEmpty)],
    ["gap", text(gap)],
  ];
}

/** Rounded outwards, so that it still holds its value, at two or three digits of its width. */
function bracketText({ lower, upper }: Interval): string {
  if (lower === upper) return digits(lower);
  const step = 10 ** Math.floor(Math.log10(upper - lower) - 1);
  const ends = [Math.floor(lower / step), Math.ceil(upper / step)];
  return ends.map((steps) => digits(steps * step, 15)).join(" to ");
}
