import { cellsOf } from "../../linalg/dense/periodic-terms.js";
import { cached } from "../../support/cached.js";
import { InputError } from "../../support/errors.js";
import { LARGEST_TERM, TermList, type Couplings, type Term } from "../system/crystal.js";
import { dot } from "../system/frame.js";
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
import { groupedBy } from "./term-source.js";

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
export function folded(couplings: Couplings, supercell: Supercell): Couplings {
  const { places, values } = couplings;
  const { size, periodic, twist, orbitals } = supercell;
  const { offsets, ofTerm } = cellsOf(couplings);
  const numbers = new Map<string, number>();
  const images = offsets.map((offset) => {
    const wraps = offset.map((x, axis) => (periodic[axis] ? Math.floor(x / size[axis] + 0.5) : 0));
    const near = offset.map((x, axis) => x - wraps[axis] * size[axis]);
    if (near.some((x, axis) => Math.abs(x) >= size[axis])) return undefined;
    const number = cached(numbers, `${near}`, () => numbers.size);
    return { near, number, ...rotated({ re: 1, im: 0 }, dot(wraps, twist)) };
  });
  const count = orbitals.length;
  const { starts, order } = groupedBy("from", places, count);
  const sums = new TermList(Math.min(order.length, numbers.size * count ** 2));
  const placeOf = new Int32Array(numbers.size * count).fill(-1);
  for (let from = 0; from < count; from++) {
    for (let k = starts[from], start = sums.count; k < starts[from + 1]; k++) {
      const term = order[k];
      const image = images[ofTerm[term]];
      if (!image) continue;
      const { near, number, re: cos, im: sin } = image;
      const to = places[5 * term + 4];
      const key = number * count + to;
      if (placeOf[key] < start) {
        placeOf[key] = sums.count;
        sums.add({ dx: near[0], dy: near[1], dz: near[2], from, to, re: 0, im: 0 });
      }
      sums.values[2 * placeOf[key]] += values[2 * term] * cos - values[2 * term + 1] * sin;
      sums.values[2 * placeOf[key] + 1] += values[2 * term] * sin + values[2 * term + 1] * cos;
    }
  }
  return sums.couplings;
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
  return parts.some((part) => Math.abs(part) > LARGEST_TERM)
    ? "is large enough to overflow"
    : undefined;
}
