import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import { closeRows, type OpenRows } from "../../linalg/sparse/open-rows.js";
import { InputError } from "../../support/errors.js";
import { requireMemory, toFill } from "../../support/platform/memory.js";
import { ListedTerm, type Term } from "../system/crystal.js";
import { hoppingTurns, rotated, type FaceFlux } from "./phases.js";
import { MAX_INDEX, slotOf, type Supercell } from "./supercell.js";
import type { TermSource } from "./term-source.js";

/** A supercell with what breaks its translations. */
export interface Sample {
  readonly supercell: Supercell;
  readonly faces: readonly FaceFlux[];
  /** With vacancies: each site's number in the complete lattice, ascending. */
  readonly slots?: Int32Array;
}

interface Assembled {
  readonly matrix: SparseMatrix;
  /** Whether any entry is a sum of terms, or has a phase. */
  readonly isRounded: boolean;
}

/** Repeats the terms in every cell, straight into compressed rows. */
export function assemble(terms: TermSource, sample: Sample): Assembled {
  const rows = reserveRows(terms, sample, hasPhases(sample) || terms.complex);
  const isRounded = fillRows(rows, terms, sample, false) || hasPhases(sample);
  return { matrix: closeRows(rows), isRounded };
}

/**
 * The same for real terms that are exact, from the lower triangle and its mirror image. Undefined
 * unless the sample is one cell in which each entry is one term, for only then are the bits the same.
 */
export function assembleByHalves(terms: TermSource, sample: Sample): SparseMatrix | undefined {
  const { slotCount, orbitals } = sample.supercell;
  if (slotCount > orbitals.length || hasPhases(sample) || terms.complex) return undefined;
  const rows = reserveRows(terms, sample, false);
  if (fillRows(rows, terms, sample, true)) return undefined;
  const { size, rowStart, rowEnd, columns, re } = rows;
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowEnd[row] && columns[e] < row; e++) {
      const at = rowEnd[columns[e]]++;
      columns[at] = row;
      re[at] = re[e];
    }
  }
  return closeRows(rows);
}

const hasPhases = ({ faces, supercell }: Sample): boolean =>
  faces.length > 0 || supercell.twist.some((turns) => turns !== 0);

/**
 * Columns are visited in ascending order, so each row comes out sorted, and terms that land on one
 * entry come one after another. Tells whether any did; with `isHalf`, it stops at the first.
 */
function fillRows(rows: OpenRows, terms: TermSource, sample: Sample, isHalf: boolean): boolean {
  const { size, periodic, orbitals, slotCount } = sample.supercell;
  const [{ slots }, count, isPhased] = [sample, orbitals.length, hasPhases(sample)];
  const { rowEnd, columns, re, im } = rows;
  const lastColumn = new Int32Array(rows.size).fill(-1);
  const siteAt = slots && invertSlots(slots, slotCount);
  const [nx, ny, nz] = Int32Array.from(size);
  const [wrapsX, wrapsY, wrapsZ] = periodic;

  let hasSums = false;
  for (let column = 0; column < rows.size && !(hasSums && isHalf); column++) {
    const slot = slots ? slots[column] : column;
    const cell = (slot / count) | 0;
    const line = (cell / nz) | 0;
    const x = (line / ny) | 0;
    const y = line - x * ny;
    const z = cell - line * nz;
    const run = terms.into(slot - cell * count, isHalf);
    const { places, values, order } = run;
    for (let k = run.first, last = run.end; k < last; k++) {
      const t = order[k];
      const rowX = image(x - places[5 * t], nx, wrapsX);
      const rowY = image(y - places[5 * t + 1], ny, wrapsY);
      const rowZ = image(z - places[5 * t + 2], nz, wrapsZ);
      if ((rowX | rowY | rowZ) < 0) continue;
      const rowSlot = ((rowX * ny + rowY) * nz + rowZ) * count + places[5 * t + 3];
      const row = siteAt ? siteAt[rowSlot] : rowSlot;
      if (row < 0) continue;

      let real = values[2 * t];
      let imaginary = values[2 * t + 1];
      if (isPhased) {
        const term = new ListedTerm(run, t);
        ({ re: real, im: imaginary } = rotated(
          term,
          turnsOf(term, [rowX, rowY, rowZ], [x, y, z], sample),
        ));
      }
      const end = rowEnd[row];
      if (lastColumn[row] === column) {
        hasSums = true;
        re[end - 1] += real;
        if (im) im[end - 1] += imaginary;
        continue;
      }
      // Written without being read, or a new page would fault twice. The sums turn −0 into 0.
      rowEnd[row] = end + 1;
      columns[end] = lastColumn[row] = column;
      re[end] = 0 + real;
      if (im) im[end] = 0 + imaginary;
    }
  }
  return hasSums;
}

/** A coordinate brought into [0, length), or −1 beyond an open end. */
export function image(coordinate: number, length: number, periodic: boolean): number {
  if (coordinate >= 0 && coordinate < length) return coordinate;
  return periodic ? ((coordinate % length) + length) % length : -1;
}

function turnsOf(term: Term, row: number[], column: number[], sample: Sample): number {
  const { supercell, faces } = sample;
  const from = supercell.orbitals[term.from].position;
  const to = supercell.orbitals[term.to].position;
  return hoppingTurns(
    supercell,
    faces,
    [row[0] + from[0], row[1] + from[1], row[2] + from[2]],
    [row[0] + term.dx + to[0], row[1] + term.dy + to[1], row[2] + term.dz + to[2]],
    [column[0] + to[0], column[1] + to[1], column[2] + to[2]],
  );
}

/** The site of an orbital of a cell, or −1 if the sample has none there. */
export function siteFinder({
  supercell,
  slots,
}: Sample): (cell: readonly number[], orbital: number) => number {
  const siteAt = slots && invertSlots(slots, supercell.slotCount);
  return (cell, orbital) => {
    const slot = slotOf(supercell, cell, orbital);
    return siteAt ? (siteAt[slot] ?? -1) : slot;
  };
}

function invertSlots(slots: Int32Array, slotCount: number): Int32Array {
  const siteAt = new Int32Array(slotCount).fill(-1);
  for (let site = 0; site < slots.length; site++) siteAt[slots[site]] = site;
  return siteAt;
}

/** Gives each row room for every term of its orbital: exactly enough in a periodic crystal. */
function reserveRows({ room }: TermSource, sample: Sample, complex: boolean): OpenRows {
  const { supercell, slots } = sample;
  const orbitals = supercell.orbitals.length;
  const size = slots?.length ?? supercell.slotCount;
  const most = slots
    ? slots.reduce((sum, slot) => sum + room[slot % orbitals], 0)
    : (size / orbitals) * room.reduce((sum, terms) => sum + terms, 0);
  const what = `a model of ${size} sites and ${most} matrix entries`;
  requireMemory(most * (complex ? 20 : 12) + 8 * size, what);
  if (most > MAX_INDEX) throw new InputError(`${what} is past the limit of ${MAX_INDEX} entries`);

  const rowStart = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    rowStart[row + 1] = rowStart[row] + room[(slots ? slots[row] : row) % orbitals];
  }
  return {
    size,
    rowStart,
    rowEnd: rowStart.slice(0, size),
    columns: toFill(Int32Array, rowStart[size]),
    re: toFill(Float64Array, rowStart[size]),
    im: complex ? toFill(Float64Array, rowStart[size]) : undefined,
  };
}
