/** ½ Σ δn_a γ_ab δn_b, and to third order ⅓ Σ δn_a² Γ_ab δn_b, for the excess electrons δn of the atoms. */
import { dot } from "../../linalg/sum.js";
import { requireMemory } from "../../support/platform/memory.js";
import type { CheckedAtoms } from "../models/structure/atoms.js";
import type { Gradient } from "../models/structure/gradient.js";
import { forEachPair } from "../models/structure/neighbours.js";
import { CHARGE_SQUARED } from "../scf/coulomb/coulomb.js";
import { SmoothSum, type SmoothKernel } from "../scf/coulomb/smooth-sum.js";
import { erfc } from "../scf/coulomb/split.js";
import { difference } from "../scf/mixing/vectors.js";
import { TABLE_STEP } from "./gamma.js";
import { EV_PER_HARTREE } from "./integrals.js";
import type { Model } from "./model.js";
import { RadialTable } from "./radial.js";

/** A molecule of up to so many atoms is summed pair by pair. */
const MOST_DIRECT = 5000;
/** In ångström: how far neighbours may reach, to spare a finer mesh; and the step of a slope. */
const [LONGEST_RADIUS, STEP] = [11, 1e-5];
/** Pairs are kept in runs of this length. */
const RUN = 2 ** 14;

interface Run {
  readonly ends: Int32Array;
  /** γ, less its smooth part; or that, Γ_ab and Γ_ba. */
  readonly values: Float64Array;
  count: number;
}

export class ChargeTerm {
  readonly smooth?: SmoothSum;
  private readonly radius: number;
  /** r times the values of a pair, over e², for each two elements. Past its end, only 1/r is left. */
  private readonly tables: RadialTable[][];
  private readonly width: number;
  private readonly values: Float64Array;
  private readonly runs: Run[] = [];

  constructor(
    private readonly model: Model,
    private readonly atoms: CheckedAtoms,
    private readonly kinds: Int32Array,
    private readonly neutral: Float64Array,
    known?: SmoothKernel,
  ) {
    const reach = Math.max(...model.screenings.flat().map((each) => each.reach));
    const isDirect = !atoms.periodic.includes(true) && kinds.length <= MOST_DIRECT;
    const smooth = (this.smooth = isDirect
      ? undefined
      : new SmoothSum(atoms, [reach, LONGEST_RADIUS], known));
    const farthest = atoms.positions.reduce(
      (most, x, k) => Math.max(most, Math.abs(x - atoms.positions[k % 3])),
      1,
    );
    this.radius = smooth?.radius ?? 4 * farthest;
    const bare = RadialTable.of(TABLE_STEP, smooth?.radius ?? reach, [
      (r): number => (smooth ? erfc(smooth.beta * r) : 1),
    ]);
    const width = (this.width = model.screenings[0][0].table.width);
    this.values = new Float64Array(width);
    this.tables = model.screenings.map((row) =>
      row.map(({ table: { data } }) => {
        const sum = new Float64Array(width * bare.rows).map(
          (_, k) => (k % width ? 0 : bare.data[k / width]) - (data[k] ?? 0),
        );
        return new RadialTable(TABLE_STEP, width, sum);
      }),
    );
    let run: Run | undefined;
    forEachPair(atoms, this.radius, (atom, pair) => {
      if (!run || run.count === RUN) {
        requireMemory(8 * (1 + width) * RUN * this.runs.length, "the list of neighbours");
        this.runs.push(
          (run = {
            ends: new Int32Array(2 * RUN),
            values: new Float64Array(width * RUN),
            count: 0,
          }),
        );
      }
      const values = this.valuesAt(atom, pair.atom, pair.r);
      for (let k = 0; k < width; k++) run.values[width * run.count + k] = values[k];
      run.ends[2 * run.count] = atom;
      run.ends[2 * run.count++ + 1] = pair.atom;
    });
  }

  evaluate(populations: Float64Array): { energy: number; potential: Float64Array } {
    const excess = difference(populations, this.neutral);
    const potential = this.response(excess);
    const energy = dot(potential, excess) / 2;
    if (this.width === 1) return { energy, potential };
    const third = excess.map(
      (q, a) => (EV_PER_HARTREE * Number(this.model.clouds[this.kinds[a]].derivative) * q * q) / 2,
    );
    for (const { ends, values, count } of this.runs) {
      for (let k = 0; k < count; k++) {
        const [a, b] = [ends[2 * k], ends[2 * k + 1]];
        const [ofA, ofB] = [values[3 * k + 1] * excess[a], values[3 * k + 2] * excess[b]];
        third[a] += ((2 * ofA + ofB) * excess[b]) / 3;
        third[b] += ((2 * ofB + ofA) * excess[a]) / 3;
      }
    }
    return {
      energy: energy + dot(third, excess) / 3,
      potential: potential.map((v, a) => v + third[a]),
    };
  }

  /** γ times a change of the charges. */
  response(change: Float64Array): Float64Array {
    const { model, kinds, width } = this;
    const smooth = this.smooth?.potential(change);
    const potential = change.map(
      (q, a) =>
        EV_PER_HARTREE * model.clouds[kinds[a]].hubbard * q + CHARGE_SQUARED * (smooth?.[a] ?? 0),
    );
    for (const { ends, values, count } of this.runs) {
      for (let k = 0; k < count; k++) {
        potential[ends[2 * k]] += values[width * k] * change[ends[2 * k + 1]];
        potential[ends[2 * k + 1]] += values[width * k] * change[ends[2 * k]];
      }
    }
    return potential;
  }

  addGradient(gradient: Gradient, populations: Float64Array): void {
    const q = difference(populations, this.neutral);
    const energyOf = (a: number, b: number, r: number): number => {
      const values = this.valuesAt(a, b, r);
      return (
        q[a] * q[b] * (values[0] + (this.width > 1 ? (q[a] * values[1] + q[b] * values[2]) / 3 : 0))
      );
    };
    forEachPair(this.atoms, this.radius, (atom, pair) => {
      const rise =
        energyOf(atom, pair.atom, pair.r + STEP) - energyOf(atom, pair.atom, pair.r - STEP);
      gradient.addCentral(atom, pair, rise / (2 * STEP));
    });
    this.smooth?.addGradient(gradient, q, CHARGE_SQUARED);
  }

  /** Valid until the next call. */
  private valuesAt(a: number, b: number, r: number): Float64Array {
    const { values } = this;
    const table = this.tables[this.kinds[a]][this.kinds[b]];
    const tabulated = r < table.end ? table.read(r) : undefined;
    for (let k = 0; k < values.length; k++)
      values[k] = (CHARGE_SQUARED * (tabulated ? tabulated[k] : Number(k === 0))) / r;
    return values;
  }
}
