import { InputError } from "../../support/errors.js";
import type { Couplings, Term } from "../system/crystal.js";
import { rotated } from "./phases.js";
import type { Hopping } from "./spec.js";
import {
  adjoint,
  complexOf,
  hermitianOnSite,
  isSpinMatrix,
  type SpinTerm,
} from "./spin/matrix-terms.js";
import { isVector, MAX_INDEX, type Supercell } from "./supercell.js";

/** What a refusal calls an item of the list. */
export type Noun = "hopping" | "overlap";

/** The terms of a list of hoppings. */
export function* listedTerms(
  hoppings: Iterable<Hopping>,
  noun: Noun,
  supercell: Supercell,
): Generator<SpinTerm> {
  if (typeof hoppings?.[Symbol.iterator] !== "function") {
    throw new InputError(`a model's ${noun}s must be a list of {cell, from, to, value}`);
  }
  let index = 0;
  for (const hopping of hoppings) {
    const fault = faultOf(hopping, noun, supercell);
    if (fault) throw new InputError(`${noun} ${index}, counting from 0, ${fault}`);
    const { cell, from = 0, to = 0, value } = hopping;
    const matrix = isSpinMatrix(value) ? value.flat().map(complexOf) : undefined;
    const { re, im } = complexOf(isSpinMatrix(value) ? 0 : value);
    yield { dx: cell[0], dy: cell[1] ?? 0, dz: cell[2] ?? 0, from, to, re, im, matrix };
    index++;
  }
}

/** Each term and its Hermitian conjugate. A bond listed both ways would double, so is refused. */
export function* withConjugates(terms: Iterable<SpinTerm>, noun: Noun): Generator<SpinTerm> {
  const keyOf = ({ dx, dy, dz, from, to }: Term): string => `${dx},${dy},${dz},${from},${to}`;
  const listedAt = new Map<string, number>();
  let index = 0;
  for (const term of terms) {
    const { dx, dy, dz, from, to, re, im, matrix } = term;
    // prettier-ignore
    const conjugate = { dx: 0 - dx, dy: 0 - dy, dz: 0 - dz, from: to, to: from, re, im: -im,
      matrix: matrix && adjoint(matrix) };
    const reverse = listedAt.get(keyOf(conjugate));
    const isOnSite = keyOf(conjugate) === keyOf(term);
    yield isOnSite && matrix
      ? { ...term, matrix: hermitianOnSite(matrix, `${noun} ${index}`) }
      : term;
    if (isOnSite) {
      if (im !== 0) throw new InputError(`${noun} ${index} is on-site, so it must be real`);
    } else if (reverse !== undefined) {
      throw new InputError(
        `${noun}s ${reverse} and ${index}, counting from 0, are one bond in both directions: ` +
          "list it once, or set addConjugates to false",
      );
    } else {
      listedAt.set(keyOf(term), index);
      yield conjugate;
    }
    index++;
  }
}

/**
 * The same matrix from fewer terms: offsets are reduced to the nearest image, with their twist,
 * and terms that then agree are summed. Not valid in a field, where each path has its own phase.
 */
export function folded({ places, values }: Couplings, supercell: Supercell): Term[] {
  const { size, periodic, twist, orbitals } = supercell;
  const wraps = (offset: number, axis: number): number =>
    periodic[axis] ? Math.floor(offset / size[axis] + 0.5) : 0;
  const sums = orbitals.map(() => new Map<number, { -readonly [Part in keyof Term]: number }>());
  let [dx, dy, dz, cos, sin] = [0, 0, 0, 1, 0];
  for (let p = 0, v = 0; v < values.length; p += 5, v += 2) {
    if (
      p === 0 ||
      places[p] !== places[p - 5] ||
      places[p + 1] !== places[p - 4] ||
      places[p + 2] !== places[p - 3]
    ) {
      const wx = wraps(places[p], 0);
      const wy = wraps(places[p + 1], 1);
      const wz = wraps(places[p + 2], 2);
      dx = places[p] - wx * size[0];
      dy = places[p + 1] - wy * size[1];
      dz = places[p + 2] - wz * size[2];
      ({ re: cos, im: sin } = rotated(
        { re: 1, im: 0 },
        wx * twist[0] + wy * twist[1] + wz * twist[2],
      ));
    }
    if (Math.abs(dx) >= size[0] || Math.abs(dy) >= size[1] || Math.abs(dz) >= size[2]) continue;
    const from = places[p + 3];
    const to = places[p + 4];
    const key = ((dx * 2 * size[1] + dy) * 2 * size[2] + dz) * orbitals.length + from;
    let sum = sums[to].get(key);
    if (!sum) sums[to].set(key, (sum = { dx, dy, dz, from, to, re: 0, im: 0 }));
    sum.re += values[v] * cos - values[v + 1] * sin;
    sum.im += values[v] * sin + values[v + 1] * cos;
  }
  return sums.flatMap((sum) => [...sum.values()]);
}

function faultOf(
  hopping: Hopping,
  noun: Noun,
  { dimension, orbitals }: Supercell,
): string | undefined {
  const { cell, from = 0, to = 0, value } = hopping ?? {};
  const isOffset = (offset: number): boolean =>
    Number.isInteger(offset) && Math.abs(offset) <= MAX_INDEX;
  if (!isVector(cell, dimension) || !cell.every(isOffset)) {
    return `needs a cell of ${dimension} whole numbers, got ${JSON.stringify(cell)}`;
  }
  for (const orbital of [from, to]) {
    if (!Number.isInteger(orbital) || orbital < 0 || orbital >= orbitals.length) {
      return `names orbital ${orbital}, but the orbitals are 0 to ${orbitals.length - 1}`;
    }
  }
  if (noun === "overlap" && from === to && cell.every((offset) => offset === 0)) {
    return "joins an orbital to itself, whose overlap is always 1";
  }
  const parts = (isSpinMatrix(value) ? value.flat() : [value]).flatMap((entry) =>
    typeof entry === "number" ? entry : [entry?.re, entry?.im],
  );
  if (!parts.every(Number.isFinite))
    return "needs a finite value: a number or {re, im}, or a 2 × 2 matrix of them";
  return parts.some((part) => Math.abs(part) > 1e290) ? "is large enough to overflow" : undefined;
}
