/**
 * One task as many stages: up through each part, down again, and an end that gathers the result.
 * They hand each other pieces, which are named after the part that they belong to:
 *
 * - `schur`: the Schur complement on its boundary, on the way up;
 * - `factor`: its factor. A dense subtree computes that again, and keeps only a mark of its pivots;
 * - `inverse`: G on its boundary, on the way down;
 * - `rows`: its share of the result.
 */
import type { Attempt } from "../hierarchy/tiles/attempts.js";
import type { EliminationTask } from "../tasks/tasks.js";
import type { Retry } from "../tasks/tries.js";
import type { Cut } from "./cut.js";

/** What all the stages of one try agree on. It was settled with the whole matrix at hand. */
export interface Terms {
  readonly task: EliminationTask;
  readonly retry: Retry;
  /** The number of subtrees asked for, and the name of the cut that this gave. */
  readonly split: number;
  readonly cut: string;
  /** Of the whole problem. */
  readonly sizes: { readonly blocks: number; readonly sites: number; readonly entries: number };
  readonly isComplex: boolean;
  readonly halfPlane: number;
  readonly mostGrowth: number;
  readonly isScaled: boolean;
  readonly tiles?: Attempt;
}

/** A part with no parent turns: it goes up and down in one step. */
export interface Step {
  readonly step: "up" | "turn" | "down" | "end";
  /** −1 for the end. */
  readonly part: number;
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** Those of `reads` that no later step needs. */
  readonly frees: readonly string[];
}

/** Plain data. */
export interface Stage extends Step {
  readonly terms: Terms;
}

export type PieceKind = "schur" | "factor" | "inverse" | "rows";

export const pieceName = (kind: PieceKind, part: number): string => `${kind}-${part}`;

/** In the order in which one thread needs the least memory. */
export function stepsOf({ kind }: EliminationTask, { regions, isTiled }: Cut): Step[] {
  const isCount = kind === "count";
  const of = (piece: PieceKind, parts: readonly number[]): string[] =>
    parts.map((part) => pieceName(piece, part));
  // Tiles are checked at the end, by solving with the whole factor.
  const stepOf = (step: Step["step"], part: number, reads: string[], writes: string[]): Step => {
    const frees = reads.filter((name) => step === "end" || !isTiled || !name.startsWith("factor"));
    return { step, part, reads, writes, frees };
  };
  const descent = (part: number): Step[] => {
    const { children } = regions[part];
    const reads = [pieceName("inverse", part), pieceName("factor", part)];
    const own = stepOf("down", part, reads, [...of("inverse", children), pieceName("rows", part)]);
    return [own, ...children.toReversed().flatMap(descent)];
  };

  const passes = regions.flatMap(({ children, hasParent }, part) => {
    const reads = of("schur", children);
    const writes = [
      ...of("schur", hasParent ? [part] : []),
      ...of("factor", isTiled || (hasParent && !isCount) ? [part] : []),
      ...of("rows", isCount || !hasParent ? [part] : []),
    ];
    if (isCount || hasParent) return [stepOf("up", part, reads, writes)];
    const turn = stepOf("turn", part, reads, [...writes, ...of("inverse", children)]);
    return [turn, ...children.toReversed().flatMap(descent)];
  });
  const all = [...regions.keys()];
  return [
    ...passes,
    stepOf("end", -1, [...of("rows", all), ...of("factor", isTiled ? all : [])], []),
  ];
}

export function stagesOf(terms: Terms, cut: Cut): Stage[] {
  return stepsOf(terms.task, cut).map((step) => ({ ...step, terms }));
}

/** The last of some stages, and those that it still depends on, given the pieces that exist. */
export function pendingStages<S extends Step>(
  stages: readonly S[],
  exists: (piece: string) => boolean,
): S[] {
  const lacking = new Set<string>();
  const pending = stages.toReversed().filter(({ reads, writes }, k) => {
    if (k > 0 && !writes.some((name) => lacking.has(name))) return false;
    for (const name of reads) if (!exists(name)) lacking.add(name);
    return true;
  });
  return pending.reverse();
}
