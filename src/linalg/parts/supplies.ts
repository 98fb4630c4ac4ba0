import type { Shelf } from "../../support/platform/shelf.js";
import { zeros, type Values } from "../complex.js";
import { isStub } from "../hierarchy/analysis.js";
import { Inversion } from "../hierarchy/inversion.js";
import type { Plan } from "../hierarchy/plan.js";
import type { Scaling } from "../hierarchy/scaling.js";
import type { Ports } from "../hierarchy/walk.js";
import type { Workspace } from "../hierarchy/workspace.js";
import { planOf, shiftOf } from "../tasks/tries.js";
import { cutTree } from "./cut.js";
import type { Whole } from "./division.js";
import { extractPart, scalingOn, type Part } from "./part.js";
import { pieceName, type Terms, type PieceKind } from "./stages.js";

/** A part with its share of the scaling, if the terms have one. */
export interface ScaledPart extends Part {
  readonly scaling?: Scaling;
}

/** Where a stage gets the problem and its pieces. Only the end of a task with tiles needs the whole. */
export interface Supplies extends Pick<Shelf, "get" | "put"> {
  part(index: number): ScaledPart;
  whole(): Whole;
}

export function partOfWhole(
  { analysis, pencil }: Whole,
  { split, tiles, task }: Terms,
  index: number,
  scaling?: Scaling,
): ScaledPart {
  const part = extractPart(
    analysis,
    pencil,
    cutTree(analysis, split, tiles !== undefined, task),
    index,
  );
  return { ...part, scaling: scaling && scalingOn(scaling, part.sites) };
}

/** For a thread that has the whole problem at hand. */
export function suppliesFrom(
  whole: Whole,
  terms: Terms,
  scaling: Scaling | undefined,
  shelf: Pick<Shelf, "get" | "put">,
): Supplies {
  return {
    get: (name) => shelf.get(name),
    put: (name, piece) => shelf.put(name, piece),
    part: (index) => partOfWhole(whole, terms, index, scaling),
    whole: () => whole,
  };
}

/** Empties the workspace for a part's passes. */
export function beginPart(
  { analysis, pencil, scaling, tiling }: ScaledPart,
  { task, mostGrowth }: Terms,
  keep: Plan["keep"],
  workspace: Workspace,
): Inversion {
  const plan = {
    ...planOf(pencil, task),
    mostGrowth,
    keep,
    tiled: tiling && Uint8Array.from(tiling.tiled),
  };
  const scratch = (): Values => zeros(analysis.mirror.length, plan.complex);
  return new Inversion(analysis, pencil, shiftOf(task), plan, {
    workspace,
    scratch,
    settled: { scaling },
  });
}

/** Each stub leads to the pieces of the part that it stands for. */
export function portsOf({ analysis, children }: Part, supplies: Pick<Shelf, "get" | "put">): Ports {
  const roots = [...analysis.parent.keys()].filter((block) => isStub(analysis, block));
  const nameOf = (kind: PieceKind, root: number): string =>
    pieceName(kind, children[roots.indexOf(root)]);
  return {
    roots,
    takeSchur: (root) => supplies.get(nameOf("schur", root)),
    giveInverse: (root, inverse) => supplies.put(nameOf("inverse", root), inverse),
  };
}
