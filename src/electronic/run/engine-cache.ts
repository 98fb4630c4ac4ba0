import { analyze, type Analysis } from "../../linalg/hierarchy/analysis.js";
import type { Pencil } from "../../linalg/hierarchy/pencil.js";
import { analyzeWithRoot } from "../../linalg/open/root-tree.js";
import { Purifier } from "../../linalg/purify/purifier.js";
import { createRunner } from "../../linalg/runner/runner.js";
import { toSparse } from "../../linalg/sparse/convert.js";
import type { SparseMatrix, SparsePattern } from "../../linalg/sparse/matrix.js";
import { isSamePattern, symmetricUnion } from "../../linalg/sparse/pattern.js";
import { widenedByProduct } from "../../linalg/sparse/product.js";
import type { Warn } from "../../support/errors.js";
import type { Hamiltonian } from "../system/hamiltonian.js";
import { congruentPencil } from "../system/mass-form.js";
import { pencilOn, type Engine } from "./engine.js";
import type { EngineOptions } from "./options.js";

type IdleEngine = Omit<Engine, "pencil">;

const ONE_SITE = { h: { re: Float64Array.of(1) }, symmetric: true, definite: true };

/**
 * The analyses and workers for Hamiltonians on one pattern, each made when first needed.
 * The mass form has a second, on the wider pattern of AB, for its counts and its density matrices.
 */
export class EngineCache {
  /** Densities by "auto" since one was purified. */
  callsUnpurified = 0;
  /** What a calculation keeps for its next call. */
  companion?: { dispose(): unknown };
  private narrow?: IdleEngine;
  private wide?: IdleEngine;
  private bare?: IdleEngine;
  private local?: IdleEngine;
  private pattern?: SparsePattern;
  private purifier?: Purifier;
  private open?: IdleEngine & { readonly device: Hamiltonian; readonly contacts: Int32Array };

  constructor(
    public template: Hamiltonian,
    readonly options: EngineOptions & { onWarning?: Warn },
  ) {}

  /** For inversions. With `elements`, its pattern suffices for G on the Hamiltonian's own. */
  inverting(hamiltonian: Hamiltonian, elements = false): Engine {
    const { analysis, runner } = this.idle(elements);
    const pencil = { ...pencilOn(analysis, hamiltonian), lattice: hamiltonian.geometry?.lattice };
    return { analysis, pencil, runner };
  }

  /** A Hermitian pencil with the eigenvalues of `matrix` and `mass`. */
  countingMassForm(matrix: SparseMatrix, mass: SparseMatrix): Engine {
    const { analysis, runner } = this.idle(true);
    return { analysis, runner, pencil: congruentPencil(matrix, mass, analysis.pattern) };
  }

  /** For tasks that read only what they bring. The runner's own matrix is of one site. */
  alone<Brought>(brought: Brought): Engine<Pencil & Brought> {
    const pencil = { ...ONE_SITE, ...brought };
    return { ...(this.bare ??= this.idleOn(analyze([toSparse([[1]])]))), pencil };
  }

  /** For purification, whose tasks work on shared memory and so are stored in no work directory. */
  purifying(channels: readonly Hamiltonian[]): {
    pattern: SparsePattern;
    engine: Engine;
    purifier: Purifier;
  } {
    const { matrix, overlap } = this.template;
    const pattern = (this.pattern ??= symmetricUnion(
      matrix.size,
      overlap ? [matrix, overlap] : [matrix],
    ));
    const idle = (this.local ??= this.idleOn(analyze([toSparse([[1]])]), false));
    const complex = channels.some((each) => each.matrix.im ?? each.overlap?.im);
    if (!this.purifier?.suits(matrix.size, complex, channels.length)) this.forgetPurifier();
    this.purifier ??= new Purifier(
      channels[0].matrix,
      complex,
      channels.length,
      idle.runner.backend,
    );
    return { pattern, engine: { ...idle, pencil: ONE_SITE }, purifier: this.purifier };
  }

  /** Takes another pattern on the same sites. What purification keeps does not depend on that. */
  async follow(template: Hamiltonian): Promise<void> {
    const { narrow, template: before } = this;
    this.template = template;
    if (isSamePattern(before.matrix, template.matrix)) return;
    this.narrow = this.pattern = undefined;
    await narrow?.runner.dispose();
  }

  forgetPurifier(): void {
    this.purifier?.dispose();
    this.purifier = undefined;
  }

  /** For a device whose `contacts` are eliminated last. The latest is kept. */
  async rooted(device: Hamiltonian, contacts: Int32Array): Promise<IdleEngine> {
    const { matrix, overlap, geometry } = device;
    const { open } = this;
    const isSame =
      open &&
      isSamePattern(open.device.matrix, matrix) &&
      isSamePattern(open.device.overlap, overlap) &&
      `${open.contacts}` === `${contacts}`;
    if (isSame) return open;
    await open?.runner.dispose();
    const analysis = analyzeWithRoot(overlap ? [matrix, overlap] : [matrix], contacts, geometry);
    this.open = { ...this.idleOn(analysis), device, contacts };
    return this.open;
  }

  async dispose(): Promise<void> {
    const opened = [this.narrow, this.wide, this.bare, this.local, this.open];
    this.narrow = this.wide = this.bare = this.local = this.open = undefined;
    await Promise.all([this.companion?.dispose(), ...opened.map((idle) => idle?.runner.dispose())]);
    this.forgetPurifier();
  }

  /** With `wide`, its pattern suffices for G on the Hamiltonian's own. */
  idle(wide: boolean): IdleEngine {
    const { matrix, overlap, mass, geometry } = this.template;
    const open = (matrices: SparseMatrix[]): IdleEngine =>
      this.idleOn(analyze(matrices, { geometry }));
    const matrices = [matrix, overlap ?? mass].filter((present) => present !== undefined);
    if (!wide || !mass) return (this.narrow ??= open(matrices));
    return (this.wide ??= open(matrices.map((left) => widenedByProduct(left, mass))));
  }

  private idleOn(analysis: Analysis, isStored = true): IdleEngine {
    const options = isStored ? this.options : { ...this.options, wrapRunner: undefined };
    return { analysis, runner: createRunner(analysis, options) };
  }
}
