import { findEntry } from "../../../linalg/sparse/matrix.js";
import { InputError } from "../../../support/errors.js";
import type { Source } from "../../bytes/source.js";
import { Scanner } from "../../text/scanner.js";
import type { Report } from "../report.js";
import { BlockList, cellKey, MAX_CELL, readCell, type WannierModel } from "./blocks.js";

/** Wannier90 itself finds at most 8 equally near images. */
const MAX_SHIFTS = 125;

/** Whether the file's first line says that the writer of H has shared the hoppings out itself. */
export function isAlreadyApplied(source: Source): boolean {
  const scanner = new Scanner(source);
  do {
    if (/write_ndegen_applied\s*[=:]?\s*\.?t/i.test(scanner.peekLine())) return true;
  } while (!/^\s*-?\d+\s+-?\d/.test(scanner.peekLine()) && scanner.skipLine());
  return false;
}

/**
 * Applies a _wsvec.dat file: a hopping at R with the N shifts T is shared out equally over the
 * lattice vectors R + T, at which the two orbitals are nearest.
 */
export function applyWsvec(model: WannierModel, source: Source, report: Report): WannierModel {
  const { orbitals } = model;
  const blocks = new Map(
    model.blocks.map((block) => [
      cellKey(block.cell),
      { ...block, moved: new Uint8Array(block.matrix.columns.length) },
    ]),
  );
  const shifted = new BlockList(source.name, orbitals);
  const scanner: Scanner = new Scanner(source);
  scanner.skipTitles();
  for (let left = blocks.size * orbitals ** 2; left > 0 && scanner.advance(); left--) {
    const cell = readCell(scanner);
    const [m, n] = ["m", "n"].map(
      (name) => scanner.integer(`the orbital ${name}`, 1, orbitals) - 1,
    );
    scanner.endLine("R1 R2 R3 m n");
    const block = blocks.get(cellKey(cell));
    if (!block)
      scanner.fail(`the Hamiltonian has no R = (${cell.join(", ")}); is it of another run?`);
    const entry = findEntry(block.matrix, m, n);
    if (entry >= 0 && block.moved[entry]++ > 0) scanner.fail("this hopping is listed twice");

    const count = scanner
      .seek("the number of shifts")
      .integer("the number of shifts", 1, MAX_SHIFTS);
    scanner.endLine("the number of shifts");
    for (let k = 0; k < count; k++) {
      const target = readCell(scanner.seek("the last shift")).map(
        (step, axis) => step + cell[axis],
      );
      scanner.endLine("a shift");
      if (target.some((step) => Math.abs(step) > MAX_CELL)) scanner.fail("this shift is too long");
      if (entry < 0) continue;
      const { re, im } = block.matrix;
      shifted.at(target).entries.add(m, n, re[entry] / count, im ? im[entry] / count : 0);
    }
  }
  scanner.finish("the shifts of all the Hamiltonian's hoppings", report.warn);

  const incomplete = [...blocks.values()].find(({ moved, matrix: { re, im } }) =>
    moved.some((count, e) => count === 0 && (re[e] || im?.[e])),
  );
  if (incomplete) {
    throw new InputError(
      `${scanner.place}: the file ends without shifts for all of R = (${incomplete.cell.join(", ")}); ` +
        "it is cut short, or of another run",
    );
  }
  return { ...model, blocks: shifted.toBlocks() };
}
