import { mapParts } from "../../../linalg/complex.js";
import { hermitianPart } from "../../../linalg/sparse/hermitian.js";
import { findEntry, type SparseMatrix } from "../../../linalg/sparse/matrix.js";
import { fromTriplets } from "../../../linalg/sparse/triplets.js";
import { InputError } from "../../../support/errors.js";
import { siteFinder } from "../../models/assemble.js";
import { hoppingTurns, rotated } from "../../models/phases.js";
import { cellOf } from "../../models/positions.js";
import { trimCrystal } from "../../models/region.js";
import { plus } from "../../models/sum.js";
import { slotOf } from "../../models/supercell.js";
import { wallsOf, wallTerms, wideTerms, type Box } from "../../models/walls.js";
import { termsOf, type Couplings, type Crystal } from "../../system/crystal.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import { entriesOf, type HalfChain } from "./blocks.js";
import { faceOf, type Face } from "./face-text.js";

/** The number of an orbital in a cell that has been brought into range, or −1 if there is none. */
type Numbering = (cell: readonly number[], orbital: number) => number;

/** The most cells that any term reaches along an axis, and 1 at least. */
export function reachOf({ hamiltonian, overlap }: Crystal, axis: number): number {
  let reach = 1;
  for (const couplings of overlap ? [hamiltonian, overlap] : [hamiltonian]) {
    for (const { dx, dy, dz, re, im } of termsOf(couplings)) {
      if (re !== 0 || im !== 0) reach = Math.max(reach, Math.abs([dx, dy, dz][axis]));
    }
  }
  return reach;
}

/**
 * The lead that continues the system's crystal beyond a face, in the sample's magnetic field. Every
 * layer of it is in the gauge of the sample's first, so the leads of opposite faces are one chain.
 */
export function leadOfFace(text: string, device: Hamiltonian): HalfChain {
  const face = faceOf(text, device);
  const { axis, side, crystal, supercell } = face;
  const length = supercell.size[axis];
  const depth = reachOf(crystal, axis);
  if (length < depth) {
    throw new InputError(
      `the crystal's hoppings reach over ${depth} cells along ${"xyz"[axis]}, and the sample must ` +
        `be that long; it has ${length}`,
    );
  }
  const layerAt = (start: number): Box => ({
    low: face.low.with(axis, start),
    high: face.high.with(axis, start + depth),
  });
  const orbitals = crystal.orbitals.length;
  const home = layerAt(0);
  const isInLead = sitesOfLead(face, device);
  const layer = { ...supercell, size: supercell.size.with(axis, depth) };
  let size = 0;
  const numbers = new Int32Array((supercell.slotCount / length) * depth).map((_, slot) =>
    isInLead(cellOf(slot, layer.size, orbitals), slot % orbitals) ? size++ : -1,
  );
  const inLayer =
    (start: number): Numbering =>
    (cell, orbital) =>
      numbers[slotOf(layer, cell.with(axis, cell[axis] - start), orbital)] ?? -1;
  const inDevice = siteFinder({
    supercell,
    faces: face.fluxes,
    slots: device.geometry?.lattice?.slots,
  });
  const outside = side > 0 ? length : -depth;
  const whole = { low: [0, 0, 0], high: supercell.size };
  const edge = side > 0 ? length - depth : 0;
  const rim = { low: whole.low.with(axis, edge), high: whole.high.with(axis, edge + depth) };
  const rows = Math.max(size, device.matrix.size);

  const [h, s] = [crystal.hamiltonian, crystal.overlap].map((terms): SparseMatrix[] | undefined => {
    if (!terms) return undefined;
    const block = (box: Box, from: Numbering, start: number, count: number): SparseMatrix =>
      bondsOf(face, terms, box, [from, inLayer(start)], start, count);
    const cell = hermitianPart(block(home, inLayer(0), 0, size));
    const forward = block(home, inLayer(0), depth, size);
    return [cell, forward, block(rim, inDevice, outside, rows)];
  }) as [SparseMatrix[], SparseMatrix[] | undefined];
  if (Boolean(s) !== Boolean(device.overlap)) {
    throw new InputError(
      "the device has an overlap that its crystal lacks: give the lead as matrices",
    );
  }
  requireSamePhases(
    device.matrix,
    bondsOf(face, crystal.hamiltonian, rim, [inDevice, inDevice], 0, rows),
  );
  const { overlapPotential } = device;
  if (s && overlapPotential) {
    // The coupling gains S_ij (V_i + V_j)/2 as any bond does, with V_j = 0 in the lead.
    const bonds = entriesOf(s[2]);
    const gains = mapParts(bonds, (part) =>
      part.map((x, e) => (x * overlapPotential[bonds.rows[e]]) / 2),
    );
    h[2] = plus(h[2], fromTriplets({ size: rows, ...bonds, ...gains }));
  }
  const [cell, forward, coupling] = h.map((block, k) => ({
    h: entriesOf(block),
    ...(s && { s: entriesOf(s[k]) }),
  }));
  return { chain: { size, cell, forward }, side, coupling };
}

/** Whether a lead has an orbital of a cell, at any depth. A trimmed sample has trimmed leads. */
export function sitesOfLead(
  { axis, low, high, crystal, supercell }: Face,
  { trimmed }: Hamiltonian,
): (cell: readonly number[], orbital: number) => boolean {
  const orbitals = crystal.orbitals.length;
  const sheet = {
    ...supercell,
    size: supercell.size.with(axis, 1),
    periodic: supercell.periodic.with(axis, true),
  };
  const kept = new Uint8Array(supercell.slotCount / supercell.size[axis]).map((_, slot) =>
    Number(cellOf(slot, sheet.size, orbitals).every((x, k) => x >= low[k] && x < high[k])),
  );
  if (trimmed) trimCrystal(kept, crystal, sheet);
  return (cell, orbital) => kept[slotOf(sheet, cell.with(axis, 0), orbital)] === 1;
}

/** The terms that start in a box. Their ends are in the gauge of cells `start` further back. */
// prettier-ignore
function bondsOf(face: Face, couplings: Couplings, { low, high }: Box, [rowOf, columnOf]: Numbering[],
  start: number, size: number): SparseMatrix {
  const { supercell, fluxes, axis } = face;
  const terms = [...termsOf(couplings)];
  const wide = couplings === face.crystal.hamiltonian ? wideTerms(face.crystal) : [];
  const sides = wallsOf({ ...supercell, periodic: supercell.periodic.with(axis, true) });
  const [rows, columns, re, im]: number[][] = [[], [], [], []];
  const place = (cell: readonly number[], orbital: number): number[] =>
    cell.map((x, k) => x + supercell.orbitals[orbital].position[k]);
  const addFrom = (cell: number[]): void => {
    for (const term of [...terms, ...wallTerms(wide, cell, sides)]) {
      const target = [cell[0] + term.dx, cell[1] + term.dy, cell[2] + term.dz];
      const image = target.map((x, k) =>
        supercell.periodic[k] ? x - supercell.size[k] * Math.floor(x / supercell.size[k]) : x);
      const [row, column] = [rowOf(cell, term.from), columnOf(image, term.to)];
      if (row < 0 || column < 0) continue;
      const home = place(image.with(axis, image[axis] - start), term.to);
      const turns = hoppingTurns(supercell, fluxes, place(cell, term.from), place(target, term.to), home);
      const value = rotated(term, turns);
      rows.push(row);
      columns.push(column);
      re.push(value.re);
      im.push(value.im);
    }
  };
  for (let x = low[0]; x < high[0]; x++) {
    for (let y = low[1]; y < high[1]; y++) for (let z = low[2]; z < high[2]; z++) addFrom([x, y, z]);
  }
  return fromTriplets({ size, rows, columns, re, im });
}

/** A field that the lead knows nothing of would end in a sheet of flux, which scatters. */
function requireSamePhases(actual: SparseMatrix, expected: SparseMatrix): void {
  const { rows, columns, re, im } = entriesOf(expected);
  rows.forEach((row, e) => {
    const at = row === columns[e] ? -1 : findEntry(actual, row, columns[e]);
    if (at < 0) return;
    const [x, y, modulus] = [actual.re[at], actual.im?.[at] ?? 0, Math.hypot(re[e], im[e])];
    const isTurned =
      Math.abs(Math.hypot(x, y) - modulus) < 1e-12 * modulus &&
      Math.hypot(x - re[e], y - im[e]) > 1e-5 * modulus;
    if (!isTurned) return;
    throw new InputError(
      `the hopping between the sites ${row} and ${columns[e]} has a phase that the crystal and its ` +
        `uniform field do not explain, so the lead cannot continue it: give the lead as matrices`,
    );
  });
}
