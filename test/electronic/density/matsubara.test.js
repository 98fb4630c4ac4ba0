import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { andersonModel, continuumModel } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { secantRoot } from "../../../src/electronic/density/matsubara/secant.js";
import { matsubaraFrequency, Tail } from "../../../src/electronic/density/matsubara/tail.js";
import { ComputationError, InputError } from "../../../src/linalg/index.js";
import { expectClose } from "../models/dense.js";

const matsubara = (system, options) => density(system, { method: "matsubara", ...options });
const diagonal = (...levels) =>
  levels.map((level, i) => levels.map((_, j) => (i === j ? level : 0)));

test.each([1, 20, 80])("%d poles and their tail add up to the Fermi function", (poles) => {
  const kT = 0.01;
  const tail = new Tail(poles, kT, { lower: -4, upper: 4 });
  for (const x of [-4, -0.3, -0.004, 0, 0.02, 1.7]) {
    let f = tail.at(x);
    for (let l = poles; l >= 1; l--) f -= (2 * kT * x) / (x * x + matsubaraFrequency(l, kT) ** 2);
    expect(f).toBeCloseTo(1 / (1 + Math.exp(x / kT)), 14);
  }
});

describe("against the dense method", () => {
  const systems = fc
    .record({
      size: fc.constantFrom([1], [2], [41], [7, 6], [2, 19], [3, 3, 4]),
      boundary: fc.constantFrom("periodic", "open", { twist: 0.9 }),
      disorder: fc.constantFrom(0.001, 2),
      seed: fc.nat(99),
      bare: fc.boolean(),
    })
    .map(({ bare, ...options }) => ({ model: andersonModel(options), bare }))
    .map(({ model, bare }) => (bare ? model.matrix : model));
  const conditions = { kT: fc.constantFrom(0.01, 0.1, 3), spin: fc.constantFrom(1, 2) };
  const mu = fc.integer({ min: -5, max: 50 }).map((n) => n / 10);

  test("the defaults meet the tolerance, on lattices and bare graphs, real and complex", async () => {
    const options = fc.record({ ...conditions, mu, tol: fc.constantFrom(1e-4, 1e-8, 1e-11) });
    const check = async (system, given) => {
      const exact = await density(system, { ...given, method: "dense" });
      const result = await matsubara(system, given);
      expect(result.errorBound).toBeLessThanOrEqual(given.tol);
      expectClose(result.density.data, exact.density.data, result.errorBound + 1e-13);
      expectClose([result.energy], [exact.energy], 10 * result.sites * given.tol);
    };
    await fc.assert(fc.asyncProperty(systems, options, check), { seed: 1, numRuns: 30 });
  });

  test("the error bound holds however hard the tail is cut", async () => {
    const cuts = fc.record({
      poles: fc.integer({ min: 1, max: 12 }),
      rCut: fc.nat(5),
      chebyshev: fc.integer({ min: 1, max: 60 }),
    });
    const check = async (system, given, cut) => {
      const exact = await density(system, { ...given, method: "dense" });
      const result = await matsubara(system, { ...given, ...cut });
      expect(result.poles).toBe(cut.poles);
      expectClose(result.density.data, exact.density.data, result.errorBound + 1e-13);
    };
    const property = fc.asyncProperty(systems, fc.record({ ...conditions, mu }), cuts, check);
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test("an electron count gives the same density", async () => {
    const share = fc.constantFrom(0, 1e-3, 0.17, 0.5, 0.93, 1);
    const check = async (system, given, fraction) => {
      const electrons = fraction * given.spin * (system.matrix ?? system).size;
      const exact = await density(system, { ...given, electrons, method: "dense" });
      const result = await matsubara(system, { ...given, electrons });
      expectClose([result.electrons], [electrons], 1e-6);
      expectClose(result.density.data, exact.density.data, 1e-7);
    };
    const property = fc.asyncProperty(systems, fc.record(conditions), share, check);
    await fc.assert(property, { seed: 3, numRuns: 25 });
  });
});

describe("the search for μ", () => {
  test.each([
    [[-1, 1], 2, [2, 0]],
    [[-1, 0, 1], 3, [2, 1, 0]],
  ])("puts μ at 0 for the levels %j and %d electrons", async (levels, electrons, occupations) => {
    const result = await matsubara(diagonal(...levels), { electrons, kT: 0.01 });
    expectClose([result.mu, ...result.density.data], [0, ...occupations], 1e-8);
  });

  test("stays in the middle of a gap though the cut tail miscounts", async () => {
    const potential = Array.from({ length: 40 }, (_, x) => (x % 2 ? 0.7 : -0.3));
    const model = andersonModel({ size: [40], disorder: 0, potential });
    const result = await matsubara(model, { electrons: 40, kT: 0.005, poles: 8, rCut: 2 });
    expect(Math.abs(result.mu - 1.2)).toBeLessThan(0.005);
    expect(result.poles).toBe(8);
  });

  test("meets the count in a metal though the tail is cut", async () => {
    const model = andersonModel({ size: [16, 16], seed: 1 });
    const result = await matsubara(model, { electrons: 33, temperature: 300, poles: 10, rCut: 3 });
    expectClose([result.electrons], [33], 1e-8);
  });

  test("crosses flat stretches, and gives up on a function without a root", async () => {
    const solve = async (f) => {
      const sample = async (x) => ({ x, value: f(x) });
      return secantRoot(sample, await sample(0), { firstStep: 1e-3, tolerance: 1e-12 });
    };
    expect((await solve((x) => Math.tanh(50 * (x - 7)))).x).toBeCloseTo(7, 12);
    await expect(solve(() => -1)).rejects.toThrow(ComputationError);
  });
});

describe("running it", () => {
  const model = andersonModel({ size: [24, 20], disorder: 0.5, seed: 4 });
  const options = { mu: 0.9, kT: 0.01, poles: 9, rCut: 3 };

  test("gives the same bits in whatever order the tasks finish", async () => {
    const backwards = (runner) => ({
      backend: runner.backend,
      threads: 1,
      dispose: () => runner.dispose(),
      run: (pencil, tasks, { onResult }) =>
        runner.run(pencil, tasks.toReversed(), {
          onResult: (result, index) => onResult(result, tasks.length - 1 - index),
        }),
    });
    const forward = await matsubara(model, options);
    const reversed = await matsubara(model, { ...options, wrapRunner: backwards });
    expect(reversed.density.data).toEqual(forward.density.data);
    expect(reversed.energy).toBe(forward.energy);
  });

  test("reports progress, and stops when aborted", async () => {
    const aborter = new AbortController();
    const seen = [];
    const onProgress = ({ stage, done, total }) => {
      seen.push(`${stage} ${done}/${total}`);
      if (stage === "poles" && done === 2) aborter.abort(new Error("enough"));
    };
    const run = matsubara(model, { ...options, onProgress, signal: aborter.signal });
    await expect(run).rejects.toThrow("enough");
    expect(seen.slice(-4)).toEqual(["tail 8/8", "poles 0/9", "poles 1/9", "poles 2/9"]);
  });

  test.each([{}, { rCut: 5 }, { poles: 100 }, { chebyshev: 40 }, { kT: 2e-6 }])(
    "what %j leaves open grows until the tolerance is met on a cold chain",
    async (given) => {
      const { matrix } = andersonModel({ size: [100], disorder: 0, boundary: "open" });
      const [mu, { kT = 1e-4 }, onWarning] = [0.77, given, vi.fn()];
      const result = await matsubara(matrix, { mu, kT, ...given, onWarning });
      const waves = Array.from({ length: 100 }, (_, m) => (Math.PI * (m + 1)) / 101);
      const share = (k, x) => (4 / 101) * Math.sin(k * (x + 1)) ** 2;
      const filled = (k) => 1 / (1 + Math.exp((1 - Math.cos(k) - mu) / kT));
      const exact = waves.map((_, x) => waves.reduce((sum, k) => sum + share(k, x) * filled(k), 0));
      expect(result.errorBound).toBeLessThanOrEqual(1e-8);
      expectClose(result.density.data, exact, result.errorBound);
      expect(onWarning).not.toHaveBeenCalled();
    },
  );

  test.each([
    ["an overlap", diagonal(-1, 1), { overlap: diagonal(1, 2) }, /takes no overlap/],
    ["a mass", continuumModel({ size: [4, 4], spacing: 1, stencil: "compact" }), {}, /compact/],
    ["a density matrix", diagonal(-1, 1), { densityMatrix: true }, /gives no density matrix/],
    ["a billion poles", diagonal(-1, 1), { poles: 1e9 }, /at most 100000 poles/],
    [
      "a radius that no poles make up for",
      [
        [0, 1],
        [1, 0],
      ],
      { kT: 1e-4, rCut: 0 },
      /leave the radius/,
    ],
    ["an endless series", diagonal(-1, 1), { kT: 1e-7, poles: 2 }, /give more poles/],
  ])("refuses %s", async (_, system, given, reason) => {
    const run = matsubara(system, { mu: 0, kT: 0.1, ...given });
    await expect(run).rejects.toThrow(InputError);
    await expect(run).rejects.toThrow(reason);
  });
});
