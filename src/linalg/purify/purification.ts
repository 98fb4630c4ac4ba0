/**
 * Projectors on to the levels of Hc = εSc below a gap, in time and memory in proportion to the sites.
 *
 * With a root Z of S, the matrix F = ZᵀHZ is folded into X = X², and P = ZXZᵀ. A rough F, which costs
 * little, first shows where the gaps are. Energies here are in the `scales`.
 */
import { mapParts, type Values } from "../complex.js";
import { secondsOf } from "../cost/rates.js";
import { SLOT_BYTES } from "../kernels/patches.js";
import { finenessAt, type PatchAlgebra, type Probes } from "../patches/algebra.js";
import { longestRows, type Index, type Patches } from "../patches/matrix.js";
import { PAGE_SLOTS } from "../patches/pages.js";
import { longestRow, randomProbes, subtract } from "../patches/probes.js";
import { restored, stored, type StoredPatches } from "../patches/stored.js";
import type { Interval } from "../rational/partial-fractions.js";
import { foldsFor } from "./folds.js";
import type { Purifier } from "./purifier.js";
import { rootOf, type Root } from "./root.js";
import { plus, rescale, scalesOf, type Blocks, type Scales } from "./scaled.js";
import { Scout } from "./scout.js";

/** The cut of the rough F, and how far that may move a level. */
const ROUGH = { cut: 1e-4, blur: 1e-3 };
/** H and S are the truth that P is checked against, so they are rounded this much less than it. */
const TRUTH = 0.03;
/** The root, F and the way back take as long as so many folds. */
const OTHER_PRODUCTS = 6;
/** A state is kept once the work since the last is worth twice its writing, at this many bytes a second. */
const WRITING = 5e8;

/** Plain data to go on from, in the making of one projector. */
export interface Checkpoint {
  /** How many projectors came before, and what this one is of. */
  readonly serial: number;
  readonly key: string;
  readonly root?: Pick<Root, "cut" | "defect"> & { readonly z: StoredPatches };
  readonly folded: number;
  readonly x: StoredPatches;
}

export interface Watcher {
  /** Told of progress, and of the seconds that the projector in hand is likely to take yet. May throw. */
  onStep(stage: string, done: number, total: number, secondsLeft?: number): void;
  readonly journal?: { readonly latest?: object; keep(state: Checkpoint): void };
}

export interface Projector {
  readonly p: Patches;
  /** An estimate of the longest row of the error in PS. */
  readonly error: number;
}

/** A finer cut reaches further. The cost of a product, beside that at the usual cut. */
export const dearness = (cut: number): number => (Math.log(cut) / Math.log(2e-8)) ** 3;

export class Purification {
  readonly scales: Scales;
  readonly algebra: PatchAlgebra;
  private h!: Patches;
  private s?: Patches;
  private projectors = 0;
  /** What the rough F took, from its root. */
  private roughSeconds = 0;

  constructor(
    readonly purifier: Purifier,
    readonly blocks: Blocks,
    private readonly watcher: Watcher,
    /** Patches below this are dropped. */
    public cut: number,
  ) {
    this.algebra = purifier.algebra;
    this.scales = scalesOf(blocks);
  }

  /** An error of H shows in P, and one of P in a population, by up to this factor. */
  get amplification(): number {
    const { root } = this.purifier;
    return this.s && root ? Math.max(1, longestRows(root.z)) : 1;
  }

  /** Comes first, and again if the cut has become far smaller. */
  load(): void {
    const { cut } = this;
    const {
      algebra,
      blocks: { pattern, pencils },
      scales: { offset, unit, factors },
    } = this;
    const write = (values: Values[]): Patches =>
      this.purifier.layout.write(algebra, pattern, values, { ...finenessAt(TRUTH * cut), cut: 0 });
    algebra.free(this.h, this.s);
    this.h = write(
      pencils.map(({ h, s }, k) =>
        rescale(pattern, plus(pattern, h, -offset, s), factors[k], 1 / unit),
      ),
    );
    const copyOf = (s: Values): Values => mapParts(s, (part) => part.slice());
    const isUnit = (k: number): boolean => factors[k].every((factor) => factor === 1);
    const overlaps = pencils.flatMap(({ s }, k) =>
      !s ? [] : isUnit(k) ? s : rescale(pattern, copyOf(s), factors[k]),
    );
    this.s = overlaps.length > 0 ? write(overlaps) : undefined;
  }

  async scout(): Promise<Scout> {
    return new Scout(this.algebra, await this.orthogonal(ROUGH.cut, "scouting"), ROUGH.blur);
  }

  /** The seconds of a projector, at a gap of this share of the spectrum. 0 with no overlap to go by. */
  forecast(share: number, cut: number): number {
    const { length } = foldsFor({ lower: -1, upper: 1 }, { lower: -share, upper: share }, cut);
    // A narrower gap reaches further too.
    const growth = (0.6 / share) * dearness(cut);
    return (length + OTHER_PRODUCTS) * this.atMost(growth * this.roughSeconds);
  }

  async projector(spectrum: Interval, gap: Interval): Promise<Projector> {
    const { algebra, cut, purifier, watcher } = this;
    const width = gap.upper - gap.lower;
    const folds = foldsFor(spectrum, gap, cut);
    const state = { serial: this.projectors++, key: JSON.stringify([cut, folds]) };
    const latest = watcher.journal?.latest as Checkpoint | undefined;
    const resumes = latest?.serial === state.serial && latest.key === state.key;
    if (resumes && latest.root) {
      algebra.free(purifier.root?.z);
      const z = restored(algebra, latest.root.z);
      purifier.root = { ...latest.root, z, transposed: algebra.transposed(z) };
    }
    const share = width / (spectrum.upper - spectrum.lower);
    watcher.onStep("overlap", 0, 1, this.forecast(share, cut));
    let x = resumes ? restored(algebra, latest.x) : await this.orthogonal(cut, "overlap");

    let [keptAt, last, previous] = [resumes ? algebra.seconds : -Infinity, 0, 0];
    for (let folded = resumes ? latest.folded : 0; folded < folds.length; folded++) {
      const { root } = purifier;
      const pages = [x, root?.z]
        .flatMap((a) => a?.parts ?? [])
        .reduce((sum, part) => sum + part.pages.length, 0);
      const isDue = algebra.seconds - keptAt > (2 * pages * PAGE_SLOTS * SLOT_BYTES) / WRITING;
      if (isDue && state.serial >= (latest?.serial ?? 0)) {
        const kept = root && { cut: root.cut, defect: root.defect, z: stored(algebra, root.z) };
        watcher.journal?.keep({ ...state, root: kept, folded, x: stored(algebra, x) });
        keptAt = algebra.seconds;
      }
      // The products to come are fuller, and three more take P back to the basis.
      const growth = Math.max(1 / Math.sqrt(folds[folded].gap), previous && last / previous);
      const each = Math.max(last, this.atMost(growth * last));
      watcher.onStep(
        "purifying",
        folded,
        folds.length,
        each * (folds.length - folded + (root ? 3 : 0)),
      );
      const before = algebra.seconds;
      const { gap: open, ...fold } = folds[folded];
      const next = await algebra.product(
        { a: x, b: x, d: x, ...fold, symmetric: true },
        cut * Math.sqrt(open),
      );
      if (x !== this.h) algebra.free(x);
      [x, last, previous] = [next, algebra.seconds - before, last];
    }
    watcher.onStep("purifying", folds.length, folds.length);
    const p = await this.inBasis(x);
    return { p, error: await this.errorOf(p, width) };
  }

  /** P·H·P, on the pattern, for each block. */
  async energyWeighted(p: Patches): Promise<Values[]> {
    const {
      algebra,
      cut,
      scales: { offset, unit },
    } = this;
    const w = await algebra.congruence([p, this.h], { b: p, d: p, plus: offset / unit }, cut);
    const values = this.onPattern(w, unit);
    algebra.free(w);
    return values;
  }

  /** Of each block, in the scale of its basis. */
  onPattern(a: Patches, times = 1): Values[] {
    const { pattern } = this.blocks;
    return this.scales.factors.map((factors, block) =>
      rescale(pattern, this.purifier.layout.read(this.algebra, a, pattern, block), factors, times),
    );
  }

  /** The factors act from the first to the last. One that is absent is 1. */
  async applied(probes: Probes, ...factors: (Index | "S" | undefined)[]): Promise<Probes> {
    for (const factor of factors) {
      const a = factor === "S" ? this.s : factor;
      if (a) probes = await this.algebra.apply(a, probes, this.cut / 16);
    }
    return probes;
  }

  /** No product takes longer than that of full matrices. */
  private atMost(seconds: number): number {
    const { strips, shape } = this.algebra;
    return Math.min(seconds, secondsOf({ terms: strips ** 3 / shape.blocks ** 2 / 2 }));
  }

  /** F. In an orthogonal basis it is H itself. */
  private async orthogonal(cut: number, stage: string): Promise<Patches> {
    const { algebra, purifier, h, s } = this;
    if (!s) return h;
    const old = purifier.root;
    // Should the work fail, no root is left half used.
    purifier.root = undefined;
    const onStep = (): void => this.watcher.onStep(stage, 0, 1);
    const { z, transposed } = (purifier.root = await rootOf(
      algebra,
      s,
      { cut, finest: this.cut / 10 },
      old,
      onStep,
    ));
    const before = algebra.seconds;
    const f = await algebra.congruence([transposed, h], { b: z }, cut, this.amplification);
    if (cut === ROUGH.cut) this.roughSeconds = algebra.seconds - before;
    return f;
  }

  /** Z·X·Zᵀ. It uses X up. */
  private async inBasis(x: Patches): Promise<Patches> {
    const {
      algebra,
      purifier: { root },
    } = this;
    if (!this.s || !root) return x;
    const p = await algebra.congruence(
      [root.z, x],
      { b: root.transposed },
      this.cut,
      this.amplification,
    );
    algebra.free(x);
    return p;
  }

  /**
   * An error that mixes full and empty levels shows in S⁻¹(HPS − SPH), times their distance, which
   * is at least the gap. Any other shows in (PS)² − PS. Random vectors measure every row of both.
   */
  private async errorOf(p: Patches, gap: number): Promise<number> {
    const root = this.s && this.purifier.root;
    const probes = randomProbes(this.algebra.shape, 3);
    const image = await this.applied(probes, "S", p);
    const impurity = longestRow(subtract(await this.applied(image, "S", p), image));
    const commutator = subtract(
      await this.applied(image, this.h),
      await this.applied(probes, this.h, p, "S"),
    );
    const mixing = longestRow(await this.applied(commutator, root?.transposed, root?.z)) / gap;
    return Math.hypot(impurity, mixing);
  }
}
