// A face with a lead is no edge: it has no wall, and a site there is not left dangling.
import { hermitianPart } from "../../../linalg/sparse/hermitian.js";
import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../../linalg/sparse/triplets.js";
import { InputError, unlessRefused } from "../../../support/errors.js";
import { sitePositions } from "../../models/positions.js";
import { diagonal, onOverlap } from "../../models/potential-matrix.js";
import { keptIndices, trimCrystal } from "../../models/region.js";
import { layoutOf, matrixOn } from "../../models/repeat.js";
import { minus, plus } from "../../models/sum.js";
import { wallMatrix, wallsOf, wideTerms, withWalls, type Box } from "../../models/walls.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { entriesOf } from "./blocks.js";
import { faceOf, type Face } from "./face-text.js";
import { sitesOfLead } from "./face.js";

export function hasFace({ leads }: { readonly leads?: unknown }): boolean {
  return Array.isArray(leads) && leads.some((lead) => typeof lead === "string");
}

/** What a face is made from, beside the crystal. */
export function faceDependence(
  { trimmed, overlapPotential }: Hamiltonian,
  options: { readonly leads?: unknown },
): Partial<Hamiltonian> {
  return hasFace(options) ? { trimmed, overlapPotential } : {};
}

/**
 * The device as it is once its leads are attached. Sites that `trim` removed only for want of a
 * neighbour in a lead come back, numbered after the system's own.
 */
export function withFacesJoined(leads: unknown, device: Hamiltonian): Hamiltonian {
  const named = (Array.isArray(leads) ? leads : []).filter((lead) => typeof lead === "string");
  // A faulty lead is refused by name when it is built.
  const faces = named.flatMap((lead) => unlessRefused(() => faceOf(lead, device)) ?? []);
  return faces.length > 0 ? withoutWalls(faces, untrimmed(faces, device)) : device;
}

function withoutWalls(faces: readonly Face[], device: Hamiltonian): Hamiltonian {
  const { crystal } = faces[0];
  const wide = wideTerms(crystal);
  if (wide.length === 0) return device;
  const sample = layoutOf(device, crystal);
  const closed = wallsOf(sample.supercell);
  const opened = (cell: readonly number[]): Box => {
    const [low, high] = [[...closed.low], [...closed.high]];
    for (const face of faces) {
      if (cell.some((x, k) => x < face.low[k] || x >= face.high[k])) continue;
      (face.side > 0 ? high : low)[face.axis] = face.side * Infinity;
    }
    return { low, high };
  };
  const change = minus(
    wallMatrix(wide, sample, opened),
    wallMatrix(wide, sample, () => closed),
  );
  return { ...device, matrix: hermitianPart(plus(device.matrix, change)) };
}

function untrimmed(faces: readonly Face[], device: Hamiltonian): Hamiltonian {
  const { trimmed, geometry, overlapPotential } = device;
  const own = geometry?.lattice?.slots;
  if (!trimmed?.slots.length || !geometry?.lattice || !own) return device;
  const { crystal, supercell, fluxes } = faces[0];
  const kept = new Uint8Array(supercell.slotCount);
  for (const slots of [own, trimmed.slots]) slots.forEach((slot) => (kept[slot] = 1));
  const inLeads = faces.map((face) => sitesOfLead(face, device));
  trimCrystal(kept, crystal, supercell, (cell, orbital) =>
    faces.some(({ axis, side }, lead) => {
      const isOutside = side > 0 ? cell[axis] >= supercell.size[axis] : cell[axis] < 0;
      return isOutside && inLeads[lead](cell, orbital);
    }),
  );
  const restored = [...trimmed.slots.keys()].filter((k) => kept[trimmed.slots[k]]);
  if (restored.length === 0) return device;

  const after = (first: ArrayLike<number>, rest: ArrayLike<number>): number[] => [
    ...Array.from(first),
    ...restored.map((k) => rest[k]),
  ];
  const zeros = new Float64Array(own.length);
  const slots = Int32Array.from(after(own, trimmed.slots));
  const onSite = Float64Array.from(after(zeros, trimmed.onSite));
  const potential = Float64Array.from(after(overlapPotential ?? zeros, trimmed.onOverlap));
  if (onSite.includes(NaN) || potential.includes(NaN)) {
    throw new InputError(
      "the leads need sites that trimming removed from their faces, and the potential has no value " +
        "there: give it as an expression or a function, or leave trimming out",
    );
  }
  const sample = { supercell, faces: fluxes, slots: keptIndices(kept) };
  const siteAt = new Map(Array.from(slots, (slot, site) => [slot, site]));
  const renumbered = (sites: Int32Array): Int32Array =>
    sites.map((site) => siteAt.get(sample.slots[site]) as number);
  const whole = (part: "hamiltonian" | "overlap"): SparseMatrix => {
    const { rows, columns, re, im } = entriesOf(hermitianPart(matrixOn(crystal, part, sample)));
    return fromTriplets({
      size: slots.length,
      rows: renumbered(rows),
      columns: renumbered(columns),
      re,
      im,
    });
  };
  const s = device.overlap && crystal.overlap && whole("overlap");
  let h = plus(whole("hamiltonian"), diagonal(onSite));
  if (s) h = plus(h, onOverlap(s, potential));
  h = withWalls(h, crystal, { ...sample, slots });

  const lattice = { ...geometry.lattice, slots };
  const positions = geometry.positions && sitePositions(crystal, lattice);
  return {
    ...device,
    matrix: bordered(device.matrix, h),
    overlap: device.overlap && bordered(device.overlap, s ?? diagonal(onSite.map(() => 1))),
    overlapPotential: potential,
    geometry: { ...geometry, lattice, positions },
  };
}

/** A matrix with the rows and columns of a larger one that lie beyond its own. */
function bordered(inner: SparseMatrix, outer: SparseMatrix): SparseMatrix {
  const [own, all] = [entriesOf(inner), entriesOf(outer)];
  const isBorder = (_: number, e: number): boolean =>
    Math.max(all.rows[e], all.columns[e]) >= inner.size;
  const [rows, columns, re, im] = (["rows", "columns", "re", "im"] as const).map((part) => [
    ...own[part],
    ...all[part].filter(isBorder),
  ]);
  return hermitianPart(fromTriplets({ size: outer.size, rows, columns, re, im }));
}
