/**
 * Stages on tiles. The upward pass looks left, so a part's Schur complement stays a sum that is not
 * formed: its `schur` piece holds the tiles of earlier columns in the rows of its halo, and the
 * patches that wait there. Every tile so comes from the same arithmetic as in a task that is whole.
 */
import { mapParts, pick, zeros, type Values } from "../complex.js";
import type { Inversion } from "../hierarchy/inversion.js";
import { countAttempt, Judge, type Attempt } from "../hierarchy/tiles/attempts.js";
import { Check, type BlockSolving } from "../hierarchy/tiles/check.js";
import type { TiledFactor } from "../hierarchy/tiles/factor.js";
import { TiledInverse } from "../hierarchy/tiles/inverse.js";
import { TiledPasses } from "../hierarchy/tiles/passes.js";
import { TiledSubstitution } from "../hierarchy/tiles/solve.js";
import type { Tiling } from "../hierarchy/tiles/tiling.js";
import { storageOf, workOf } from "../hierarchy/tiles/whole.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { countResult, resultFrom } from "../parallel/results.js";
import { host } from "../platform/host.node.js";
import { scaledWhole } from "./division.js";
import { addAt, addTally, pivotsOf, type Elements, type Pivots } from "./rows.js";
import { pieceName, type Stage, type Terms, type Verdict } from "./stages.js";
import { restoreFactor, storeFactor, type StoredFactor } from "./stored-factor.js";
import {
  restorePatches,
  restoreTiles,
  storePatches,
  storeTiles,
  type StoredPatches,
  type StoredTiles,
  type TileColumn,
} from "./stored-tiles.js";
import { beginPart, childrenByStub, type ScaledPart, type Supplies } from "./supplies.js";

/** Every piece is this, once a part has given up on tiles. */
const GIVEN_UP = { isGivenUp: true };

class GivenUp extends Error {}

interface Remainder {
  readonly tiles: StoredTiles;
  readonly patches: StoredPatches;
}

/** The tiles' arithmetic so far, and the factor's size. */
interface Account {
  readonly flops: number;
  readonly doubles: number;
}

interface Factor extends Account {
  readonly dense: StoredFactor;
  readonly tiles: StoredTiles;
}

interface Rows extends Account {
  readonly pivots: Pivots;
  /** Still scaled. */
  readonly elements?: Elements;
}

function fetch<Piece extends object>(supplies: Supplies, name: string): Piece {
  const piece = supplies.get<Piece>(name);
  if ("isGivenUp" in piece) throw new GivenUp();
  return piece;
}

/** A part in a workspace. */
class TiledPart {
  readonly inversion: Inversion;
  readonly passes: TiledPasses;
  readonly factor: TiledFactor;
  /** The first cluster of the halo. */
  readonly halo: number;

  constructor(
    readonly part: ScaledPart,
    terms: Terms,
    workspace: Workspace,
  ) {
    const { factorCut, coupling } = terms.tiles as Attempt;
    this.inversion = beginPart(part, terms, "factor", workspace);
    const tiling = { ...part.tiling, tiled: this.inversion.hierarchy.tiled } as Tiling;
    this.passes = new TiledPasses(this.inversion, factorCut * coupling, tiling);
    this.factor = this.passes.factor;
    this.halo = tiling.firstOf[part.blocks.length];
  }

  get account(): Account {
    return { flops: this.factor.maker.flops, doubles: this.passes.doubles };
  }

  adopt(stored: StoredTiles): void {
    for (const { k, diagonal, column } of restoreTiles(this.factor, stored))
      this.factor.adopt(k, diagonal.left, column);
  }

  remainder(): Remainder {
    const inHalo = (i: number): boolean => i >= this.halo;
    const reaching = this.columns().filter(({ column }) =>
      column.some((tiles) => [...tiles.keys()].some(inHalo)),
    );
    return { tiles: storeTiles(this.factor, reaching, inHalo), patches: storePatches(this.factor) };
  }

  store(): Factor {
    const own = this.columns().filter(({ k }) => this.factor.clusters.start[k] >= 0);
    return {
      ...this.account,
      dense: storeFactor(this.inversion),
      tiles: storeTiles(this.factor, own, () => true),
    };
  }

  restore({ dense, tiles, flops, doubles }: Factor): this {
    restoreFactor(this.inversion, dense);
    this.adopt(tiles);
    this.factor.maker.flops = flops;
    this.passes.doubles = doubles;
    return this;
  }

  private columns(): TileColumn[] {
    const { columns, pivots, maker, clusters } = this.factor;
    return columns.flatMap((column, k) => [
      { k, column, diagonal: maker.dense(clusters.size[k], clusters.size[k], pivots[k]) },
    ]);
  }
}

/** Any stage but the end. */
export function runTiledPart(stage: Stage, supplies: Supplies, workspace: Workspace): void {
  try {
    passOver(stage, supplies, new TiledPart(supplies.part(stage.part), stage.terms, workspace));
  } catch (error) {
    if (!(error instanceof GivenUp)) throw error;
    for (const name of stage.writes) supplies.put(name, GIVEN_UP);
  }
}

function passOver(
  { terms, step, part: index, writes }: Stage,
  supplies: Supplies,
  tiled: TiledPart,
): void {
  const { part, passes, factor, inversion } = tiled;
  const stubs = childrenByStub(part);
  const ofStub = (kind: "schur" | "inverse", stub: number): string =>
    pieceName(kind, stubs.get(stub) as number);
  const rows = (elements?: Elements): void =>
    supplies.put(pieceName("rows", index), {
      ...tiled.account,
      pivots: pivotsOf(part, inversion),
      elements,
    } satisfies Rows);

  if (step === "down") {
    tiled.restore(fetch(supplies, pieceName("factor", index)));
  } else {
    const compresses = passes.upward(terms.task.tiles?.mode === "auto", (stub) => {
      const { tiles, patches } = fetch<Remainder>(supplies, ofStub("schur", stub));
      tiled.adopt(tiles);
      restorePatches(factor, patches);
    });
    if (!compresses || inversion.missingPivots > 0) throw new GivenUp();
    const schur = pieceName("schur", index);
    if (writes.includes(schur)) supplies.put(schur, tiled.remainder());
    supplies.put(pieceName("factor", index), tiled.store());
    if (terms.task.kind === "count") rows();
    if (step === "up") return;
  }

  const { inverseCut, coupling } = terms.tiles as Attempt;
  const g = new TiledInverse(
    factor,
    inverseCut,
    coupling,
    zeros(part.entries.length, terms.isComplex),
  );
  if (step === "down") {
    for (const { k, diagonal, column } of restoreTiles(
      factor,
      fetch(supplies, pieceName("inverse", index)),
    )) {
      [g.diagonal[k], g.columns[k]] = [diagonal, column];
    }
  }
  passes.downward(g, (stub) => {
    const touched = new Set(factor.clusters.runsOf(stub).map(({ cluster }) => cluster));
    const columns = [...touched].map((k) => ({ k, diagonal: g.diagonal[k], column: g.columns[k] }));
    supplies.put(
      ofStub("inverse", stub),
      storeTiles(factor, columns, (i) => touched.has(i)),
    );
  });
  rows({ entries: part.entries, values: g.inverse });
}

/** Checks the tiles against the whole matrix, as a task that is whole would. */
export function endTiled(
  { terms, reads }: Stage,
  supplies: Supplies,
  workspace: Workspace,
): Verdict {
  const { task, sizes, retry } = terms;
  const attempt = terms.tiles as Attempt;
  const parts = reads.length / 2;
  const scaled = scaledWhole(supplies.whole(), task, retry);
  const inverse = zeros(task.kind === "count" ? 0 : sizes.entries, terms.isComplex);
  let [flops, doubles] = [0, 0];
  for (let index = 0; index < parts; index++) {
    const rows = supplies.get<Rows>(pieceName("rows", index));
    if ("isGivenUp" in rows) return { retry: { tiles: null } };
    addTally(scaled.tally, rows.pivots);
    if (rows.elements) addAt(inverse, rows.elements.entries, rows.elements.values);
    flops += rows.flops;
    doubles += rows.doubles;
  }

  const check = new Check(scaled, new StreamedFactor(terms, parts, supplies, workspace));
  if (task.kind === "count") {
    if (check.keepsInertia()) return { result: countResult(scaled) };
    return { retry: { tiles: countAttempt(scaled, attempt) ?? null } };
  }
  const work = (retry.work ?? 0) + workOf(scaled, flops, 3);
  const { errorEstimate, next } = new Judge(check, scaled, attempt, task).judge(
    attempt,
    () => inverse,
  );
  if (errorEstimate === undefined) return { retry: { tiles: next ?? null, work } };
  const compression = { work, storage: storageOf(scaled, doubles), errorEstimate };
  return { result: resultFrom(task, scaled, inverse, scaled.finish(inverse), compression) };
}

/** Solves with one part of the factor in memory at a time. */
class StreamedFactor implements BlockSolving {
  constructor(
    private readonly terms: Terms,
    private readonly parts: number,
    private readonly supplies: Supplies,
    private readonly workspace: Workspace,
  ) {}

  forward(b: Values, x: Values, count: number): void {
    for (let index = 0; index < this.parts; index++) {
      const { substitution, places } = this.load(index, count);
      const [ownB, ownX] = [gathered(b, places), zeros(places.length, this.terms.isComplex)];
      substitution.forward(ownB, ownX, count);
      scatter(ownB, places, b);
      // Later parts write over the halo's.
      scatter(ownX, places, x);
    }
  }

  backward(x: Values, count: number): void {
    for (let index = this.parts - 1; index >= 0; index--) {
      const { substitution, places } = this.load(index, count);
      const ownX = gathered(x, places);
      substitution.backward(ownX, count);
      scatter(ownX, places, x);
    }
  }

  /** `places` are where the part's elements lie in a whole block of vectors. */
  private load(
    index: number,
    count: number,
  ): { substitution: TiledSubstitution; places: Int32Array } {
    host.collect();
    const { supplies, terms, workspace } = this;
    const { part, factor } = new TiledPart(supplies.part(index), terms, workspace).restore(
      supplies.get(pieceName("factor", index)),
    );
    const places = new Int32Array(count * part.sites.length).map(
      (_, at) => count * part.sites[Math.floor(at / count)] + (at % count),
    );
    return { substitution: new TiledSubstitution(factor), places };
  }
}

function gathered(whole: Values, places: Int32Array): Values {
  return mapParts(whole, (part) => pick(part, places));
}

function scatter({ re, im }: Values, places: Int32Array, whole: Values): void {
  for (let k = 0; k < places.length; k++) {
    whole.re[places[k]] = re[k];
    if (im && whole.im) whole.im[places[k]] = im[k];
  }
}
