import type { Complex } from "../../linalg/complex.js";
import { InputError } from "../../support/errors.js";
import type { LatticeOptions } from "./spec.js";
import { isVector, type Supercell } from "./supercell.js";

/** Flux quanta per cell through the face spanned by the axes `a` and `b`, in that order. */
export interface FaceFlux {
  readonly a: number;
  readonly b: number;
  readonly flux: number;
}

const QUARTER_TURNS: readonly Complex[] = [
  { re: 1, im: 0 },
  { re: 0, im: 1 },
  { re: -1, im: 0 },
  { re: 0, im: -1 },
];

/** value · e^(2πi·turns), exact at quarter turns, so that a twist of π leaves H real. */
export function rotated(value: Complex, turns: number): Complex {
  const fraction = turns - Math.round(turns);
  const { re, im } = Number.isInteger(4 * fraction)
    ? QUARTER_TURNS[(4 * fraction) & 3]
    : { re: Math.cos(2 * Math.PI * fraction), im: Math.sin(2 * Math.PI * fraction) };
  return { re: value.re * re - value.im * im, im: value.re * im + value.im * re };
}

/** The faces that carry flux. Where both axes are periodic, the total must be whole quanta. */
export function faceFluxes(given: LatticeOptions["flux"], supercell: Supercell): FaceFlux[] {
  const fluxes = typeof given === "number" ? [0, 0, given] : (given ?? [0, 0, 0]);
  if (!isVector(fluxes, 3)) {
    throw new InputError(`the flux must be one finite number or three, got ${given}`);
  }
  return fluxes
    .map((flux, normal) => ({ a: (normal + 1) % 3, b: (normal + 2) % 3, flux }))
    .filter(({ flux }) => flux !== 0)
    .map((face) => ({ ...face, flux: fittedFlux(face, supercell) }));
}

function fittedFlux({ a, b, flux }: FaceFlux, { dimension, size, periodic }: Supercell): number {
  const axes = Math.max(a, b) + 1;
  if (axes > dimension) {
    throw new InputError(`this flux needs a model with ${axes} axes, and it has ${dimension}`);
  }
  if (!periodic[a] || !periodic[b]) return flux;
  const cells = size[a] * size[b];
  const { quanta: nearest, fits } = wholeQuanta(flux * cells);
  if (fits) return nearest / cells;
  throw new InputError(
    `a flux of ${flux} does not fit ${size[a]} × ${size[b]} periodic cells, which hold whole ` +
      `quanta only: the nearest that does is ${nearest}/${cells} = ${nearest / cells}`,
  );
}

/** The nearest whole number of quanta other than 0, and whether the total is that but for rounding. */
export function wholeQuanta(total: number): { quanta: number; fits: boolean } {
  const quanta = Math.round(total) || Math.sign(total);
  return { quanta, fits: Math.abs(total - quanta) <= 1e-9 * Math.abs(quanta) };
}

/**
 * The phase, in turns, of the hopping from the point u to the point v, whose image in the supercell
 * is w; all in units of the lattice vectors. It is the Peierls integral in the Landau gauge,
 * A = flux·u_a du_b, plus the change of gauge across the boundary:
 *
 *     ψ(w + L_a) = exp(iθ_a − 2πi·flux·L_a·w_b) ψ(w)
 */
export function hoppingTurns(
  { size, twist }: Supercell,
  faces: readonly FaceFlux[],
  u: readonly number[],
  v: readonly number[],
  w: readonly number[],
): number {
  let turns = 0;
  for (let axis = 0; axis < 3; axis++) {
    turns += twist[axis] * Math.round((v[axis] - w[axis]) / size[axis]);
  }
  for (const { a, b, flux } of faces) {
    turns += flux * (((u[a] + v[a]) / 2) * (v[b] - u[b]) - Math.round(v[a] - w[a]) * w[b]);
  }
  return turns;
}
