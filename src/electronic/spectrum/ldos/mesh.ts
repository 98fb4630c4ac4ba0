import { sumOverMesh, suitsDense, systemsOn, type MeshedCell } from "../../bands/mesh.js";
import { overall } from "../../../linalg/hierarchy/tiles/options.js";
import type { Context } from "../../run/context.js";
import type { Method } from "../../run/method.js";
import { requireMemory } from "../../../support/platform/memory.js";
import type { Points } from "../../system/listed-points.js";
import { isFineEnough } from "./dense.js";
import { poleMethod } from "./poles.js";
import type { LdosProblem, LdosSolution } from "./problem.js";

const ROUNDING = 16 * Number.EPSILON;

/** The mean over a mesh. Small cells are diagonalised many k to a task, and else each k takes `method`. */
export async function ldosOnMesh(
  context: Context,
  meshed: MeshedCell | Points,
  given: LdosProblem,
  method: Method<LdosProblem, LdosSolution>,
  name: "auto" | LdosSolution["method"],
): Promise<LdosSolution> {
  const { energies, needsSites, compression } = given;
  const rows = needsSites ? context.hamiltonian.matrix.size : 1;
  requireMemory(16 * rows * energies.length, `the density of states of ${rows} sites on a k mesh`);
  const sums = new Float64Array(rows * energies.length);
  const problem = { ...given, chosen: undefined, keeps: given.keeps + 8 * sums.length };
  const byPoles = (): number =>
    given.gaussian ? Infinity : poleMethod.cost(context, problem).seconds;
  const suits = ({ cell }: MeshedCell): boolean =>
    name === "dense" || (name === "auto" && compression !== "on" && suitsDense(cell, byPoles));
  const points = (): Points =>
    "cell" in meshed ? { ...meshed, systemAt: systemsOn(context, meshed) } : meshed;
  const solution =
    ("cell" in meshed && suits(meshed) && (await diagonalized(context, meshed, problem, sums))) ||
    (await pointByPoint(context, points(), problem, method, sums.fill(0)));
  energies.forEach((_, point) => {
    const sites = sums.subarray(point * rows, (point + 1) * rows);
    given.onPoint(
      point,
      sites.reduce((a, b) => a + b),
      needsSites ? sites : undefined,
    );
  });
  return solution;
}

/** Undefined if rounding is too coarse for the broadening. */
async function diagonalized(
  context: Context,
  meshed: MeshedCell,
  problem: LdosProblem,
  sums: Float64Array,
): Promise<LdosSolution | undefined> {
  const { energies, broadening, needsSites: sites, keeps } = problem;
  const shares = meshed.mesh.weights.map((weight) => weight / meshed.mesh.cells);
  let [reach, amplification] = [0, 1];
  const engine = await sumOverMesh(
    context,
    meshed,
    { stage: "k-points", keeps },
    (first, end) => ({
      of: "lines",
      weights: shares.slice(first, end),
      energies,
      broadening,
      sites,
      ...(problem.gaussian && { gaussian: true }),
    }),
    (result) => {
      for (let e = 0; e < sums.length; e++) sums[e] += result.sums[e];
      for (const level of result.levels) reach = Math.max(reach, Math.abs(level));
      amplification = Math.max(amplification, result.amplification);
    },
  );
  const residual = (ROUNDING * amplification ** 3 * reach) / broadening;
  return isFineEnough(problem, residual, amplification)
    ? { method: "dense", engine, residual, compression: null }
    : undefined;
}

async function pointByPoint(
  context: Context,
  { mesh: { weights, cells }, systemAt }: Points,
  problem: LdosProblem,
  method: Method<LdosProblem, LdosSolution>,
  sums: Float64Array,
): Promise<LdosSolution> {
  const warnings = new Set<string>();
  const controls = { ...context.controls, onWarning: (said: string) => warnings.add(said) };
  const each: LdosSolution[] = [];
  for (const [k, weight] of weights.entries()) {
    const onPoint: LdosProblem["onPoint"] = (point, trace, sites) => {
      const row = problem.needsSites && sites ? sites : [trace];
      for (let i = 0; i < row.length; i++)
        sums[point * row.length + i] += (weight / cells) * row[i];
    };
    const solution = await method.solve(
      { ...context, controls, hamiltonian: systemAt(k) },
      { ...problem, onPoint },
    );
    // One engine stands for all, whose matrices may go.
    each.push({ ...solution, engine: (each[0] ?? solution).engine });
  }
  // The k-points have the same faults, in other numbers.
  const kinds = new Map(
    [...warnings].reverse().map((said) => [said.replace(/-?\d[\d.e+-]*/g, ""), said]),
  );
  kinds.forEach((said) => context.controls.onWarning(said));
  return {
    engine: each[0].engine,
    method: each.find(({ method }) => method !== "dense")?.method ?? "dense",
    residual: each.reduce((most, { residual }) => Math.max(most, residual), 0),
    compression: overall(each.map(({ compression }) => compression ?? undefined)),
  };
}
