import type { SampleCell } from "../../../electronic/bands/result.js";

/** A result's cell in words. One that was stored without it has none. */
export function cellText(cell: SampleCell | undefined): string | null {
  if (!cell) return null;
  const { size, periodic } = cell;
  const open = periodic.flatMap((repeats, axis) => (repeats ? [] : `a${axis + 1}`));
  const span = size.every((cells) => cells === 1)
    ? "the crystal's"
    : `${size.join(" × ")} of the crystal's`;
  return open.length > 0 ? `${span}, open along ${open.join(" and ")}` : span;
}
