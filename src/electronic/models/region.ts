import { InputError } from "../../support/errors.js";
import { type Crystal } from "../system/crystal.js";
import { upRowOf } from "../system/spin.js";
import { image } from "./assemble.js";
import { cellOf, sitePositions } from "./positions.js";
import type { LatticeOptions, Shape } from "./spec.js";
import { latticeOf, type Supercell } from "./supercell.js";
import { COMPUTED_TERMS, forEachInto, listedSource } from "./term-source.js";
import { firstOfKind, nextOfKind, removeDangling } from "./trim.js";
import { vacantSlots } from "./vacancies.js";

/**
 * The slots of the complete lattice that keep their site, ascending, unless all do; and with `trim`,
 * those that it removed.
 */
export function occupiedSlots(
  crystal: Crystal,
  options: LatticeOptions,
  supercell: Supercell,
): { slots?: Int32Array; trimmed?: Int32Array } {
  const { vacancies, shape, trim } = options;
  if (vacancies === undefined && shape === undefined && !trim) return {};
  const { orbitals } = crystal;
  const up = upRowOf(crystal.spin, orbitals.length);
  const atoms = firstOfKind(orbitals.length, (k) => orbitals[up(k)].atom ?? -1 - up(k));
  const kept = vacantSlots(options, supercell, atoms).map((vacant) => 1 - vacant);
  requireSome(kept, "the vacancies leave no site");
  if (shape !== undefined) {
    const rowOf = (slot: number): number => slot - (slot % atoms.length) + up(slot % atoms.length);
    keepInside(kept, shape, sitePositions(crystal, latticeOf(supercell)), rowOf);
  }
  const untrimmed = trim ? kept.slice() : undefined;
  if (trim) trimCrystal(kept, crystal, supercell);
  const slots = keptIndices(kept);
  return {
    slots: slots.length < supercell.slotCount ? slots : undefined,
    trimmed: untrimmed && keptIndices(untrimmed.map((was, slot) => was - kept[slot])),
  };
}

export function keptIndices(kept: Uint8Array): Int32Array {
  return new Int32Array(kept.length).map((_, index) => index).filter((index) => kept[index]);
}

export function requireSome(kept: Uint8Array, refusal: string): void {
  if (!kept.includes(1)) throw new InputError(refusal);
}

export const NOTHING_AFTER_TRIM = "trimming leaves no site: none has two neighbours that stay";

/** Clears `kept` at the sites outside a shape. A spinor is where its up row is. */
export function keepInside(
  kept: Uint8Array,
  shape: Shape,
  positions: Float64Array,
  upRow: (site: number) => number,
): void {
  if (typeof shape !== "function") {
    throw new InputError(`a shape is a function of x, y and z, got ${JSON.stringify(shape)}`);
  }
  for (let site = 0; site < kept.length; site++) {
    const at = 3 * upRow(site);
    if (!shape(positions[at], positions[at + 1], positions[at + 2])) kept[site] = 0;
  }
  if (kept.includes(1)) return;
  const spans = [..."xyz"].map((name, axis) => {
    const along = positions.filter((_, k) => k % 3 === axis);
    const ends = [Math.min, Math.max].map((pick) => along.reduce((a, b) => pick(a, b)));
    return `${name} from ${ends.map((end) => Number(end.toPrecision(5))).join(" to ")}`;
  });
  throw new InputError(`the shape leaves no site: the sample has ${spans.join(", ")}`);
}

/**
 * Clears `kept` at dangling sites. The orbitals of an atom, or at one place, count as one site and
 * go together. `isBeyond` says whether a site outside an open face exists, as it does in a lead.
 */
export function trimCrystal(
  kept: Uint8Array,
  crystal: Crystal,
  { size, periodic }: Supercell,
  isBeyond?: (cell: readonly number[], orbital: number) => boolean,
): void {
  const { orbitals, vectors } = crystal;
  const count = orbitals.length;
  const isPlaced = vectors && (!crystal.unplaced || count === 1);
  const up = upRowOf(crystal.spin, count);
  const first = firstOfKind(count, (k) => {
    const { atom, position, offset } = orbitals[up(k)];
    return atom ?? (isPlaced ? `${position} ${offset}` : -1 - up(k));
  });
  const next = nextOfKind(first);
  const terms =
    COMPUTED_TERMS.get(crystal)?.hamiltonian ?? listedSource(crystal.hamiltonian, count);
  const nodeOf = (slot: number): number => slot - (slot % count) + first[slot % count];

  // One more node stands for all that lies beyond, and has neighbours enough to stay.
  const beyond = kept.length;
  const nodes = new Uint8Array(beyond + 1).fill(1, beyond);
  kept.forEach((isKept, slot) => (nodes[nodeOf(slot)] |= isKept));
  removeDangling(nodes, (node, visit) => {
    if (node === beyond) return [0, 1].forEach((side) => visit(beyond, side));
    const [x, y, z] = cellOf(node, size, count);
    for (let to = node % count; to >= 0; to = next[to]) {
      forEachInto(terms, to, ({ dx, dy, dz, from, re, im }) => {
        if ((re === 0 && im === 0) || (first[from] === first[to] && !dx && !dy && !dz)) return;
        const i = image(x - dx, size[0], periodic[0]);
        const j = image(y - dy, size[1], periodic[1]);
        const k = image(z - dz, size[2], periodic[2]);
        const step = (dx * 2 ** 17 + dy) * 2 ** 17 + dz;
        if (i >= 0 && j >= 0 && k >= 0) {
          visit(((i * size[1] + j) * size[2] + k) * count + first[from], step);
        } else if (isBeyond?.([i < 0 ? x - dx : i, j < 0 ? y - dy : j, k < 0 ? z - dz : k], from)) {
          visit(beyond, step + first[from] / count);
        }
      });
    }
  });
  kept.forEach((_, slot) => (kept[slot] &= nodes[nodeOf(slot)]));
  requireSome(kept, NOTHING_AFTER_TRIM);
}
