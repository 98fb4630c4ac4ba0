import { UNIT_VECTORS } from "../../electronic/models/positions.js";
import { dot, norm, type Vector } from "../../electronic/system/frame.js";
import type { Geometry, Lattice } from "../../linalg/geometry.js";
import { InputError } from "../../support/errors.js";
import type { Slice } from "./controls.js";
import { slabOf } from "./slab.js";

/** The points of a field that a picture shows, along one or two axes. */
export interface Section {
  readonly axes: readonly { readonly label: string; readonly at: Float64Array }[];
  readonly values: Float64Array;
  /** How the points were chosen, for the subtitle. */
  readonly remarks: readonly string[];
  /** The area for each point, where the lattice tells. */
  readonly area?: number;
  /** Where the points are cells of an upright grid: how many there are along each axis. */
  readonly grid?: readonly number[];
}

const minus = (a: Vector, b: Vector, times = 1): Vector => a.map((x, k) => x - times * b[k]);
const unit = (a: Vector): Vector => a.map((x) => x / norm(a));

/** Orbitals nearer than this part of a lattice vector are drawn as one point, with their sum. */
const SAME_PLACE = 0.12;
/** In ångström: the most that this may be, in a large cell. */
const WITHIN_AN_ATOM = 0.6;
/** A cell with more orbitals is a structure, whose layers must not be summed where they cross. */
const MANY_ORBITALS = 100;

/** Refuses a slice that the geometry does not have. */
export function checkSlice({ lattice, positions }: Geometry, slice?: Slice): void {
  if (!slice) return;
  if (!slice.isLayer) {
    if (!positions) throw new InputError("a slice at a plane needs the sites' positions");
    slabOf(positions, slice);
    return;
  }
  const { size = [] } = lattice ?? {};
  if (
    !(slice.at < size[slice.axis]) ||
    !size.some((cells, axis) => cells > 1 && axis !== slice.axis)
  ) {
    throw new InputError(
      `there is no layer ${slice.at} across axis ${slice.axis + 1} to draw: the system has ` +
        (lattice ? `${size.join(" × ")} cells, and layers count from 0` : "no lattice"),
    );
  }
}

export function sectionOf(geometry: Geometry, values: Float64Array, slice?: Slice): Section {
  checkSlice(geometry, slice);
  const { lattice, positions } = geometry;
  if (lattice?.size.some((length) => length > 1) && (slice?.isLayer ?? true)) {
    return latticeSection(lattice, positions, values, slice);
  }
  const cloud = positions && cloudSection(positions, values, slice);
  return cloud ?? { axes: [{ label: "site", at: values.map((_, k) => k) }], values, remarks: [] };
}

/** The whole of a lattice with one or two axes of more than one cell; else one layer. */
function latticeSection(
  lattice: Lattice,
  positions: Float64Array | undefined,
  values: Float64Array,
  slice?: Slice,
): Section {
  const { size, orbitals } = lattice;
  const [long, sliced] = [
    size.flatMap((length, axis) => (length > 1 ? [axis] : [])),
    slice?.axis ?? 2,
  ];
  const shown = long.filter((axis) => axis !== sliced || (!slice && long.length < 3));
  const layer = slice ? slice.at : long.length === 3 ? Math.floor(size[sliced] / 2) : 0;
  const { siteAt, strides, vectors, offsets } = unitCell(lattice, positions);

  const directions = planeOf(shown.map((axis) => vectors[axis]));
  const project = (vector: Vector): Vector => directions.map(({ along }) => dot(along, vector));
  const steps = shown.map((axis) => project(vectors[axis]));
  const layerOrigin = project(vectors[sliced].map((length) => layer * length));
  const reach = SAME_PLACE * Math.min(...steps.map((step) => Math.hypot(...step)));
  const groups = groupByPlace(
    offsets.map(project),
    orbitals > MANY_ORBITALS ? 0 : Math.min(reach, WITHIN_AN_ATOM),
  );

  const [width, height = 1] = shown.map((axis) => size[axis]);
  const [across, up = 0] = shown.map((axis) => strides[axis]);
  const sums = new Float64Array(width * height * groups.length);
  const at = directions.map(() => new Float64Array(sums.length));
  let count = 0;
  for (let i = 0; i < width; i++) {
    for (let j = 0; j < height; j++) {
      const cell = i * across + j * up + layer * (strides[sliced] ?? 0);
      for (const { place, members } of groups) {
        let present = false;
        for (const orbital of members) {
          const site = siteAt(cell + orbital);
          if (site < 0) continue;
          sums[count] += values[site];
          present = true;
        }
        if (!present) continue;
        for (let d = 0; d < at.length; d++) {
          at[d][count] = layerOrigin[d] + place[d] + i * steps[0][d] + j * (steps[1]?.[d] ?? 0);
        }
        count++;
      }
    }
  }

  const remarks = [`${size.join(" × ")} cells`];
  if (slice || long.length === 3)
    remarks.push(`layer ${layer} of the ${["first", "second", "third"][sliced]} axis`);
  if (groups.length < orbitals) {
    remarks.push(
      groups.length === 1 ? `sum of ${orbitals} orbitals` : "orbitals at one place summed",
    );
  }
  const [[a, b], [c, d] = [0, 0]] = steps;
  const upright = groups.length === 1 && Math.abs(b) + Math.abs(c) < 1e-6 * reach;
  return {
    axes: directions.map(({ label }, k) => ({
      label: positions ? label : `cell along axis ${shown[k] + 1}`,
      at: at[k].subarray(0, count),
    })),
    values: sums.subarray(0, count),
    remarks,
    area: Math.abs(a * d - b * c) / groups.length,
    grid: upright ? [width, height] : undefined,
  };
}

/** The lattice vectors and the orbitals' places in cell 0, as the sites' positions imply them. */
function unitCell(
  { size, orbitals, slots }: Lattice,
  positions: Float64Array | undefined,
): { siteAt: (slot: number) => number; strides: number[]; vectors: Vector[]; offsets: Vector[] } {
  const strides = size.map((_, axis) => size.slice(axis + 1).reduce((a, b) => a * b, orbitals));
  const slotCount = size[0] * strides[0];
  const sites = slots && new Int32Array(slotCount).fill(-1);
  if (sites) slots.forEach((slot, site) => (sites[slot] = site));
  const siteAt = (slot: number): number => (sites ? sites[slot] : slot);
  const offsets: Vector[] = Array.from({ length: orbitals }, () => [0, 0, 0]);
  if (!positions) return { siteAt, strides, vectors: UNIT_VECTORS, offsets };

  const positionAt = (slot: number): Vector => [
    ...positions.subarray(3 * siteAt(slot)).subarray(0, 3),
  ];
  const cellAlong = (axis: number, slot: number): number =>
    Math.floor(slot / strides[axis]) % size[axis];
  const vectors = UNIT_VECTORS.map((fallback, axis) => {
    for (let slot = 0; size[axis] > 1 && slot < slotCount; slot++) {
      const next = slot + strides[axis];
      if (cellAlong(axis, slot) + 1 < size[axis] && siteAt(slot) >= 0 && siteAt(next) >= 0) {
        return minus(positionAt(next), positionAt(slot));
      }
    }
    return fallback;
  });
  for (let orbital = 0; orbital < orbitals; orbital++) {
    let slot = orbital;
    while (slot < slotCount && siteAt(slot) < 0) slot += orbitals;
    if (slot >= slotCount) continue;
    offsets[orbital] = size.reduce(
      (position: Vector, _, axis) => minus(position, vectors[axis], cellAlong(axis, slot)),
      positionAt(slot),
    );
  }
  return { siteAt, strides, vectors, offsets };
}

/** Orthonormal directions that span one or two vectors: Cartesian ones where those will do. */
function planeOf(vectors: readonly Vector[]): { label: string; along: Vector }[] {
  const used = [0, 1, 2].filter((k) => vectors.some((vector) => Math.abs(unit(vector)[k]) > 0.01));
  if (used.length === vectors.length)
    return used.map((k) => ({ label: "xyz"[k], along: UNIT_VECTORS[k] }));
  const along = unit(vectors[0]);
  const across = vectors.slice(1).map((vector) => unit(minus(vector, along, dot(along, vector))));
  return [along, ...across].map((direction, k) => ({
    label: `distance ${k === 0 ? "along" : "across"} the rows of cells`,
    along: direction,
  }));
}

function groupByPlace(
  places: readonly Vector[],
  reach: number,
): { place: Vector; members: number[] }[] {
  const groups: { place: Vector; members: number[] }[] = [];
  const exact = new Map<string, (typeof groups)[number]>();
  places.forEach((place, orbital) => {
    const near =
      reach > 0
        ? groups.find((group) => Math.hypot(...minus(group.place, place)) <= reach)
        : exact.get(place.join());
    if (near) near.members.push(orbital);
    else exact.set(place.join(), groups[groups.push({ place, members: [orbital] }) - 1]);
  });
  return groups;
}

/** Sites at any places. Those that the picture shows at one point are summed. */
function cloudSection(
  positions: Float64Array,
  values: Float64Array,
  plane?: Slice,
): Section | undefined {
  const { axes: shown, holds, remarks } = slabOf(positions, plane);
  if (shown.length === 0) return undefined;
  const points = new Map<string, number[]>();
  values.forEach((value, site) => {
    if (!holds(site)) return;
    const place = shown.map(({ at }) => at[site]);
    const key = place.join();
    points.set(key, [(points.get(key)?.[0] ?? 0) + value, ...place]);
  });
  const rows = [...points.values()].sort((a, b) => a[1] - b[1]);
  const column = (k: number): Float64Array => Float64Array.from(rows, (row) => row[k]);
  return {
    axes: shown.map(({ label }, k) => ({ label, at: column(k + 1) })),
    values: column(0),
    remarks,
  };
}
