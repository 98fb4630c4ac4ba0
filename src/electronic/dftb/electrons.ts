/** The electrons of a structure in a potential on its atoms. */
import { accurateSum } from "../../linalg/sum.js";
import { InputError } from "../../support/errors.js";
import { fillLevels } from "../density/methods.js";
import { checkProblem } from "../density/check.js";
import { pieceOf } from "../models/crystal-piece.js";
import { onOverlap } from "../models/potential-matrix.js";
import type { CheckedAtoms } from "../models/structure/atoms.js";
import type { Bonded, WaveMatrices } from "../models/structure/band-gradient.js";
import { structureCrystal } from "../models/structure/crystal.js";
import { markedIfThin } from "../models/structure/model.js";
import type { BondRule } from "../models/structure/rule.js";
import type { Context } from "../run/context.js";
import type { Engine } from "../run/engine.js";
import type { SparseMatrix } from "../../linalg/sparse/matrix.js";
import type { Couplings } from "../system/crystal.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { blochSum, meshPoints, type KPoint } from "../system/k-mesh.js";
import type { DftbOptions } from "./options.js";
import type { DftbResult } from "./result.js";

/** For one cell. */
export interface Occupied extends Pick<DftbResult, "mu" | "entropy" | "method"> {
  /** Of the atoms. */
  readonly populations: Float64Array;
  /** Tr PH⁰. */
  readonly band: number;
  /** A width about μ that is free of levels. */
  readonly gap: number;
  readonly waves?: readonly WaveMatrices[];
  readonly warnings: readonly string[];
  readonly engine: Engine;
}

export function cellOf(atoms: CheckedAtoms, rule: BondRule): Hamiltonian {
  return markedIfThin(
    pieceOf(
      structureCrystal(atoms, rule, () => undefined),
      {},
      true,
    ),
    atoms,
    rule,
  );
}

export class Electrons implements Bonded {
  readonly start: Int32Array;
  /** At Γ, with the pattern that all k share. */
  readonly cell: Hamiltonian;
  private readonly points: readonly KPoint[];
  /** H⁰ and S at each of them. */
  private readonly pencils: readonly SparseMatrix[][];

  constructor(
    readonly atoms: CheckedAtoms,
    readonly rule: BondRule,
    private readonly options: DftbOptions,
    private readonly state: { readonly electrons: number; readonly kT: number },
  ) {
    this.points = meshPoints(options, atoms.periodic, true);
    const { matrix, overlap, crystal, geometry, unsized } = cellOf(atoms, rule);
    if (unsized && options.kMesh === undefined) {
      throw new InputError(
        "the cell is so small that Γ alone cannot stand for the crystal: give a mesh such as " +
          "--k-mesh 8x8x8 (kMesh), or 1x1x1 if Γ is what you mean",
      );
    }
    this.cell = { matrix, overlap, geometry, unit: "ev" };
    const [h, s] = [matrix, overlap as SparseMatrix];
    const isGamma = this.points.every(({ k }) => k.every((turns) => turns === 0));
    const sums = isGamma
      ? []
      : [crystal?.hamiltonian, crystal?.overlap].map((terms) => blochSum(h, terms as Couplings));
    this.pencils = isGamma ? [[h, s]] : this.points.map(({ k }) => sums.map((sum) => sum(k)));
    this.start = new Int32Array(atoms.species.length + 1);
    atoms.species.forEach(
      (name, a) => (this.start[a + 1] = this.start[a] + rule.orbitalsOf(name).length),
    );
    if (!(state.electrons >= 0 && state.electrons <= 2 * matrix.size))
      throw new InputError(
        `that charge leaves ${state.electrons} electrons, and there is room for 0 to ${2 * matrix.size}`,
      );
  }

  /** `tol` is that of an orbital's population. */
  async occupy(
    context: Context,
    potential: Float64Array,
    { tol, wantsWaves }: { tol: number; wantsWaves: boolean },
    before?: Pick<Occupied, "mu" | "gap">,
  ): Promise<Occupied> {
    const { start, points, cell, state } = this;
    const onSites = new Float64Array(cell.matrix.size);
    potential.forEach((v, a) => onSites.fill(v, start[a], start[a + 1]));
    // H⁰ and S have whole blocks for the same pairs, and so one pattern.
    const channels = this.pencils.map(([h, overlap], k) => {
      const matrix = onOverlap(overlap, onSites);
      const im = matrix.im ?? (h.im && new Float64Array(h.im.length));
      for (let e = 0; e < h.re.length; e++) matrix.re[e] += h.re[e];
      h.im?.forEach((value, e) => ((im as Float64Array)[e] += value));
      return {
        hamiltonian: { ...cell, matrix: { ...matrix, im }, overlap },
        weight: points[k].weight,
      };
    });
    const cells = accurateSum(points.map(({ weight }) => weight));
    const options = {
      ...{ electrons: cells * state.electrons, kT: state.kT, tol, method: this.options.method },
      ...{ muGuess: before?.mu, gapGuess: before?.gap },
      ...{ densityMatrix: wantsWaves, energyDensityMatrix: wantsWaves },
    };
    const tolOfPoles = wantsWaves ? Math.min(tol, Math.max(tol / 100, 1e-10)) : tol;
    const warnings = new Set<string>();
    const controls = { ...context.controls, onWarning: (said: string) => warnings.add(said) };
    const own = { ...context, controls, hamiltonian: channels[0].hamiltonian };
    const { density, p, w, ...result } = await fillLevels(
      own,
      { ...(await checkProblem(channels, options, controls)), tolOfPoles },
      options,
    );

    const populations = potential.map((_, a) => {
      let sum = 0;
      for (let k = 0; k < points.length; k++)
        for (let site = start[a]; site < start[a + 1]; site++)
          sum += points[k].weight * density[k * onSites.length + site];
      return sum / cells;
    });
    return {
      populations,
      band: result.energy / cells - accurateSum(populations.map((n, a) => n * potential[a])),
      mu: result.mu,
      gap: result.edges?.gap?.lower ?? 0,
      entropy: Number(result.entropy) / cells,
      method: result.method as Occupied["method"],
      waves:
        p && points.map(({ k, weight }, n) => ({ k, share: weight / cells, p: p[n], w: w?.[n] })),
      warnings: [...warnings],
      engine: result.engine,
    };
  }
}
