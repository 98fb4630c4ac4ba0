import type { RowGroups } from "../../linalg/dense/weights.js";
import { InputError } from "../../support/errors.js";
import { checkChoice } from "../../support/option-names.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { siteGroups } from "../system/site-groups.js";
import { spinorRows, spinRowsOf } from "../system/spin.js";
import { BANDS_OPTIONS, type BandsOptions } from "./options.js";
import type { Survey } from "./survey.js";

/** The columns of the weights, for a cell whose orbitals are in these slots of the sample. */
export function weightColumns(
  system: Hamiltonian,
  { crystal, onSite }: Survey,
  slots: readonly number[],
  by: NonNullable<BandsOptions["weights"]>,
): { columns: string[]; groups: RowGroups } {
  checkChoice("weights", by, BANDS_OPTIONS.weights.kind);
  if (by !== "spin") {
    const siteAt = new Int32Array(onSite.length);
    system.geometry?.lattice?.slots?.forEach((slot, site) => (siteAt[slot] = site));
    const sites = Int32Array.from(slots, (slot) =>
      system.geometry?.lattice?.slots ? siteAt[slot] : slot,
    );
    const { columns, columnOf } = siteGroups(system, by, sites);
    return { columns, groups: { count: columns.length, groupOf: columnOf } };
  }
  const spin = spinRowsOf(system);
  if (!spin || spin === "channel") {
    throw new InputError(
      `weights by spin need spinors (--spinors), and this system ${spin ? "is one spin channel" : "holds both spins alike"}`,
    );
  }
  const lattice = { orbitals: crystal.orbitals.length, slots: Int32Array.from(slots) };
  const { up, down } = spinorRows({ spin, matrix: { size: slots.length }, geometry: { lattice } });
  const pairs = [...up].flatMap((row, spinor) => [row, down[spinor]]);
  const groupOf = new Int32Array(slots.length);
  for (const row of down) groupOf[row] = 1;
  return { columns: ["up", "down"], groups: { count: 2, groupOf, pairs: Int32Array.from(pairs) } };
}
