/** Stages on tiles. */
import { host } from "../../support/platform/host.node.js";
import { mapParts, pick, zeros, type Values } from "../complex.js";
import type { Inversion } from "../hierarchy/inversion.js";
import type { Attempt } from "../hierarchy/tiles/attempts.js";
import { TiledPasses, GivenUp, type Account } from "../hierarchy/tiles/passes.js";
import { TiledSubstitution } from "../hierarchy/tiles/solve.js";
import { storeTiles, type StoredTiles } from "../hierarchy/tiles/stored.js";
import type { Tiling } from "../hierarchy/tiles/tiling.js";
import { ascend } from "../hierarchy/walk.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { DENSELY, tiledVerdict, type Verdict, type TiledTry } from "../tasks/tries.js";
import { scaledWhole } from "./division.js";
import { addAt, addTally, pivotsOf, type Elements, type Pivots } from "./rows.js";
import { pieceName, type Stage, type Terms, type PieceKind } from "./stages.js";
import { restoreFactor, storeFactor, type StoredFactor } from "./stored-factor.js";
import { beginPart, portsOf, type ScaledPart, type Supplies } from "./supplies.js";

/** Every piece is this, once a part has given up on tiles. */
const GIVEN_UP = { isGivenUp: true };

interface Factor extends Account {
  readonly dense: StoredFactor;
  readonly tiles: StoredTiles;
}

interface Rows extends Account {
  readonly pivots: Pivots;
  /** Still scaled. */
  readonly elements?: Elements;
}

/** A part in a workspace. */
class TiledPart {
  readonly inversion: Inversion;
  readonly passes: TiledPasses;

  constructor(
    readonly part: ScaledPart,
    terms: Terms,
    workspace: Workspace,
  ) {
    this.inversion = beginPart(part, terms, "factor", workspace);
    const tiling = { ...part.tiling, tiled: this.inversion.hierarchy.tiled } as Tiling;
    this.passes = new TiledPasses(
      this.inversion,
      terms.tiles as Attempt,
      tiling,
      terms.task.tiles?.mode === "auto",
    );
  }

  store(): Factor {
    const { factor, doubles } = this.passes;
    const own = this.passes.columns().filter(({ k }) => factor.clusters.start[k] >= 0);
    const tiles = storeTiles(factor, own, () => true);
    return { flops: factor.maker.flops, doubles, dense: storeFactor(this.inversion), tiles };
  }

  restore({ dense, tiles, flops, doubles }: Factor): this {
    restoreFactor(this.inversion, dense);
    this.passes.adopt(tiles);
    this.passes.factor.maker.flops = flops;
    this.passes.doubles = doubles;
    return this;
  }
}

/** Any stage but the end. */
export function runTiledPart(stage: Stage, supplies: Supplies, workspace: Workspace): void {
  const get = <Piece extends object>(name: string): Piece => {
    const piece = supplies.get<Piece>(name);
    if ("isGivenUp" in piece) throw new GivenUp();
    return piece;
  };
  try {
    passOver(
      stage,
      { ...supplies, get },
      new TiledPart(supplies.part(stage.part), stage.terms, workspace),
    );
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
  const { part, passes, inversion } = tiled;
  const ports = portsOf(part, supplies);
  const own = (kind: PieceKind): string => pieceName(kind, index);
  const rows = (elements?: Elements): void =>
    supplies.put(own("rows"), {
      ...passes.account,
      pivots: pivotsOf(part, inversion),
      elements,
    } satisfies Rows);

  if (step === "down") {
    tiled.restore(supplies.get(own("factor")));
  } else {
    ascend(passes, { ports });
    if (inversion.missingPivots > 0) throw new GivenUp();
    if (writes.includes(own("schur")))
      supplies.put(own("schur"), passes.takeSchur(part.blocks.length - 1));
    supplies.put(own("factor"), tiled.store());
    if (terms.task.kind === "count") rows();
    if (step === "up") return;
  }
  const values = zeros(part.entries.length, terms.isComplex);
  const boundary = step === "down" ? supplies.get(own("inverse")) : undefined;
  passes.downward(terms.tiles as Attempt, values, { ports }, boundary);
  rows({ entries: part.entries, values });
}

/** Checks the tiles against the whole matrix, as a task that is whole would. */
export function endTiled(
  { terms, reads }: Stage,
  supplies: Supplies,
  workspace: Workspace,
): Verdict {
  const { task, retry } = terms;
  const scaled = scaledWhole(supplies.whole(), task, retry);
  const streamed = new StreamedFactor(terms, reads.length / 2, supplies, workspace);
  if (!streamed.gather(scaled.tally)) return DENSELY;
  return tiledVerdict(task, scaled, terms.tiles as Attempt, streamed, retry);
}

/** Solves with one part of the factor in memory at a time. */
class StreamedFactor implements TiledTry {
  readonly solving = this;
  private readonly inverse: Values;
  private readonly total = { flops: 0, doubles: 0 };

  constructor(
    private readonly terms: Terms,
    private readonly parts: number,
    private readonly supplies: Supplies,
    private readonly workspace: Workspace,
  ) {
    this.inverse = zeros(terms.task.kind === "count" ? 0 : terms.sizes.entries, terms.isComplex);
  }

  /** Adds up the parts' rows. False if one has given up. */
  gather(tally: Float64Array): boolean {
    for (let index = 0; index < this.parts; index++) {
      const rows = this.supplies.get<Rows>(pieceName("rows", index));
      if ("isGivenUp" in rows) return false;
      addTally(tally, rows.pivots);
      if (rows.elements) addAt(this.inverse, rows.elements.entries, rows.elements.values);
      this.total.flops += rows.flops;
      this.total.doubles += rows.doubles;
    }
    return true;
  }

  account(): Account {
    return this.total;
  }

  /** The stages have made one pass already, and another takes them all again. */
  downward({ inverseCut }: Attempt): Values | undefined {
    return inverseCut === this.terms.tiles?.inverseCut ? this.inverse : undefined;
  }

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
    const { part, passes } = new TiledPart(supplies.part(index), terms, workspace).restore(
      supplies.get(pieceName("factor", index)),
    );
    const places = new Int32Array(count * part.sites.length).map(
      (_, at) => count * part.sites[Math.floor(at / count)] + (at % count),
    );
    return { substitution: new TiledSubstitution(passes.factor), places };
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
