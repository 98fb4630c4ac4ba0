import { joined } from "../../linalg/complex.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { toFill } from "../../support/platform/memory.js";
import type { EnergyUnit } from "../../support/units/energy.js";
import type { SpinRows } from "./spin.js";

/** A unit cell, of which supercells, bands, leads and surfaces are made. It is plain data. */
export interface Crystal {
  /** The number of axes along which the cell repeats, 1 to 3. */
  readonly dimension: number;
  /** One Cartesian vector (x, y, z) for each axis, if the orbitals' places are known. */
  readonly vectors?: readonly (readonly number[])[];
  /** Set where the vectors are in bohr. */
  readonly lengthUnit?: "bohr";
  /** False for an axis along which a structure does not repeat, and which no term crosses. */
  readonly periodic?: readonly boolean[];
  /** Set where the vectors are known, but not the orbitals' places within the cell. */
  readonly unplaced?: true;
  readonly orbitals: readonly CrystalOrbital[];
  /** H(R), with the on-site energies, and with both R and −R. */
  readonly hamiltonian: Couplings;
  /** S(R) in the same form, with its diagonal. */
  readonly overlap?: Couplings;
  /** The compact stencil's B(R); see `Hamiltonian`. */
  readonly mass?: Couplings;
  readonly unit?: EnergyUnit;
  /** Absent where each orbital holds both spins alike. */
  readonly spin?: SpinRows;
  /** The electrons on each site of the neutral crystal, where its model knows them. */
  readonly neutral?: number;
  /** The path through the Brillouin zone that the source suggests; see `KPointOptions`. */
  readonly suggestedPath?: {
    readonly path: readonly {
      readonly label: string;
      readonly k: readonly number[];
      readonly jump?: boolean;
    }[];
    readonly firstLegSteps?: number;
    /** In place of `firstLegSteps`, where `path` lists every point. Only some have a label. */
    readonly points?: number;
  };
}

/** An orbital lies at `offset` + Σ (cell + `position`)_axis · vector_axis. */
export interface CrystalOrbital {
  /** Along each of three lattice vectors. */
  readonly position: readonly number[];
  /** Cartesian, as a file gives it or as it leaves the plane of a sheet. */
  readonly offset?: readonly number[];
  readonly name?: string;
  readonly species?: string;
  /** Its atom's number in the cell, where the source knows of atoms. */
  readonly atom?: number;
}

/** ⟨`from` in cell 0|H|`to` in cell (dx, dy, dz)⟩. Terms that join the same two orbitals add. */
export interface Term {
  readonly dx: number;
  readonly dy: number;
  readonly dz: number;
  readonly from: number;
  readonly to: number;
  readonly re: number;
  readonly im: number;
}

/** Sums of larger terms could overflow. */
export const LARGEST_TERM = 1e290;

/** A list of terms: dx, dy, dz, from and to of each, and re and im of each. */
export interface Couplings {
  readonly places: Int32Array;
  readonly values: Float64Array;
}

/** Couplings as they are found. */
export class TermList {
  private places: Int32Array;
  values: Float64Array;
  count = 0;

  constructor(room = 16) {
    [this.places, this.values] = [toFill(Int32Array, 5 * room), toFill(Float64Array, 2 * room)];
  }

  add({ dx, dy, dz, from, to, re, im }: Term): void {
    if (2 * this.count === this.values.length) {
      const { places, values } = this;
      (this.places = toFill(Int32Array, 5 * (2 * this.count + 1))).set(places);
      (this.values = toFill(Float64Array, 2 * (2 * this.count + 1))).set(values);
    }
    const { places, values } = this;
    const at = this.count++;
    places[5 * at] = dx;
    places[5 * at + 1] = dy;
    places[5 * at + 2] = dz;
    places[5 * at + 3] = from;
    places[5 * at + 4] = to;
    values[2 * at] = re;
    values[2 * at + 1] = im;
  }

  /** It keeps no spare room, which would be sent to workers too. */
  get couplings(): Couplings {
    const { places, values, count } = this;
    if (2 * count === values.length) return { places, values };
    return { places: places.slice(0, 5 * count), values: values.slice(0, 2 * count) };
  }
}

export function couplingsFrom(terms: Iterable<Term>): Couplings {
  const list = new TermList(Array.isArray(terms) ? terms.length : undefined);
  for (const term of terms) list.add(term);
  return list.couplings;
}

/**
 * A class, to have a shape of its own. Literals share theirs, and once another has held a cell of −0,
 * V8 converts each new one, which takes fifty times as long as making it.
 */
export class ListedTerm implements Term {
  declare readonly dx: number;
  declare readonly dy: number;
  declare readonly dz: number;
  declare readonly from: number;
  declare readonly to: number;
  declare readonly re: number;
  declare readonly im: number;

  constructor({ places, values }: Couplings, k: number) {
    this.dx = places[5 * k];
    this.dy = places[5 * k + 1];
    this.dz = places[5 * k + 2];
    this.from = places[5 * k + 3];
    this.to = places[5 * k + 4];
    this.re = values[2 * k];
    this.im = values[2 * k + 1];
  }
}

export function* termsOf(couplings: Couplings): Generator<Term> {
  for (let k = 0; 2 * k < couplings.values.length; k++) yield new ListedTerm(couplings, k);
}

export function joinedCouplings(a: Couplings, b: Couplings): Couplings {
  const places = new Int32Array(a.places.length + b.places.length);
  places.set(a.places);
  places.set(b.places, a.places.length);
  return { places, values: joined([a.values, b.values]) };
}

/** A matrix as the terms within one cell. */
export function* entriesAsTerms({
  size,
  rowStart,
  columns,
  re,
  im,
}: SparseMatrix): Generator<Term> {
  for (let from = 0; from < size; from++) {
    for (let e = rowStart[from]; e < rowStart[from + 1]; e++) {
      yield { dx: 0, dy: 0, dz: 0, from, to: columns[e], re: re[e], im: im?.[e] ?? 0 };
    }
  }
}
