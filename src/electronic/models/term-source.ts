import type { Couplings, Crystal, Term } from "../system/crystal.js";

/** The terms of H(R) or S(R), by the orbital that they lead to. They need not be stored. */
export interface TermSource {
  /** For each orbital, at least as many as the terms that lead from it. */
  readonly room: Int32Array;
  readonly complex: boolean;
  /** Set where each term and its reverse are conjugates to the last bit. */
  readonly isExact?: boolean;
  /** A term is valid only during its visit. */
  forEachInto(orbital: number, visit: (term: Term) => void): void;
}

export interface TermSources {
  readonly hamiltonian: TermSource;
  readonly overlap?: TermSource;
}

/** Crystals that can make their terms as they go. A million atoms' list would outweigh their H. */
export const COMPUTED_TERMS = new WeakMap<Crystal, TermSources>();

export function listedSource(terms: Iterable<Term>, orbitals: number): TermSource {
  const into = Array.from({ length: orbitals }, (): Term[] => []);
  const room = new Int32Array(orbitals);
  let complex = false;
  for (const term of terms) {
    into[term.to].push(term);
    room[term.from]++;
    complex ||= term.im !== 0;
  }
  return {
    room,
    complex,
    forEachInto(orbital, visit) {
      for (const term of into[orbital]) visit(term);
    },
  };
}

/** Reads the terms where they lie: a large cell has too many for an object each. */
export function indexedSource({ places, values }: Couplings, orbitals: number): TermSource {
  const room = new Int32Array(orbitals);
  // The terms into one orbital form a linked list.
  const [first, next] = [new Int32Array(orbitals).fill(-1), new Int32Array(values.length / 2)];
  let complex = false;
  for (let k = next.length - 1; k >= 0; k--) {
    room[places[5 * k + 3]]++;
    next[k] = first[places[5 * k + 4]];
    first[places[5 * k + 4]] = k;
    complex ||= values[2 * k + 1] !== 0;
  }
  return {
    room,
    complex,
    forEachInto(to, visit) {
      for (let k = first[to]; k >= 0; k = next[k]) {
        // prettier-ignore
        visit({ dx: places[5 * k], dy: places[5 * k + 1], dz: places[5 * k + 2],
          from: places[5 * k + 3], to, re: values[2 * k], im: values[2 * k + 1] });
      }
    },
  };
}
