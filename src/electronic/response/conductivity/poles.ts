import type { Complex } from "../../../linalg/complex.js";
import { warnOfAccuracy } from "../../../linalg/pencil.js";
import { inversionsCost } from "../../run/method.js";
import { spectralBounds } from "../../spectrum/bounds.js";
import { prepare } from "../../spectrum/prepare.js";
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
    const surface = 2 * extent.axes.length * (points.mu.length + (4 * width) / points.broadening);
    const sea = seaAxes(problem).length * points.mu.length * 2 * Math.log(1 / tol);
    return inversionsCost(engines.inverting(hamiltonian), DOUBLING * (surface + sea));
  },
  async solve(context, problem) {
    const { points, extent, tol } = problem;
    const { mu, frequencies, broadening } = points;
    const { components } = problem.sample();
    const [surface, along] = [surfaceNodes(problem), seaAxes(problem)];
    const { engine, counter } = await prepare(context, false, "off");
    const { lower: low, upper: high } = await spectralBounds(engine, counter);
    const seas = Array.from(mu, (at) =>
      along.length > 0 ? seaNodes(points, Math.max(high - at, at - low), tol) : [],
    );
    const total = 2 * surface.length * extent.axes.length + seas.flat().length * along.length;
    const sums = new Float64Array((mu.length + frequencies.length) * components.length);
    const doubled = new Doubled(context, problem.sample());
    const tracesOf = (
      b: number,
      energy: Complex,
      z1: Complex,
      z2: Complex,
    ): Promise<Complex[][]> => {
      context.controls.onProgress({ stage: "energies", done: doubled.accuracies.length, total });
      return doubled.traces(b, energy, z1, z2);
    };
    try {
      for (const { energy, frequency, shares } of surface) {
        const [z, middle] = [
          { re: energy, im: broadening },
          { re: energy + frequency / 2, im: 0 },
        ];
        for (const b of extent.axes.keys()) {
          const across = await tracesOf(b, middle, z, { re: energy + frequency, im: -broadening });
          const beside = await tracesOf(b, middle, z, { re: energy + frequency, im: broadening });
          components.forEach(([a, own], c) => {
            for (const { row, weight } of own === b ? shares : []) {
              // The optical part is even under the exchange of the two levels.
              const crossed =
                row < mu.length ? across[a][0].re : (across[a][0].re + across[a][1].re) / 2;
              sums[row * components.length + c] +=
                weight * (crossed - (beside[a][0].re + beside[a][1].re) / 2);
            }
          });
        }
      }
      for (const [row, re] of mu.entries()) {
        for (const [at, weight] of seas[row]) {
          const [im, step] = [at + broadening, STEP * (at + broadening)];
          const [z1, z2] = [
            { re, im: im + step },
            { re, im: im - step },
          ];
          for (const b of along) {
            const traces = await tracesOf(b, { re, im: at }, z1, z2);
            components.forEach(([a, own], c) => {
              if (own !== b || (!problem.spins && a >= b)) return;
              const part = (weight * (traces[a][0].re - traces[a][1].re)) / (z1.im - z2.im);
              sums[row * components.length + c] += part;
              if (!problem.spins)
                sums[row * components.length + b * extent.axes.length + a] -= part;
            });
          }
        }
      }
      context.controls.onProgress({ stage: "energies", done: total, total });
    } finally {
      await doubled.dispose();
    }
    warnOfAccuracy(doubled.accuracies, context.controls.onWarning);
    return { method: "poles", engine: doubled.engine, sums };
  },
};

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
      const key = `${energy} ${frequency}`;
      if (!nodes.has(key)) nodes.set(key, { energy, frequency, shares: [] });
      nodes.get(key)?.shares.push({ row, weight });
    }
  });
  return [...nodes.values()];
}
