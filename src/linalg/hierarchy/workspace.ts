import { cached } from "../../support/cached.js";
import { ComputationError } from "../../support/errors.js";
import type { Values } from "../complex.js";
import { layOut, paddedRows, type Core, type View } from "../kernels/core.js";
import { OVERSHOOT, PACKING_SPACE } from "../kernels/kernels.js";

/** The most columns that are eliminated in one step. */
export const PANEL_WIDTH = 192;

/** Where the kernels leave their pivots. */
export const PIVOTS = PACKING_SPACE;
/** Room for the pivot rows of half a panel. */
export const PIVOT_ROWS = PIVOTS + 2 * PANEL_WIDTH;
/** Where a child's places in its parent's front go, as int32. */
export const INDEX_MAP = PIVOT_ROWS + 2 * PANEL_WIDTH ** 2;

/** Doubles that a padded matrix takes. */
export function doublesOf(rows: number, columns: number, complex: boolean): number {
  return paddedRows(rows) * columns * (complex ? 2 : 1);
}

/** Doubles that a workspace takes besides its stacks. */
export function fixedDoubles(sites: number): number {
  return INDEX_MAP + paddedRows(Math.ceil(sites / 2)) + 2 * OVERSHOOT;
}

/** A task has outgrown the memory that was planned for it. */
export class Outgrown extends ComputationError {
  /** `gaveUpTiles`: it was the dense engine that had no room. */
  constructor(readonly gaveUpTiles = false) {
    super(
      "a task needs more memory than was planned, since its pivots move or its tiles compress " +
        "poorly: allow more with --memory, or give --scratch",
    );
  }
}

/**
 * The heap of one thread, reused from shift to shift. Fronts and Schur complements are stacked up
 * from the bottom, and the factor down from the end. The fronts of the downward pass so take over
 * the room that the factor gives up.
 */
export class Workspace {
  complex = false;
  /** The first free double above the fronts. Lower it to pop them. */
  top = 0;
  /** Doubles in the factor. Lower it to pop panels. */
  factorDepth = 0;

  /** The most doubles that may be in use. */
  limit = Infinity;
  /** The heap has its size from a plan, so no dry run need find it. */
  isPlanned = false;

  private readonly arrays = new Map<string, Float64Array>();

  constructor(readonly core: Core) {}

  /** Arrays beside the heap, made on first use and then reused as they were left. */
  kept(name: string, length: number, complex: boolean): Values {
    const part = (key: string): Float64Array =>
      cached(this.arrays, key, () => new Float64Array(length));
    return complex ? { re: part(name), im: part(`${name}.im`) } : { re: part(name) };
  }

  /** Empties the stacks, and makes room for `stacks` doubles in them. */
  reset(sites: number, complex: boolean, stacks: number): void {
    this.complex = complex;
    this.top = fixedDoubles(sites) - 2 * OVERSHOOT;
    this.factorDepth = 0;
    const doubles = fixedDoubles(sites) + stacks;
    if (doubles > this.limit) throw new Outgrown();
    if (doubles > this.core.heap.length) this.core.discard();
    this.core.reserve(doubles);
  }

  push(rows: number, columns: number): View {
    const view = layOut(this.top, rows, this.complex);
    this.makeRoom(view.stride * columns);
    this.top += view.stride * columns;
    return view;
  }

  /** Adds a panel to the factor and returns its depth, which stays valid when the heap grows. */
  pushPanel(rows: number, columns: number): number {
    const doubles = doublesOf(rows, columns, this.complex);
    this.makeRoom(doubles);
    return (this.factorDepth += doubles);
  }

  /** Valid until the next push of either kind. */
  panelAt(depth: number, rows: number): View {
    return layOut(this.addressAt(depth), rows, this.complex);
  }

  addressAt(depth: number): number {
    return this.end - depth;
  }

  /** The whole factor. Valid as a panel is. */
  get factorData(): Float64Array {
    return this.core.heap.subarray(this.end - this.factorDepth, this.end);
  }

  /** Makes it the factor of an empty workspace. */
  set factorData(data: Float64Array) {
    this.makeRoom(data.length);
    this.factorDepth = data.length;
    this.factorData.set(data);
  }

  private get end(): number {
    return this.core.heap.length - OVERSHOOT;
  }

  // Only pivots that were passed up outgrow the room made by `reset`.
  private makeRoom(doubles: number): void {
    const { end, factorDepth } = this;
    const needed = this.top + doubles + factorDepth;
    if (needed > this.limit) throw new Outgrown();
    if (needed <= end) return;
    // While it is copied, the old heap counts too.
    const larger = Math.min(1.25 * (end + doubles), this.limit - end);
    if (larger < needed) throw new Outgrown();
    this.core.reserve(8 * Math.ceil(larger / 8) + OVERSHOOT);
    this.core.heap.copyWithin(this.end - factorDepth, end - factorDepth, end);
  }
}
