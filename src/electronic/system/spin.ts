import { InputError } from "../../support/errors.js";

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

/** For each of a cell's `rows`, the up row of its spinor; where there are none, the row itself. */
export function upRowOf(spin: SpinRows | undefined, rows: number): (row: number) => number {
  if (spin !== "spinors" && spin !== "spinors-up-first") return (row) => row;
  if (rows % 2) throw new InputError(`spinors have two rows each, and there are ${rows} rows`);
  return spin === "spinors" ? (row) => row - (row % 2) : (row) => row % (rows / 2);
}

/** The electrons that a full level holds. */
export function degeneracyOf(system: Spinning): 1 | 2 {
  return spinRowsOf(system) ? 1 : 2;
}

/** The up and the down row of each spinor of a system, in the order of their up rows. */
export function spinorRows(
  system: Spinning & {
    readonly matrix: { readonly size: number };
    readonly geometry?: { readonly lattice?: { orbitals: number; slots?: Int32Array } };
  },
): { up: Int32Array; down: Int32Array } {
  const { size } = system.matrix;
  const { orbitals = size, slots } = system.geometry?.lattice ?? {};
  const upRow = upRowOf(spinRowsOf(system), orbitals);
  const [up, down] = [new Int32Array(size >> 1), new Int32Array(size >> 1)];
  // A spinor's rows are removed together, so the nth up row and the nth down row are one orbital.
  for (let row = 0, ups = 0, downs = 0; row < size; row++) {
    const orbital = (slots ? slots[row] : row) % orbitals;
    if (upRow(orbital) === orbital) up[ups++] = row;
    else down[downs++] = row;
  }
  return { up, down };
}
