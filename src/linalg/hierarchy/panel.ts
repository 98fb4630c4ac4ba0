/**
 * One step of Algorithm 1 on a dense front. With I the panel's columns, J the rest of the front
 * and A = M(I,I), a swept panel holds [−A⁻¹; K] with K = −M(J,I)A⁻¹. An unsymmetric front has a
 * second one, swept from its transpose: [−A⁻ᵀ; U] with Uᵀ = −A⁻¹M(I,J). Otherwise U = K.
 */
import { corner, layOut, type Core, type View } from "../kernels/core.js";
import {
  LOWER,
  NEGATE,
  OVERWRITE,
  TRANSPOSE_A,
  TRANSPOSE_B,
  WIDE_PRODUCT,
} from "../kernels/kernels.js";
import { PANEL_WIDTH, PIVOT_ROWS, PIVOTS } from "./workspace.js";

/** Panels up to this wide are swept by the kernel alone. */
export const NARROW = 24;

/** A front from some pivot on, and how many of its columns make the panel. */
export interface Step {
  readonly front: View;
  readonly rows: number;
  readonly width: number;
  /** The front is symmetric, and on the way up only its lower triangle is kept. */
  readonly symmetric: boolean;
}

/** The next panel's width: as few panels as possible, all alike, in whole cache lines. */
export function nextWidth(remaining: number): number {
  const panels = Math.ceil(remaining / PANEL_WIDTH);
  return panels === 1 ? remaining : 8 * Math.ceil(remaining / panels / 8);
}

/** panel = [A; M(J,I)]. */
export function loadPanel(core: Core, { front, rows, width, symmetric }: Step, panel: View): void {
  core.copy(rows, width, 0, front, panel);
  if (symmetric) core.mirror(width, width, panel);
}

/**
 * Sweeps a panel by halves, so that products do most of the work. Returns false, and leaves the
 * panel spoilt, as soon as a multiplier exceeds `limit`.
 *
 * A symmetric panel is read from its lower triangle alone. Two triangles would round apart, and
 * near a degenerate level G magnifies their difference by its norm squared.
 */
export function sweepPanel(
  core: Core,
  { rows, width, symmetric }: Omit<Step, "front">,
  panel: View,
  limit = Infinity,
): boolean {
  const flags = symmetric ? LOWER : 0;
  const apply = (swept: number, count: number, other: number, columns: number): void => {
    const pivotRows = layOut(PIVOT_ROWS, count, panel.imag > 0);
    core.copy(count, columns, 0, corner(panel, swept, other), pivotRows);
    core.clear(count, columns, 0, corner(panel, swept, other));
    core.multiply(
      rows,
      columns,
      count,
      0,
      corner(panel, 0, swept),
      pivotRows,
      corner(panel, 0, other),
    );
  };
  const sweep = (from: number, to: number): boolean => {
    const count = to - from;
    if (count <= NARROW) {
      const narrow = corner(panel, 0, from);
      return core.sweep(rows, count, flags, from, 0, count, PIVOTS + 2 * from, narrow) <= limit;
    }
    const middle = from + 8 * Math.round(count / 16);
    if (!sweep(from, middle)) return false;
    apply(from, middle - from, middle, to - middle);
    if (symmetric) core.mirror(to - middle, to - middle, corner(panel, middle, middle));
    if (!sweep(middle, to)) return false;
    apply(middle, to - middle, from, middle - from);
    return true;
  };
  return sweep(0, width);
}

/** Upwards: M(J,J) += K·M(I,J). Nothing will read its last `idle` × `idle` entries. */
export function updateFront(core: Core, step: Step, k: View, idle: number): void {
  const { front, rows, width, symmetric } = step;
  const rest = rows - width;
  if (rest === idle) return;
  const columns = symmetric ? Math.min(rest, Math.max(rest - idle, WIDE_PRODUCT)) : rest;
  const coupling = symmetric ? corner(front, width, 0) : corner(front, 0, width);
  const flags = symmetric ? TRANSPOSE_B | LOWER : 0;
  core.multiply(
    rest,
    columns,
    width,
    flags,
    corner(k, width, 0),
    coupling,
    corner(front, width, width),
  );
}

/** Downwards: G(J,I) = G(J,J)·K, G(I,J) = Uᵀ·G(J,J) and G(I,I) = A⁻¹ + Uᵀ·G(J,I). */
export function extendInverse(core: Core, step: Step, k: View, u: View): void {
  const { front, rows, width, symmetric } = step;
  const rest = rows - width;
  core.copy(width, width, NEGATE, k, front);
  if (rest > 0) {
    const gJJ = corner(front, width, width);
    const gJI = corner(front, width, 0);
    const uJ = corner(u, width, 0);
    core.multiply(rest, width, rest, OVERWRITE, gJJ, corner(k, width, 0), gJI);
    core.multiply(width, width, rest, TRANSPOSE_A | (symmetric ? LOWER : 0), uJ, gJI, front);
    if (!symmetric) {
      core.multiply(width, rest, rest, TRANSPOSE_A | OVERWRITE, uJ, gJJ, corner(front, 0, width));
    }
  }
  if (symmetric) core.mirror(rows, width, front);
}
