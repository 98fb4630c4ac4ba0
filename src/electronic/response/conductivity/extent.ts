import { InputError } from "../../../support/errors.js";
import { ANGSTROMS_PER_BOHR } from "../../../support/units/length.js";
import { sitePositions, UNIT_VECTORS } from "../../models/positions.js";
import { layoutOf } from "../../models/repeat.js";
import { completed, scaled, volumeOf, type Vector } from "../../system/frame.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";

/** Where a sample lies, in its own unit of length. */
export interface Extent {
  readonly positions: Float64Array;
  /** The vector by which it repeats along each of three axes, if it does. */
  readonly periods: readonly (Vector | undefined)[];
  readonly dimension: number;
  /** Its length, area or volume. */
  readonly volume: number;
  /** The Cartesian axes along which it extends. */
  readonly axes: readonly number[];
  /** The unit of length, in the result's. */
  readonly length: number;
  /** False for a model with no lattice vectors, whose cells have the side 1. */
  readonly isMeasured: boolean;
}

const NEEDS_POSITIONS =
  "the conductivity needs the sites' positions, and this system has none: " +
  "give them with --positions, a model's latticeVectors, or Wannier90's .win and _centres.xyz";

export function extentOf(system: Hamiltonian): Extent {
  const { crystal, geometry } = system;
  // A solid with no vectors is, as a rule, from a file of hoppings alone.
  const isUnplaced = crystal && (crystal.unplaced || (!crystal.vectors && crystal.dimension === 3));
  if (
    crystal
      ? isUnplaced && crystal.orbitals.length > (crystal.spin?.startsWith("spinors") ? 2 : 1)
      : !geometry?.positions
  )
    throw new InputError(NEEDS_POSITIONS);
  const { positions, periods, edges } = crystal ? ofCrystal(system, crystal) : ofMatrix(system);
  const spanning = edges.length > 0 ? edges : boxAround(positions);
  if (spanning.length === 0) {
    throw new InputError(
      "the conductivity needs a sample with a length: all sites are at one place",
    );
  }
  const isSpanned = (axis: number): boolean =>
    spanning.some((edge) => Math.abs(edge[axis]) > 1e-9 * Math.hypot(...edge));
  return {
    positions,
    periods,
    dimension: spanning.length,
    volume: volumeOf(completed(spanning)),
    isMeasured: !crystal || crystal.vectors !== undefined,
    axes: [0, 1, 2].filter(isSpanned),
    length: (crystal ?? geometry)?.lengthUnit === "bohr" ? ANGSTROMS_PER_BOHR : 1,
  };
}

type Outline = Pick<Extent, "positions" | "periods"> & { edges: Vector[] };

/** An axis of one cell is a dimension only if a hopping leads along it. */
function ofCrystal(system: Hamiltonian, crystal: NonNullable<Hamiltonian["crystal"]>): Outline {
  const { supercell, slots } = layoutOf(system, crystal);
  const { size, periodic } = supercell;
  const { vectors = UNIT_VECTORS.slice(0, crystal.dimension), hamiltonian, orbitals } = crystal;
  const sides = vectors.map((vector, axis) => scaled(vector, size[axis]));
  const isCrossed = (axis: number): boolean =>
    periodic[axis] && hamiltonian.places.some((cells, p) => p % 5 === axis && cells !== 0);
  return {
    positions: sitePositions(crystal, { size, periodic, orbitals: orbitals.length, slots }),
    periods: [0, 1, 2].map((axis) => (periodic[axis] ? sides[axis] : undefined)),
    edges: sides.filter((_, axis) => size[axis] > 1 || isCrossed(axis)),
  };
}

function ofMatrix({ geometry }: Hamiltonian): Outline {
  if (geometry?.lattice?.periodic.includes(true)) {
    throw new InputError(
      "the conductivity of a periodic lattice needs its crystal, for the periods",
    );
  }
  const periods = [0, 1, 2].map((axis) => geometry?.periods?.[axis] ?? undefined);
  const edges = periods.filter((period) => period !== undefined);
  return { positions: geometry?.positions as Float64Array, periods, edges };
}

/** Each side has one mean step more than the sites span, as n cells of a grid have. */
function boxAround(positions: Float64Array): Vector[] {
  const along = [0, 1, 2].map((axis) => positions.filter((_, k) => k % 3 === axis).sort());
  const widths = along.map((sorted) => sorted[sorted.length - 1] - sorted[0]);
  const least = 1e-6 * Math.max(...widths);
  return along.flatMap((sorted, axis) => {
    const steps = sorted.filter((x, k) => x - sorted[k - 1] > least).length;
    return steps > 0 ? [scaled(UNIT_VECTORS[axis], widths[axis] * (1 + 1 / steps))] : [];
  });
}
