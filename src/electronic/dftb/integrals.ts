/** H⁰ and S between the atoms of two elements, in eV and ångström. */
import { convertEnergy } from "../../support/units/energy.js";
import { ANGSTROMS_PER_BOHR } from "../../support/units/length.js";
import { InputError } from "../../support/errors.js";
import type { SkfSet } from "./parameters.js";
import { RadialTable } from "./radial.js";
import { INTEGRALS } from "./skf.js";

export const EV_PER_HARTREE = convertEnergy(1, "hartree", "ev");

/** The column of the σ integral of two angular momenta, the lower first. π and δ follow it. */
const COLUMNS = [
  [9, 8, 7],
  [NaN, 5, 3],
  [NaN, NaN, 0],
];
/** Past the table, a quintic takes each integral to zero over one bohr. */
const TAIL = ANGSTROMS_PER_BOHR;

/** One matrix's integrals: σ, π and δ, as far as they exist, for each pair of shells in turn. */
export class Integrals {
  private readonly tail: number[][];

  constructor(private readonly table: RadialTable) {
    const h = table.step / 16;
    const [before, at, after] = [-h, 0, h].map((offset) => table.read(table.end + offset).slice());
    // y = x³(a + bx + cx²), with x from 1 at the table's end to 0.
    this.tail = Array.from(at, (y, k) => {
      const slope = (-TAIL * (after[k] - before[k])) / (2 * h);
      const curve = (TAIL / h) ** 2 * (after[k] + before[k] - 2 * y);
      return [
        10 * y - 4 * slope + curve / 2,
        -15 * y + 7 * slope - curve,
        6 * y - 3 * slope + curve / 2,
      ];
    });
  }

  /** Valid until the next call. */
  at(r: number): Float64Array {
    const { table, tail } = this;
    if (r <= table.end) return table.read(r);
    const x = Math.max(1 - (r - table.end) / TAIL, 0);
    for (let k = 0; k < tail.length; k++)
      table.values[k] = x * x * x * (tail[k][0] + x * (tail[k][1] + x * tail[k][2]));
    return table.values;
  }
}

export interface PairIntegrals {
  readonly h: Integrals;
  readonly s: Integrals;
  /** Files fill their first rows with a constant, so the table begins here. */
  readonly nearest: number;
  readonly cutoff: number;
}

export function pairIntegrals(
  set: SkfSet,
  elements: readonly string[],
  momenta: readonly number[],
): PairIntegrals {
  const [forward, backward] = [
    set.pair(elements[0], elements[1]),
    set.pair(elements[1], elements[0]),
  ];
  if (forward.step !== backward.step || forward.table.length !== backward.table.length)
    throw new InputError(
      `${elements.join("-")}.skf and ${elements.toReversed().join("-")}.skf have different grids`,
    );
  const rows = forward.table.length / (2 * INTEGRALS);
  // Both files have the integrals of equal shells. Their mean is the same from either end of a bond.
  const sources: { column: number; files: Float64Array[] }[] = [];
  for (let a = 0; a <= momenta[0]; a++) {
    for (let b = 0; b <= momenta[1]; b++) {
      const files = [
        a <= b ? forward.table : backward.table,
        a < b ? forward.table : backward.table,
      ];
      for (let m = 0; m <= Math.min(a, b); m++)
        sources.push({ column: COLUMNS[Math.min(a, b)][Math.max(a, b)] + m, files });
    }
  }
  const step = forward.step * ANGSTROMS_PER_BOHR;
  const [h, s] = [EV_PER_HARTREE, 1].map((unit, part) => {
    const data = new Float64Array(rows * sources.length).map((_, k) => {
      const { column, files } = sources[k % sources.length];
      const at = (2 * Math.floor(k / sources.length) + part) * INTEGRALS + column;
      return (unit * (files[0][at] + files[1][at])) / 2;
    });
    return new Integrals(new RadialTable(step, sources.length, data));
  });
  const filler = Math.max(
    ...[forward, backward].map(({ table }) =>
      Math.floor(table.findIndex((x) => x !== table[0]) / (2 * INTEGRALS)),
    ),
  );
  return { h, s, nearest: (filler + 4) * step, cutoff: rows * step + TAIL };
}
