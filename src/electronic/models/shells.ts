import type { Vector } from "../system/frame.js";

/** The shells, with their angular momenta. s* is a second s orbital. */
export const SHELLS = { s: 0, p: 1, d: 2, "s*": 0 } as const;

export type Shell = keyof typeof SHELLS;

/** A real orbital: along the axis that it names, or shaped as r·Qr with tr Q = 0 and tr Q² = 1. */
export interface AtomicOrbital {
  readonly name: string;
  readonly shell: Shell;
  readonly form?: readonly Vector[];
}

const [H, T] = [Math.SQRT1_2, 1 / Math.sqrt(6)];

/** In the order that they have on an atom. */
// prettier-ignore
export const ORBITALS: readonly AtomicOrbital[] = [
  { name: "s", shell: "s" },
  { name: "px", shell: "p" },
  { name: "py", shell: "p" },
  { name: "pz", shell: "p" },
  { name: "dxy", shell: "d", form: [[0, H, 0], [H, 0, 0], [0, 0, 0]] },
  { name: "dyz", shell: "d", form: [[0, 0, 0], [0, 0, H], [0, H, 0]] },
  { name: "dxz", shell: "d", form: [[0, 0, H], [0, 0, 0], [H, 0, 0]] },
  { name: "dx2-y2", shell: "d", form: [[H, 0, 0], [0, -H, 0], [0, 0, 0]] },
  { name: "dz2", shell: "d", form: [[-T, 0, 0], [0, -T, 0], [0, 0, 2 * T]] },
  { name: "s*", shell: "s*" },
];
