import type { Complex } from "../../../linalg/complex.js";
import { warnOfAccuracy } from "../../../linalg/pencil.js";
import type { InversionResult } from "../../../linalg/tasks/tasks.js";
import { inversionsCost } from "../../run/method.js";
import { spectralBounds } from "../../spectrum/bounds.js";
import { prepare } from "../../spectrum/prepare.js";
import { differencedTraces, suitsDifferences } from "./differenced.js";
import { Doubled } from "./doubled.js";
import { seaNodes, windowNodes } from "./nodes.js";
import type { ConductivityProblem, CostedMethod } from "./problem.js";

/** An inversion of the doubled matrix, in those of H. */
const DOUBLING = 8;
/** The half step of the derivative in the Fermi sea, as a share of the distance from the real axis. */
const STEP = 2e-5;

/** One energy of the Fermi surface, with its weight in each row of the result that needs it. */
interface SurfaceNode {
  readonly energy: number;
  readonly frequency: number;
  readonly isOptical: boolean;
  readonly shares: { row: number; weight: number }[];
}

/**
 * With T(z₁, z₂) = Tr V_a G(z₁) V_b G(z₂) and z = E + iη,
 *
 *     Ω σ_ab = Re ∫ −f′ (T(z, z̄) − T(z, z)) − Re ∫ f (∂₁ − ∂₂) T(z, z)
 *
 * The Fermi sea's integrand is analytic, so its path leaves the real axis.
 */
export const poleMethod: CostedMethod = {
  settings: [],
  refuses: ({ meshed }) => meshed && 'takes no k mesh: take "dense", or a larger sample',
  cost({ engines, hamiltonian }, problem) {
    const { points, extent, tol } = problem;
    const width = 30 * points.kT + points.frequencies.reduce((sum, each) => sum + each, 0);
    const surface = extent.axes.length * (points.mu.length + (8 * width) / points.broadening);
    const sea = seaAxes(problem).length * points.mu.length * 2 * Math.log(1 / tol);
    return inversionsCost(engines.inverting(hamiltonian), DOUBLING * (surface + sea));
  },
  async solve(context, problem) {
    const { points, extent, tol } = problem;
    const { mu, frequencies } = points;
    const sample = problem.sample();
    const [surface, along] = [surfaceNodes(problem), seaAxes(problem)];
    const { engine, counter } = await prepare(context, false, "off");
    const { lower, upper } = await spectralBounds(engine, counter);
    const seas = Array.from(mu, (at) =>
      along.length > 0 ? seaNodes(points, Math.max(upper - at, at - lower), tol) : [],
    );
    const sums = new Float64Array((mu.length + frequencies.length) * extent.axes.length ** 2);
    const add = (row: number, weight: number, tensor: number[]): void =>
      tensor.forEach((x, c) => (sums[row * tensor.length + c] += weight * x));

    const { onProgress, onWarning } = context.controls;
    const total = surface.length + seas.flat().length;
    let done = 0;
    const accuracies: Pick<InversionResult, "residual" | "rounding">[] = [];
    const onInversion = ({ residual, rounding }: InversionResult): void => {
      accuracies.push({ residual, rounding });
      onProgress({ stage: "energies", done, total });
    };
    const controls = { ...context.controls, onProgress: () => undefined };
    const doubled = new Doubled({ ...context, controls }, sample, onInversion);
    const differenced = suitsDifferences(engine, sample, points.broadening, tol)
      ? (b: number, z: Complex): Promise<number[]> =>
          differencedTraces({ ...engine, ...controls }, sample, b, z, onInversion)
      : undefined;
    try {
      for (const node of surface) {
        const tensor = await ofSurface(problem, node, doubled, differenced);
        for (const { row, weight } of node.shares) add(row, weight, tensor);
        done++;
      }
      for (const [row, nodes] of seas.entries()) {
        for (const [at, weight] of nodes) {
          add(row, weight, await ofSea(problem, { re: mu[row], im: at }, doubled));
          done++;
        }
      }
    } finally {
      await doubled.dispose();
    }
    onProgress({ stage: "energies", done, total });
    warnOfAccuracy(accuracies, onWarning);
    return { method: "poles", engine: doubled.engine, sums };
  },
};

/** Re (T(z, z̄ + ω) − T(z, z + ω)) of each component. */
async function ofSurface(
  { points, extent, sample }: ConductivityProblem,
  { energy, frequency, isOptical }: SurfaceNode,
  doubled: Doubled,
  differenced?: (b: number, z: Complex) => Promise<number[]>,
): Promise<number[]> {
  const z = { re: energy, im: points.broadening };
  const tracesOf = (along: number[], side: number): Promise<Complex[][]> =>
    doubled.traces(along, { re: energy + frequency / 2, im: 0 }, z, {
      re: energy + frequency,
      im: side * z.im,
    });
  // The optical part is even under the exchange of the two levels.
  const even = (traces: Complex[][]): number[] => traces.map(([x, y]) => (x.re + y.re) / 2);
  const [across, beside]: number[][][] = [[], []];
  for (const b of extent.axes.keys()) {
    if (isOptical) across.push(even(await tracesOf([b], -1)));
    else if (b === across.length) {
      // T(z, z̄) is real, so its imaginary part has room for a second axis.
      const traces = await tracesOf(b + 1 < extent.axes.length ? [b, b + 1] : [b], -1);
      across.push(
        traces.map(([x]) => x.re),
        traces.map(([x]) => x.im),
      );
    }
    beside.push(differenced && !isOptical ? await differenced(b, z) : even(await tracesOf([b], 1)));
  }
  return sample().components.map(([a, b]) => across[b][a] - beside[b][a]);
}

/** Re i(∂₁ − ∂₂) T(z, z) of each component, at a complex E. */
async function ofSea(
  problem: ConductivityProblem,
  energy: Complex,
  doubled: Doubled,
): Promise<number[]> {
  const height = energy.im + problem.points.broadening;
  const [z1, z2] = [1 + STEP, 1 - STEP].map((factor) => ({ re: energy.re, im: factor * height }));
  const slopes: number[][] = [];
  for (const b of seaAxes(problem))
    slopes[b] = (await doubled.traces([b], energy, z1, z2)).map(
      ([x, y]) => (x.re - y.re) / (z1.im - z2.im),
    );
  return problem
    .sample()
    .components.map(([a, b]) =>
      a === b ? 0 : problem.spins || a < b ? slopes[b][a] : -slopes[a][b],
    );
}

/** The b whose Fermi sea is needed. It is 0 for real matrices, and antisymmetric for the charge. */
function seaAxes({ extent, spins, sample }: ConductivityProblem): number[] {
  const { h, s } = sample();
  return (h.im ?? s?.im) ? [...extent.axes.keys()].slice(spins ? 0 : 1) : [];
}

function surfaceNodes({ points, tol }: ConductivityProblem): SurfaceNode[] {
  const nodes = new Map<string, SurfaceNode>();
  const rows = [
    ...Array.from(points.mu, (mu) => [mu, 0]),
    ...Array.from(points.frequencies, (frequency) => [points.mu[0], frequency]),
  ];
  rows.forEach(([mu, frequency], row) => {
    for (const [energy, weight] of windowNodes(mu, frequency, points, tol)) {
      const isOptical = row >= points.mu.length;
      const key = `${energy} ${frequency} ${isOptical}`;
      if (!nodes.has(key)) nodes.set(key, { energy, frequency, isOptical, shares: [] });
      nodes.get(key)?.shares.push({ row, weight });
    }
  });
  return [...nodes.values()];
}
