import type { PeriodicCell } from "../../linalg/dense/bloch-solver.js";
import { InputError } from "../../support/errors.js";
import type { Supercell } from "../models/supercell.js";
import { couplingsFrom, termsOf, type Couplings } from "../system/crystal.js";
import { cellOfSample, termsAmong } from "./cell.js";
import { termsByOrbital, type Survey } from "./survey.js";

/** The cell of a sample that has bands. */
export function periodicCellOf(survey: Survey): Supercell {
  const cell = cellOfSample(survey);
  if (cell.periodic.includes(true)) return cell;
  throw new InputError(
    "the sample has no periodic axis, and so no bands: use states for its levels, or make an axis periodic (--boundary)",
  );
}

/** The compact stencil's H = B⁻¹M has the levels of the Hermitian pencil MB − εB². */
export function pencilOf(survey: Survey, cell: Supercell, slots: readonly number[]): PeriodicCell {
  const { hamiltonian, overlap, mass } = termsAmong(survey, cell, slots);
  const size = slots.length;
  if (!mass) return { size, h: hamiltonian, s: overlap };
  const leaving = termsByOrbital(mass, size);
  const timesMass = (left: Couplings): Couplings =>
    couplingsFrom(
      [...termsOf(left)].flatMap((a) =>
        leaving[a.to].map((b) => ({
          ...{ dx: a.dx + b.dx, dy: a.dy + b.dy, dz: a.dz + b.dz, from: a.from, to: b.to },
          ...{ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re },
        })),
      ),
    );
  return { size, h: timesMass(hamiltonian), s: timesMass(mass) };
}
