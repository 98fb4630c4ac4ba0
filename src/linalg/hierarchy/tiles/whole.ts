/** A whole task on tiles, in one workspace. */
import type { Values } from "../../complex.js";
import type { Inversion, ScaledMatrix } from "../inversion.js";
import {
  countAttempt,
  firstAttempt,
  Judge,
  type Attempt,
  type Judgement,
  type Wanted,
} from "./attempts.js";
import { Check } from "./check.js";
import { TiledInverse } from "./inverse.js";
import { layoutOf } from "./layout.js";
import { entryDoubles, TiledPasses } from "./passes.js";
import type { CompressionSummary, TileRequest } from "./request.js";
import { TiledSubstitution } from "./solve.js";
import { tilingOf } from "./tiling.js";

/** An inversion that has not begun, on a plan with tiles. Each call empties the workspace. */
type Begin = () => Inversion;

/** Fills in G on the pattern, still scaled. Undefined if the dense engine has to do it. */
export function invertOnTiles(
  begin: Begin,
  request: TileRequest,
  wanted: Wanted,
  inverse: Values,
): { inversion: Inversion; compression: CompressionSummary } | undefined {
  let inversion = begin();
  let attempt = firstAttempt(inversion, request);
  const tiling = tilingOf(inversion.analysis, request.isWide);
  let work = 0;
  while (attempt) {
    if (attempt.factors > 0) inversion = begin();
    const passes = new TiledPasses(inversion, attempt.factorCut * attempt.coupling, tiling);
    if (!passes.upward(request.mode === "auto")) return undefined;
    const judge = new Judge(checkOf(inversion, passes), inversion, attempt, wanted);
    let thirds = 1;
    const workSoFar = (): number => work + workOf(inversion, passes.factor.maker.flops, thirds);
    do {
      const { inverseCut, coupling }: Attempt = attempt;
      const { errorEstimate, next }: Judgement = judge.judge(attempt, () => {
        passes.downward(new TiledInverse(passes.factor, inverseCut, coupling, inverse));
        thirds += 2;
        return inverse;
      });
      if (errorEstimate !== undefined) {
        const storage = storageOf(inversion, passes.doubles);
        return { inversion, compression: { work: workSoFar(), storage, errorEstimate } };
      }
      attempt = next;
    } while (attempt && attempt.passes > 0);
    work = workSoFar();
  }
  return undefined;
}

/** An upward pass with the inertia of the matrix itself. Undefined if the dense engine has to do it. */
export function countOnTiles(begin: Begin, { mode, isWide }: TileRequest): Inversion | undefined {
  let inversion = begin();
  const tiling = tilingOf(inversion.analysis, isWide);
  for (let attempt = countAttempt(inversion); attempt; attempt = countAttempt(inversion, attempt)) {
    if (attempt.factors > 0) inversion = begin();
    const passes = new TiledPasses(inversion, attempt.factorCut * attempt.coupling, tiling);
    if (!passes.upward(mode === "auto") || inversion.missingPivots > 0) return undefined;
    if (checkOf(inversion, passes).keepsInertia()) return inversion;
  }
  return undefined;
}

/** As a share of the dense engine's. The dense subtrees cost a third going up, and two going down. */
export function workOf(
  { analysis, plan }: ScaledMatrix,
  tileFlops: number,
  thirds: number,
): number {
  const subtrees = 1 - layoutOf(analysis).flops / analysis.flops;
  return tileFlops / (analysis.flops * (plan.symmetric ? 1 : 2)) + (thirds / 3) * subtrees;
}

export function storageOf({ analysis, plan }: ScaledMatrix, doubles: number): number {
  return doubles / (entryDoubles(plan) * analysis.factorEntries);
}

export function checkOf(inversion: Inversion, { factor }: TiledPasses): Check {
  return new Check(inversion, new TiledSubstitution(factor));
}
