import { ListedTerm, termsOf, type Couplings, type Crystal, type Term } from "../system/crystal.js";

/** The terms `order[k]` of a list, for k from `first` up to `end`. */
export interface TermRun extends Couplings {
  readonly order: Int32Array;
  first: number;
  end: number;
}

/** The terms of H(R) or S(R), by the orbital that they lead to. They need not be stored. */
export interface TermSource {
  /** For each orbital, at least as many as the terms that lead from it. */
  readonly room: Int32Array;
  readonly complex: boolean;
  /** Set where each term and its reverse are conjugates to the last bit. */
  readonly isExact?: boolean;
  /** Set where `into` saves work by leaving terms out. */
  readonly halves?: boolean;
  /** Valid until the next call. With `isHalf`, it may lack the terms from earlier orbitals. */
  into(orbital: number, isHalf?: boolean): TermRun;
}

export interface TermSources {
  readonly hamiltonian: TermSource;
  readonly overlap?: TermSource;
}

/** Crystals that can make their terms as they go. A million atoms' list would outweigh their H. */
export const COMPUTED_TERMS = new WeakMap<Crystal, TermSources>();

/** Reads the terms where they lie: a large cell has too many for an object each. */
export function listedSource({ places, values }: Couplings, orbitals: number): TermSource {
  const room = new Int32Array(orbitals);
  let complex = false;
  for (let k = 0; 2 * k < values.length; k++) {
    room[places[5 * k + 3]]++;
    complex ||= values[2 * k + 1] !== 0;
  }
  const { starts, order } = groupedBy("to", places, orbitals);
  const run = { places, values, order, first: 0, end: 0 };
  const into = (orbital: number): TermRun => {
    run.first = starts[orbital];
    run.end = starts[orbital + 1];
    return run;
  };
  return { room, complex, into };
}

/** The terms of orbital a are `order[k]`, for k from `starts[a]` up to the next, in their own order. */
export function groupedBy(
  end: "from" | "to",
  places: Int32Array,
  orbitals: number,
): { starts: Int32Array; order: Int32Array } {
  const [starts, order] = [new Int32Array(orbitals + 1), new Int32Array(places.length / 5)];
  const field = end === "from" ? 3 : 4;
  for (let p = field; p < places.length; p += 5) starts[places[p]]++;
  for (let orbital = 0; orbital < orbitals; orbital++) starts[orbital + 1] += starts[orbital];
  for (let k = order.length - 1; k >= 0; k--) order[--starts[places[5 * k + field]]] = k;
  return { starts, order };
}

export function forEachInto(
  source: TermSource,
  orbital: number,
  visit: (term: Term) => void,
): void {
  const run = source.into(orbital);
  for (let k = run.first; k < run.end; k++) visit(new ListedTerm(run, run.order[k]));
}

/** Whether no two terms have the same place, and each has its reverse with the conjugate value. */
export function pairsOff(couplings: Couplings): boolean {
  const terms = [...termsOf(couplings)];
  const at = new Map(terms.map((t) => [`${[t.dx, t.dy, t.dz, t.from, t.to]}`, t]));
  const hasReverse = ({ dx, dy, dz, from, to, re, im }: Term): boolean => {
    const reverse = at.get(`${[-dx, -dy, -dz, to, from]}`);
    return reverse?.re === re && reverse.im === -im;
  };
  return at.size === terms.length && terms.every(hasReverse);
}
