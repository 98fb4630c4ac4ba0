import type { Lattice } from "../../linalg/geometry.js";
import { InputError } from "../../support/errors.js";
import { refuseUnknownFields } from "../../support/option-names.js";
import { requireMemory } from "../../support/platform/memory.js";
import type { Boundary, ModelSpec, Orbital } from "./spec.js";
import { isSpinMatrix } from "./spin/matrix-terms.js";

type PlacedOrbital = Required<Omit<Orbital, "name" | "species">>;

/** The checked shape of a model. Every vector has three components, whatever the dimension. */
export interface Supercell {
  readonly dimension: number;
  readonly size: readonly number[];
  readonly periodic: readonly boolean[];
  /** In turns, θ/2π. */
  readonly twist: readonly number[];
  readonly orbitals: readonly PlacedOrbital[];
  /** Sites of the complete lattice, before any is removed. */
  readonly slotCount: number;
}

/** Sites and matrix entries are numbered with 32-bit integers. */
export const MAX_INDEX = 2 ** 31 - 1;
/** The least that a site costs: its row, its diagonal entry and its coordinates. */
const BYTES_PER_SITE = 48;

export function describeSupercell(
  spec: Pick<ModelSpec, "size" | "boundary" | "twist" | "orbitals">,
): Supercell {
  const dimension = checkSize(spec.size).length;
  const { orbitals = 1 } = spec;
  const orbitalCount = typeof orbitals === "number" ? orbitals : orbitals?.length;
  if (!Number.isInteger(orbitalCount) || orbitalCount < 1) {
    throw new InputError(`a cell needs a whole number of orbitals from 1 up, got ${orbitalCount}`);
  }
  const slotCount = spec.size.reduce((product, length) => product * length, orbitalCount);
  if (slotCount > MAX_INDEX) {
    throw new InputError(
      `a ${spec.size.join(" × ")} model is too large to fit in memory: ` +
        `it has ${slotCount} sites, and the limit is ${MAX_INDEX}`,
    );
  }
  requireMemory(BYTES_PER_SITE * slotCount, `a model of ${slotCount} sites`);

  const boundaries = twisted(boundariesPerAxis(spec.boundary ?? "periodic", dimension), spec);
  const placed: PlacedOrbital[] =
    typeof orbitals === "number"
      ? Array(orbitals).fill(checkOrbital({}, 0, dimension))
      : orbitals.map((orbital, index) => checkOrbital(orbital, index, dimension));
  return {
    dimension,
    size: padded(spec.size, 1),
    periodic: padded(boundaries, "open").map((boundary) => boundary !== "open"),
    twist: padded(boundaries, "open").map((boundary) =>
      typeof boundary === "string" ? 0 : boundary.twist / (2 * Math.PI),
    ),
    orbitals: placed,
    slotCount,
  };
}

export function checkSize(size: readonly number[]): readonly number[] {
  const isLength = (length: number): boolean => Number.isInteger(length) && length >= 1;
  if (Array.isArray(size) && size.length >= 1 && size.length <= 3 && size.every(isLength)) {
    return size;
  }
  throw new InputError(
    `a model's size must list one to three whole numbers from 1 up, got ${JSON.stringify(size)}`,
  );
}

export function latticeOf({ dimension, size, periodic, orbitals }: Supercell): Lattice {
  return {
    size: size.slice(0, dimension),
    periodic: periodic.slice(0, dimension),
    orbitals: orbitals.length,
  };
}

/** The number of an orbital of a cell in the complete lattice, or −1 if the cell lies outside it. */
export function slotOf(
  { size, orbitals }: Pick<Supercell, "size" | "orbitals">,
  cell: readonly number[],
  orbital: number,
): number {
  if (cell.some((x, axis) => x < 0 || x >= size[axis])) return -1;
  return ((cell[0] * size[1] + cell[1]) * size[2] + cell[2]) * orbitals.length + orbital;
}

/** Whether `value` is a list of `length` finite numbers. */
export function isVector(value: unknown, length: number): value is readonly number[] {
  return Array.isArray(value) && value.length === length && value.every(Number.isFinite);
}

/** `items` filled up to three. */
export function padded<T>(items: readonly T[], filler: T): T[] {
  return [items[0] ?? filler, items[1] ?? filler, items[2] ?? filler];
}

function boundariesPerAxis(given: Boundary | readonly Boundary[], dimension: number): Boundary[] {
  const boundaries = Array.isArray(given) ? given : Array(dimension).fill(given);
  if (boundaries.length !== dimension) {
    throw new InputError(
      `give one boundary, or one for each of the ${dimension} axes; got ${boundaries.length}`,
    );
  }
  for (const boundary of boundaries) {
    refuseUnknownFields("a boundary", boundary, { twist: true });
    if (boundary !== "periodic" && boundary !== "open" && !Number.isFinite(boundary?.twist)) {
      throw new InputError(
        `a boundary is "periodic", "open" or {twist: radians}, got ${JSON.stringify(boundary)}`,
      );
    }
  }
  return boundaries;
}

function twisted(
  boundaries: Boundary[],
  { twist, size }: Pick<ModelSpec, "twist" | "size">,
): Boundary[] {
  if (twist === undefined) return boundaries;
  const isOpen = (axis: number): boolean => (boundaries[axis] ?? "open") === "open";
  const angles = Array.isArray(twist) ? twist : size.map((_, axis) => (isOpen(axis) ? 0 : twist));
  if (angles.length > 3 || ![twist].flat().every(Number.isFinite)) {
    throw new InputError(
      `a twist is in radians, one for all axes or one for each, got ${JSON.stringify(twist)}`,
    );
  }
  if (size.every((_, axis) => isOpen(axis)))
    throw new InputError("a twist needs a periodic axis, and all are open");
  const stray = angles.findIndex((angle, axis) => angle !== 0 && isOpen(axis));
  if (stray >= 0)
    throw new InputError(`there is no twist along axis ${stray + 1}, which is not periodic`);
  const lacking = size.findIndex(
    (cells, axis) => axis >= angles.length && cells > 1 && !isOpen(axis),
  );
  if (lacking >= 0)
    throw new InputError(`the twist needs an angle for axis ${lacking + 1} too, which is periodic`);
  return boundaries.map((end, axis) => (isOpen(axis) ? end : { twist: angles[axis] ?? 0 }));
}

function checkOrbital(orbital: Orbital, index: number, dimension: number): PlacedOrbital {
  if (typeof orbital !== "object" || orbital === null) {
    throw new InputError(`orbital ${index} must be {position, energy}, got ${orbital}`);
  }
  const { position = Array(dimension).fill(0), energy = 0 } = orbital;
  if (!isVector(position, dimension)) {
    throw new InputError(
      `orbital ${index} needs a position of ${dimension} numbers, got ${JSON.stringify(position)}`,
    );
  }
  if (!Number.isFinite(energy) && !isSpinMatrix(energy)) {
    throw new InputError(
      `orbital ${index} needs a finite real energy or a 2 × 2 matrix, got ${energy}`,
    );
  }
  return { position: padded(position, 0), energy };
}
