/** The electrons of a structure in a potential on its atoms. */
import { accurateSum } from "../../linalg/sum.js";
import { InputError } from "../../support/errors.js";
import { inPotential, type MeshedCell } from "../bands/mesh.js";
import { bondPlaces, wavesOfTerms } from "../density/forces.js";
import { fillMesh } from "../density/mesh/fill.js";
import type { MeshSolution } from "../density/mesh/problem.js";
import { byCell, placesOf } from "../density/mesh/terms.js";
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
import type { Hamiltonian } from "../system/hamiltonian.js";
import { hasMesh, meshOf } from "../system/k-mesh.js";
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

type Filled = Omit<MeshSolution, "p" | "w"> & Pick<Occupied, "waves">;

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
  /** H⁰(R) and S(R), unless the mesh is Γ alone. */
  private readonly meshed?: MeshedCell;
  private places?: Int32Array;

  constructor(
    readonly atoms: CheckedAtoms,
    readonly rule: BondRule,
    private readonly options: DftbOptions,
    private readonly state: { readonly electrons: number; readonly kT: number },
  ) {
    const mesh = meshOf(options, atoms.periodic, true);
    const { matrix, overlap, crystal, geometry, unsized } = cellOf(atoms, rule);
    if (unsized && !hasMesh(options)) {
      throw new InputError(
        "the cell is so small that Γ alone cannot stand for the crystal: give a mesh such as " +
          "--k-mesh 8x8x8 (kMesh), or 1x1x1 if Γ is what you mean",
      );
    }
    this.cell = { matrix, overlap, geometry, unit: "ev" };
    if (crystal && mesh.waves.some(Boolean))
      this.meshed = {
        mesh,
        cell: { size: matrix.size, h: crystal.hamiltonian, s: crystal.overlap },
      };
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
    const { start, meshed, cell, state } = this;
    const onSites = new Float64Array(cell.matrix.size);
    potential.forEach((v, a) => onSites.fill(v, start[a], start[a + 1]));
    // H⁰ and S have whole blocks for the same pairs, and so one pattern.
    const matrix = onOverlap(cell.overlap as SparseMatrix, onSites);
    for (let e = 0; e < matrix.re.length; e++) matrix.re[e] += cell.matrix.re[e];
    const hamiltonian = { ...cell, matrix };
    const options = {
      ...{ electrons: state.electrons, kT: state.kT, tol, method: this.options.method },
      ...{ muGuess: before?.mu, gapGuess: before?.gap },
      ...{ densityMatrix: wantsWaves, energyDensityMatrix: wantsWaves },
    };
    const tolOfPoles = wantsWaves ? Math.min(tol, Math.max(tol / 100, 1e-10)) : tol;
    const warnings = new Set<string>();
    const controls = { ...context.controls, onWarning: (said: string) => warnings.add(said) };
    const own = { ...context, controls, hamiltonian };
    const problem = {
      ...(await checkProblem([{ hamiltonian, weight: 1 }], options, controls)),
      tolOfPoles,
    };
    const atGamma = async (): Promise<Filled> => {
      const { p, w, ...rest } = await fillLevels(own, problem);
      return { ...rest, waves: p && [{ k: [0, 0, 0], share: 1, p: p[0], w: w?.[0] }] };
    };
    const onMesh = async ({ mesh, cell: terms }: MeshedCell): Promise<Filled> => {
      const places = wantsWaves ? (this.places ??= placesOf(terms, bondPlaces(this))) : undefined;
      const cells = [inPotential(terms, onSites)];
      const { p, w, ...rest } = await fillMesh(own, { ...problem, mesh, cells, places });
      return {
        ...rest,
        waves: p && wavesOfTerms(byCell(terms.size, p), w && byCell(terms.size, w)),
      };
    };
    const { density, waves, ...result } = await (meshed ? onMesh(meshed) : atGamma());

    const populations = potential.map((_, a) =>
      density.subarray(start[a], start[a + 1]).reduce((sum, n) => sum + n, 0),
    );
    return {
      populations,
      band: result.energy - accurateSum(populations.map((n, a) => n * potential[a])),
      mu: result.mu,
      gap: result.edges?.gap?.lower ?? 0,
      entropy: Number(result.entropy),
      method: result.method as Occupied["method"],
      waves,
      warnings: [...warnings],
      engine: result.engine,
    };
  }
}
