import { cached } from "../../support/cached.js";

/** The terms of a block Toeplitz matrix with three indices, as in a crystal's `Couplings`. */
export interface PeriodicTerms {
  readonly places: Int32Array;
  readonly values: Float64Array;
}

export interface Cells {
  /** The distinct R. */
  readonly offsets: readonly (readonly number[])[];
  /** Which of them each term has. */
  readonly ofTerm: Int32Array;
}

const known = new WeakMap<Int32Array, Cells>();

export function cellsOf({ places }: PeriodicTerms): Cells {
  return cached(known, places, () => {
    const numbers = new Map<string, number>();
    const ofTerm = new Int32Array(places.length / 5);
    for (let term = 0, p = 0; p < places.length; term++, p += 5) {
      const isSame =
        p > 0 &&
        places[p] === places[p - 5] &&
        places[p + 1] === places[p - 4] &&
        places[p + 2] === places[p - 3];
      ofTerm[term] = isSame
        ? ofTerm[term - 1]
        : cached(numbers, `${places[p]},${places[p + 1]},${places[p + 2]}`, () => numbers.size);
    }
    return { offsets: [...numbers.keys()].map((key) => key.split(",").map(Number)), ofTerm };
  });
}
