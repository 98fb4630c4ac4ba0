import type { SpinRows } from "../../../electronic/system/spin.js";
import { findEntry } from "../../../linalg/sparse/matrix.js";
import type { Input } from "../../input.js";
import type { Report } from "../report.js";
import type { WannierModel } from "./blocks.js";
import type { Win } from "./cell.js";

/** How the seed names of a run's two channels end. */
const CHANNEL_NAMES = [
  [/(?<=[._-])up(?=_(hr|tb)\b[^/\\]*$)/i, ["dn", "down", "dw"]],
  [/(?<=[._-])(dn|down|dw)(?=_(hr|tb)\b[^/\\]*$)/i, ["up"]],
  [/(?<=wannier90\.)1(?=_(hr|tb)\b[^/\\]*$)/i, ["2"]],
  [/(?<=wannier90\.)2(?=_(hr|tb)\b[^/\\]*$)/i, ["1"]],
] as const;

/** In Å². The mean square distance of paired centres tells two orders apart if it differs by this. */
const DISTINCT_CENTRES = 0.25;

/** What the run's files show of the model's rows. */
export function spinOf(
  model: WannierModel,
  { path, source, liesBeside }: Input,
  win: Win | undefined,
  report: Report,
): SpinRows | undefined {
  if (win?.spinors) {
    report.singleSpin(`${win.name} says spinors`);
    if (model.orbitals % 2 === 1) return "channel";
    const order = spinorOrder(model);
    const rows = order === "spinors" ? "up and down in turn" : "all up rows first";
    report.note(`${source.name} lists ${rows}`);
    return order;
  }
  const hasOther = CHANNEL_NAMES.some(
    ([name, others]) =>
      name.test(path) && others.some((other) => liesBeside(path.replace(name, other))),
  );
  if (!win?.isChannel && !hasOther) return undefined;
  report.singleSpin(`${source.name} is one spin channel of two`);
  return "channel";
}

/**
 * No file states the order, which depends on the program that made the projections. A spinor's two
 * rows lie at one place, and hop alike.
 */
function spinorOrder(model: WannierModel): SpinRows {
  const { orbitals, centres } = model;
  const partners = [(k: number) => k ^ 1, (k: number) => (k + orbitals / 2) % orbitals];
  const apart = partners.map((partner) =>
    (centres ?? []).reduce(
      (sum, centre, k, all) =>
        sum + Math.hypot(...centre.map((x, axis) => x - all[partner(k)][axis])) ** 2 / orbitals,
      0,
    ),
  );
  const [inTurn, upFirst] =
    Math.abs(apart[0] - apart[1]) > DISTINCT_CENTRES
      ? apart
      : partners.map((partner) => unlikeness(model, partner));
  return upFirst < inTurn ? "spinors-up-first" : "spinors";
}

/**
 * Σ (|H_ij| − |H_i′j′|)² + Σ |H_ii′|² over all R, for the partners i′: small for the true ones, in
 * any gauge. A magnet's exchange splits their on-site energies, so those only break a tie.
 */
function unlikeness({ blocks }: WannierModel, partner: (row: number) => number): number {
  let sum = 0;
  for (const { cell, matrix } of blocks) {
    const { size, rowStart, columns, re, im } = matrix;
    const modulus = (e: number): number => (e < 0 ? 0 : Math.hypot(re[e], im?.[e] ?? 0));
    const isHome = cell.every((step) => step === 0);
    for (let i = 0; i < size; i++) {
      for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
        const j = columns[e];
        const difference = modulus(e) - modulus(findEntry(matrix, partner(i), partner(j)));
        const weight = isHome && (j === i || j === partner(i)) ? 1e-4 : 1;
        sum += weight * (difference ** 2 + (j === partner(i) ? modulus(e) ** 2 : 0));
      }
    }
  }
  return sum;
}
