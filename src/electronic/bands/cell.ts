import { InputError } from "../../support/errors.js";
import { rotated, wholeQuanta } from "../models/phases.js";
import { cellOf } from "../models/positions.js";
import { slotOf, type Supercell } from "../models/supercell.js";
import { wallsOf, wallTerms, wideTerms } from "../models/walls.js";
import { couplingsFrom, type Crystal, type Term } from "../system/crystal.js";
import { scaled } from "../system/frame.js";
import type { Zone } from "./path.js";
import type { KPath, SampleCell } from "./result.js";
import { agree, areAlike, follow, termsByOrbital, type Survey } from "./survey.js";

/** H(R), and S(R) or the compact stencil's B(R), of some sites. R counts cells of the sample. */
export type CellTerms = Pick<Crystal, "hamiltonian" | "overlap" | "mass">;

/**
 * The cell of a sample: one of the crystal's along each periodic axis on which the sample repeats,
 * and else the whole side. A periodic face of it holds whole flux quanta. `settled` gives the
 * length along an axis that repeats whatever the sample's boundary, as a surface's does.
 */
export function cellOfSample(survey: Survey, settled?: { axis: number; cells: number }): Supercell {
  const { supercell, faces } = survey;
  const size = supercell.size.map((side, axis) => (axis === settled?.axis ? settled.cells : side));
  const periodic = supercell.periodic.map((repeats, axis) => repeats || axis === settled?.axis);
  for (const axis of [2, 1, 0]) {
    if (!periodic[axis] || axis === settled?.axis) continue;
    const repeats = Array.from({ length: size[axis] }).every((_, x) =>
      areAlike(survey, axis, 0, x),
    );
    if (repeats && holdsFlux(faces, size.with(axis, 1), periodic)) size[axis] = 1;
  }
  // Each cell takes its share of a twist, so that the sample's own levels are at whole steps of k.
  const twist = supercell.twist.map((turns, axis) =>
    axis === settled?.axis ? 0 : (turns * size[axis]) / supercell.size[axis],
  );
  const slotCount = size.reduce((all, cells) => all * cells, supercell.orbitals.length);
  return { ...supercell, size, periodic, twist, slotCount };
}

export function holdsFlux(
  faces: Survey["faces"],
  size: readonly number[],
  periodic: readonly boolean[],
): boolean {
  return faces.every(
    ({ a, b, flux }) => !periodic[a] || !periodic[b] || wholeQuanta(flux * size[a] * size[b]).fits,
  );
}

/** The slots of the sample that hold the sites of a cell, which starts at `origin`. */
export function slotsIn(survey: Survey, cell: Supercell, origin = [0, 0, 0]): number[] {
  const count = cell.orbitals.length;
  return Array.from({ length: cell.slotCount }, (_, slot) => {
    const at = cellOf(slot, cell.size, count).map((x, axis) => x + origin[axis]);
    return slotOf(survey.supercell, at, slot % count);
  }).filter((slot) => !Number.isNaN(survey.onSite[slot]));
}

/**
 * The terms between the sites in these slots. They are those of one cell, or of a row of cells
 * along the axis `unrolled`, along which R is then 0. Every cell is in the gauge of the first.
 */
export function termsAmong(
  survey: Survey,
  cell: Supercell,
  slots: readonly number[],
  unrolled?: number,
): CellTerms {
  const { crystal, supercell, faces, onSite, onOverlap, bonds } = survey;
  const [wide, walls] = [wideTerms(crystal), wallsOf(supercell)];
  if (unrolled === undefined && isCrystalsOwn(survey, cell, slots)) return crystal;

  const count = crystal.orbitals.length;
  const metric = crystal.overlap ?? crystal.mass;
  const [hoppings, overlaps] = [crystal.hamiltonian, metric].map((all) =>
    termsByOrbital(all, count),
  );
  const siteAt = new Map(slots.map((slot, site) => [slot, site]));
  const [h, s]: Term[][] = [[], []];
  slots.forEach((slot, from) => {
    const [at, orbital] = [cellOf(slot, supercell.size, count), slot % count];
    const within = at.map((x, axis) => x % cell.size[axis]);
    const placed = (term: Term): Term | undefined => {
      const { target, home, turns } = follow(cell, faces, within, term);
      if (home.includes(-1)) return undefined;
      const end = at.map((x, axis) => x - within[axis] + (axis === unrolled ? target : home)[axis]);
      const to = siteAt.get(slotOf(supercell, end, term.to));
      if (to === undefined) return undefined;
      const [dx, dy, dz] = target.map((x, axis) =>
        axis === unrolled ? 0 : (x - home[axis]) / cell.size[axis],
      );
      return { dx, dy, dz, from, to, ...rotated(term, turns) };
    };
    for (const term of [
      hoppings[orbital],
      wallTerms(wide, at, walls).filter((term) => term.from === orbital),
      bonds.get(slot) ?? [],
    ].flat()) {
      const hopping = placed(term);
      if (hopping) h.push(hopping);
    }
    if (!crystal.mass) h.push({ dx: 0, dy: 0, dz: 0, from, to: from, re: onSite[slot], im: 0 });
    for (const term of overlaps[orbital].map(placed)) {
      if (!term) continue;
      s.push(term);
      const other = slots[term.to];
      const energy = crystal.mass ? onSite[other] : (onOverlap[slot] + onOverlap[other]) / 2;
      if (energy !== 0) h.push({ ...term, re: energy * term.re, im: energy * term.im });
    }
  });
  const terms = { hamiltonian: couplingsFrom(h) };
  return metric ? { ...terms, [crystal.mass ? "mass" : "overlap"]: couplingsFrom(s) } : terms;
}

function isCrystalsOwn(survey: Survey, cell: Supercell, slots: readonly number[]): boolean {
  const { crystal, faces, onSite, onOverlap, bonds, scales } = survey;
  const isBare = (slot: number, orbital: number): boolean =>
    !bonds.has(slot) && onOverlap[slot] === 0 && agree(0, onSite[slot], scales[orbital] / 100);
  return (
    cell.slotCount === scales.length &&
    slots.length === scales.length &&
    faces.length === 0 &&
    cell.twist.every((turns) => turns === 0) &&
    [0, 1, 2].every((axis) => cell.periodic[axis] || !isCrossed(crystal, axis)) &&
    slots.every(isBare)
  );
}

/** Whether the crystal has terms between the cells along an axis. */
function isCrossed({ hamiltonian, overlap }: Crystal, axis: number): boolean {
  for (const { places } of overlap ? [hamiltonian, overlap] : [hamiltonian]) {
    for (let p = axis; p < places.length; p += 5) if (places[p] !== 0) return true;
  }
  return false;
}

/** How a result names its cell. */
export function describeCell({ dimension, vectors }: Crystal, cell: Supercell): SampleCell {
  return {
    size: cell.size.slice(0, dimension),
    periodic: cell.periodic.slice(0, dimension),
    vectors: vectors?.map((vector, axis) => scaled(vector, cell.size[axis])) ?? null,
  };
}

/**
 * The Brillouin zone of a cell, without the axes that are `cut`. A path that the crystal suggests
 * goes through the same wave vectors, or their projections.
 */
export function zoneOf(crystal: Crystal, cell: Supercell, cut: readonly number[]): Zone {
  const { dimension, suggestedPath } = crystal;
  const inZone = (k: readonly number[]): number[] =>
    k.map((x, axis) => (cut.includes(axis) ? 0 : x * cell.size[axis]));
  return {
    dimension,
    cut,
    vectors: describeCell(crystal, cell).vectors ?? undefined,
    suggestedPath: suggestedPath && {
      ...suggestedPath,
      path: suggestedPath.path.map((corner) => ({ ...corner, k: inZone(corner.k) })),
    },
  };
}

/** The axes along which the crystal goes on, and the cell ends. */
export function cutAxes(crystal: Crystal, { periodic }: Supercell): number[] {
  return [0, 1, 2].filter((axis) => !periodic[axis] && isCrossed(crystal, axis));
}

/** A coordinate along a cut axis would have no effect, and was most likely meant for another. */
export function requireInZone({ kpoints }: KPath, cut: readonly number[]): void {
  for (const axis of cut) {
    const stray = kpoints.findLast((k) => k[axis] !== 0);
    if (!stray) continue;
    throw new InputError(
      `there is no wave vector along axis ${axis + 1}, where the crystal is cut, but a k-point is ` +
        `(${stray.join(", ")}): give a coordinate for each of the crystal's axes, with 0 as coordinate ${axis + 1}`,
    );
  }
}
