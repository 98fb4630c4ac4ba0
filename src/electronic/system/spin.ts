/**
 * Rows that hold one electron each: those of one spin channel, or of spinors. A cell lists the two
 * rows of a spinor in turn, up then down, or else all its up rows first.
 */
export type SpinRows = "channel" | "spinors" | "spinors-up-first";

interface Spinning {
  readonly spin?: SpinRows;
  readonly crystal?: { readonly spin?: SpinRows };
}

export function spinRowsOf({ spin, crystal }: Spinning): SpinRows | undefined {
  return spin ?? crystal?.spin;
}

/** The electrons that a full level holds. */
export function degeneracyOf(system: Spinning): 1 | 2 {
  return spinRowsOf(system) ? 1 : 2;
}
