import { dot, type Vector } from "../../system/frame.js";

/** The shells, with their angular momenta. s* is a second s orbital. */
export const SHELLS = { s: 0, p: 1, d: 2, "s*": 0 } as const;

export type Shell = keyof typeof SHELLS;

/** A real orbital: along the unit vector `axis`, or shaped as r·Qr with tr Q = 0 and tr Q² = 1. */
export interface AtomicOrbital {
  readonly name: string;
  readonly shell: Shell;
  readonly axis?: Vector;
  readonly form?: readonly Vector[];
}

const [H, T] = [Math.SQRT1_2, 1 / Math.sqrt(6)];

/** In the order that they have on an atom. */
// prettier-ignore
export const ORBITALS: readonly AtomicOrbital[] = [
  { name: "s", shell: "s" },
  { name: "px", shell: "p", axis: [1, 0, 0] },
  { name: "py", shell: "p", axis: [0, 1, 0] },
  { name: "pz", shell: "p", axis: [0, 0, 1] },
  { name: "dxy", shell: "d", form: [[0, H, 0], [H, 0, 0], [0, 0, 0]] },
  { name: "dyz", shell: "d", form: [[0, 0, 0], [0, 0, H], [0, H, 0]] },
  { name: "dxz", shell: "d", form: [[0, 0, H], [0, 0, 0], [H, 0, 0]] },
  { name: "dx2-y2", shell: "d", form: [[H, 0, 0], [0, -H, 0], [0, 0, 0]] },
  { name: "dz2", shell: "d", form: [[-T, 0, 0], [0, -T, 0], [0, 0, 2 * T]] },
  { name: "s*", shell: "s*" },
];

/** The integrals between two shells: σ, π and δ, as far as they exist. "pdp" is (pdπ). */
export function integralNames(first: Shell, second: Shell): string[] {
  const kinds = [..."spd"].slice(0, 1 + Math.min(SHELLS[first], SHELLS[second]));
  return kinds.map((kind) => first + second + kind);
}

/** An orbital about a bond: its σ amplitude, and its two π amplitudes as a vector across the bond. */
export interface Projection {
  readonly orbital: AtomicOrbital;
  readonly sigma: number;
  readonly pi: Vector;
}

const NONE = [0, 0, 0];

/** For the unit vector n along the bond. */
export function project(orbital: AtomicOrbital, n: Vector): Projection {
  const { axis, form } = orbital;
  const lobe = axis ?? form?.map((row) => dot(row, n));
  if (!lobe) return { orbital, sigma: 1, pi: NONE };
  const along = dot(lobe, n);
  const pi = lobe.map((part, k) => (form ? Math.SQRT2 : 1) * (part - along * n[k]));
  return { orbital, sigma: form ? Math.sqrt(1.5) * along : along, pi };
}

/**
 * The table of Slater and Koster (1954), with n from the first orbital to the second:
 * V_σ σσ′ + V_π π·π′ + V_δ δ·δ′. The d orbitals are orthonormal, which gives δ·δ′. The integrals
 * are defined with the lower l first, and the other order has the sign (−1)^(l + l′).
 */
export function twoCentre(a: Projection, b: Projection, [vs, vp = 0, vd = 0]: Vector): number {
  const [sigma, pi] = [a.sigma * b.sigma, dot(a.pi, b.pi)];
  const delta = Number(a.orbital === b.orbital) - (sigma + pi);
  const excess = SHELLS[a.orbital.shell] - SHELLS[b.orbital.shell];
  return (excess === 1 ? -1 : 1) * (vs * sigma + vp * pi + vd * delta);
}
