/** Sites on a grid of cells, numbered in row-major order with the orbital fastest. */
export interface Lattice {
  /** Cells along each of one to three axes. */
  readonly size: readonly number[];
  readonly periodic: readonly boolean[];
  readonly orbitals: number;
  /** With vacancies: each site's number in the complete lattice, ascending. */
  readonly slots?: Int32Array;
}

/** What is known of where the sites are. It guides the dissection and never changes G. */
export interface Geometry {
  readonly lattice?: Lattice;
  /** Cartesian x, y, z of each site. */
  readonly positions?: Float64Array;
  /** Of sites with no lattice: the vector by which they repeat along each of three axes, or null. */
  readonly periods?: readonly (readonly number[] | null)[];
  /** Set where the positions are in bohr. Others are in ångström, or in a unit of the user's own. */
  readonly lengthUnit?: "bohr";
}

/** That of some of the sites. */
export function geometryOf(kept: Int32Array, { lattice, positions, ...rest }: Geometry): Geometry {
  return {
    ...rest,
    lattice: lattice && { ...lattice, slots: kept.map((site) => lattice.slots?.[site] ?? site) },
    positions:
      positions &&
      new Float64Array(3 * kept.length).map((_, k) => positions[3 * kept[(k / 3) | 0] + (k % 3)]),
  };
}
