import { hermitianPart } from "../../linalg/sparse/hermitian.js";
import { findEntry, type SparseMatrix } from "../../linalg/sparse/matrix.js";
import { InputError } from "../../support/errors.js";
import { image, type Sample } from "../models/assemble.js";
import { hoppingTurns, rotated } from "../models/phases.js";
import { cellOf } from "../models/positions.js";
import { onOverlap, timesDiagonal } from "../models/potential-matrix.js";
import { layoutOf, matrixOn } from "../models/repeat.js";
import { minus, plus } from "../models/sum.js";
import { slotOf, type Supercell } from "../models/supercell.js";
import { withWalls } from "../models/walls.js";
import { termsOf, type Crystal, type Term } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { upRowOf } from "../system/spin.js";

/** A difference below this, beside the terms that it is a difference of, is rounding. */
const ROUNDING = 1e-12;

/** A sample as its crystal, and what each slot of the complete lattice has beside. */
export interface Survey extends Omit<Sample, "slots"> {
  readonly crystal: Crystal;
  /** The potential on the diagonal, or NaN where there is no site. */
  readonly onSite: Float64Array;
  /** The V of S_ij (V_i + V_j)/2. */
  readonly onOverlap: Float64Array;
  /** Changes to the hoppings that leave a slot, without the field's phases. */
  readonly bonds: ReadonlyMap<number, readonly Term[]>;
  /** The largest term of each orbital in the crystal. */
  readonly scales: Float64Array;
}

/** Accounts for every entry of a system's matrices, or refuses. */
export function surveyOf(system: Hamiltonian): Survey {
  const { crystal, overlap, mass, matrix, overlapPotential } = system;
  if (!crystal) {
    throw new InputError(
      "bands and surfaces need a crystal, such as a model, a structure or a Wannier90 file; this is one finished matrix",
    );
  }
  const sample = layoutOf(system, crystal);
  const { supercell, faces, slots } = sample;
  if ((slots?.length ?? supercell.slotCount) !== matrix.size) {
    throw new InputError("the system's lattice is not one of its crystal's cells");
  }
  if (overlap || crystal.overlap) requireOwnOverlap(system, crystal, sample);

  let known = withWalls(hermitianPart(matrixOn(crystal, "hamiltonian", sample)), crystal, sample);
  if (overlap && overlapPotential) known = plus(known, onOverlap(overlap, overlapPotential));
  let rest = minus(matrix, known);
  const entryOf = (of: SparseMatrix, site: number): number => of.re[findEntry(of, site, site)] ?? 0;
  const energies = new Float64Array(matrix.size).map(
    (_, site) => entryOf(rest, site) / (mass ? entryOf(mass, site) : 1),
  );
  if (mass) rest = minus(rest, timesDiagonal(mass, energies));

  const scales = new Float64Array(crystal.orbitals.length);
  const { places, values } = crystal.hamiltonian;
  for (let p = 3, v = 0; v < values.length; p += 5, v += 2) {
    scales[places[p]] = Math.max(scales[places[p]], Math.abs(values[v]), Math.abs(values[v + 1]));
  }
  const survey = {
    ...{ crystal, supercell, faces, scales },
    onSite: new Float64Array(supercell.slotCount).fill(NaN),
    onOverlap: new Float64Array(supercell.slotCount),
    bonds: new Map<number, Term[]>(),
  };
  const slotAt = (site: number): number => (slots ? slots[site] : site);
  const potentialAt = (site: number): number =>
    Math.abs(mass ? energies[site] : (overlapPotential?.[site] ?? 0));
  let leaving: Term[][] | undefined;
  for (let site = 0; site < matrix.size; site++) {
    const slot = slotAt(site);
    survey.onSite[slot] = energies[site];
    survey.onOverlap[slot] = overlapPotential?.[site] ?? 0;
    for (let e = rest.rowStart[site]; e < rest.rowStart[site + 1]; e++) {
      const [other, re, im] = [rest.columns[e], rest.re[e], rest.im?.[e] ?? 0];
      const scale = scales[slot % scales.length] + potentialAt(site) + potentialAt(other);
      if (other === site || Math.abs(re) + Math.abs(im) <= ROUNDING * scale) continue;
      leaving ??= termsByOrbital(crystal.hamiltonian, scales.length);
      const bond =
        spinFlipBetween(crystal, slot, slotAt(other)) ??
        bondBetween(survey, leaving, slot, slotAt(other));
      if (!bond) {
        throw new InputError(
          `the entry between the sites ${site} and ${other} is not the crystal's, and no single ` +
            "hopping of the crystal joins them, so it is not known which cell it leads to: put it in the model",
        );
      }
      const term = { ...bond.term, ...rotated({ re, im }, -bond.turns) };
      survey.bonds.set(slot, [...(survey.bonds.get(slot) ?? []), term]);
    }
  }
  requireLocalSpin(survey);
  return survey;
}

/** The on-site term between the two rows of a spinor, if the slots are those. */
function spinFlipBetween(
  { spin, orbitals: { length } }: Crystal,
  a: number,
  b: number,
): { term: Term; turns: number } | undefined {
  const [from, to, up] = [a % length, b % length, upRowOf(spin, length)];
  if (a - from !== b - to || up(from) !== up(to)) return undefined;
  return { term: { dx: 0, dy: 0, dz: 0, from, to, re: 0, im: 0 }, turns: 0 };
}

/** A Zeeman field lies on the overlap, so where a site overlaps its own image it only seems on-site. */
function requireLocalSpin({ crystal, supercell, onSite, bonds, scales }: Survey): void {
  if (!crystal.overlap || !crystal.spin) return;
  const { size, periodic } = supercell;
  const up = upRowOf(crystal.spin, scales.length);
  const isSplit = onSite.some((energy, slot) => {
    const orbital = slot % scales.length;
    return bonds.has(slot) || !agree(energy, onSite[slot - orbital + up(orbital)], scales[orbital]);
  });
  if (!isSplit) return;
  for (const { dx, dy, dz, from, to, re, im } of termsOf(crystal.overlap)) {
    const isImage = [dx, dy, dz].every(
      (step, axis) => image(step, size[axis], periodic[axis]) === 0,
    );
    if (from !== to || !(dx || dy || dz) || !(re || im) || !isImage) continue;
    throw new InputError(
      "with an overlap, a Zeeman field that varies needs a sample so large that no site overlaps its own image",
    );
  }
}

export function termsByOrbital(couplings: Crystal["overlap"], orbitals: number): Term[][] {
  const leaving = Array.from({ length: orbitals }, (): Term[] => []);
  for (const term of couplings ? termsOf(couplings) : []) {
    if (term.re !== 0 || term.im !== 0) leaving[term.from].push(term);
  }
  return leaving;
}

/** Where a term from a cell of the supercell ends, brought into it (−1 beyond an open end), and its phase. */
export function follow(
  supercell: Supercell,
  faces: Sample["faces"],
  cell: readonly number[],
  term: Term,
): { target: number[]; home: number[]; turns: number } {
  const { size, periodic, orbitals } = supercell;
  const target = [cell[0] + term.dx, cell[1] + term.dy, cell[2] + term.dz];
  const home = target.map((x, axis) => image(x, size[axis], periodic[axis]));
  const place = (at: readonly number[], orbital: number): number[] =>
    at.map((x, axis) => x + orbitals[orbital].position[axis]);
  const [u, v, w] = [place(cell, term.from), place(target, term.to), place(home, term.to)];
  return { target, home, turns: hoppingTurns(supercell, faces, u, v, w) };
}

/** Whether the sample is the same in the cells x and y along an axis. */
export function areAlike(survey: Survey, axis: number, x: number, y: number): boolean {
  const { supercell, onSite, onOverlap, bonds, scales } = survey;
  const stride = supercell.size.slice(axis + 1).reduce((all, n) => all * n, scales.length);
  for (let start = 0; start < onSite.length; start += stride * supercell.size[axis]) {
    for (let k = 0; k < stride; k++) {
      const [a, b] = [start + x * stride + k, start + y * stride + k];
      const scale = scales[k % scales.length];
      if (!agree(onSite[a], onSite[b], scale + Math.abs(onOverlap[a]))) return false;
      if (!agree(onOverlap[a], onOverlap[b], scale)) return false;
      if (bonds.size > 0 && !haveSameBonds(bonds.get(a), bonds.get(b), scale)) return false;
    }
  }
  return true;
}

/** Equal but for rounding, or both NaN. */
export function agree(a: number, b: number, scale: number): boolean {
  return Object.is(a, b) || Math.abs(a - b) <= ROUNDING * (scale + Math.abs(a));
}

function haveSameBonds(a: readonly Term[] = [], b: readonly Term[] = [], scale: number): boolean {
  const isSame = (p: Term, q: Term): boolean =>
    isSameStep(p, q) && agree(p.re, q.re, scale) && agree(p.im, q.im, scale);
  return a.length === b.length && a.every((p) => b.some((q) => isSame(p, q)));
}

function isSameStep(p: Term, q: Term): boolean {
  return p.dx === q.dx && p.dy === q.dy && p.dz === q.dz && p.to === q.to;
}

/** The crystal's hopping from one slot to another, unless it has none, or one to several images. */
function bondBetween(
  { supercell, faces }: Survey,
  leaving: readonly Term[][],
  from: number,
  to: number,
): { term: Term; turns: number } | undefined {
  const cell = cellOf(from, supercell.size, leaving.length);
  const bonds = leaving[from % leaving.length]
    .map((term) => ({ term, ...follow(supercell, faces, cell, term) }))
    .filter(({ term, home }) => slotOf(supercell, home, term.to) === to);
  return bonds.every(({ term }) => isSameStep(term, bonds[0].term)) ? bonds[0] : undefined;
}

function requireOwnOverlap({ overlap }: Hamiltonian, crystal: Crystal, sample: Sample): void {
  if (overlap && crystal.overlap) {
    const { re, im } = minus(overlap, hermitianPart(matrixOn(crystal, "overlap", sample)));
    if ([re, im ?? []].every((part) => part.every((x) => Math.abs(x) <= ROUNDING))) return;
  }
  throw new InputError(
    "bands and surfaces need the overlap S(R) of every cell, and the system's overlap is not its crystal's",
  );
}
