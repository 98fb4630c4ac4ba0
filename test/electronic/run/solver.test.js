import { describe, expect, it } from "vitest";
import { andersonModel, Solver } from "../../../src/electronic/index.js";
import { density } from "../../support/poles.js";
import { selectedInverse } from "../../../src/linalg/index.js";
import { largestDifference } from "../systems.js";

const model = (seed) => andersonModel({ size: [9, 8], disorder: 1, seed });
const options = { method: "poles", electrons: 31, temperature: "5000 K", densityMatrix: true };
const withoutTime = (result) => ({ ...result, seconds: 0, threads: 0 });

/** Reports each batch's results last to first, as the slowest threads might. */
function backwards(runner) {
  return {
    backend: runner.backend,
    threads: 1,
    dispose: () => runner.dispose(),
    async run(pencil, tasks, { onResult }) {
      const results = [];
      await runner.run(pencil, tasks, { onResult: (result, k) => results.unshift([result, k]) });
      for (const [result, k] of results) onResult(result, k);
    },
  };
}

describe("a Solver", () => {
  it("has a method for every calculation, and one analysis for all that eliminate H", async () => {
    let analyses = 0;
    const solver = new Solver(model(1), { wrapRunner: (runner) => (analyses++, runner) });
    const shifts = [{ re: 1, im: 0.1 }];
    const magnet = { electrons: 72, kT: 0.1, hubbard: 4, moments: "staggered", tol: 1e-3 };
    for (const seed of [1, 2]) {
      const { results } = await solver.diag(model(seed), { shifts });
      const { matrix, geometry } = model(seed);
      expect(results).toEqual((await selectedInverse(matrix, { shifts, geometry })).results);
      expect((await solver.selfConsistent(model(seed), magnet)).spinResolved).toBe(true);
      expect((await solver.states(model(seed), { near: 1, count: 2 })).energies).toHaveLength(2);
    }
    expect(analyses).toBe(1);
    for (const name of ["bands", "transmission", "surfaceSpectrum"])
      await expect(solver[name](model(1), { misspelt: 1 })).rejects.toThrow(/misspelt/);
    await solver.dispose();
  });

  it("analyses once, and gives the bits of separate calls", async () => {
    let analyses = 0;
    const solver = new Solver(model(1), { wrapRunner: (runner) => (analyses++, runner) });
    const seeds = [1, 2, 3];
    const results = await Promise.all(seeds.map((seed) => solver.density(model(seed), options)));
    expect((await solver.countBelow(model(2), 100)).count).toBe(72);
    const { total } = await solver.ldos(model(2), { from: 1, to: 2, points: 2, broadening: 0.1 });
    await solver.dispose();
    expect(total).toHaveLength(2);
    expect(analyses).toBe(1);
    for (const [k, seed] of seeds.entries()) {
      expect(withoutTime(results[k])).toEqual(withoutTime(await density(model(seed), options)));
    }
  });

  it("sees values that were changed in place, and keeps the first system's lattice and unit", async () => {
    const first = model(1);
    const solver = new Solver(first);
    await solver.density(first, options);
    first.matrix.re.set(model(2).matrix.re);
    const result = await solver.density(first.matrix, options);
    await solver.dispose();
    expect(withoutTime(result)).toEqual(withoutTime(await density(model(2), options)));
  });

  it("uses its overlap in every call that gives none", async () => {
    const solver = new Solver([[1]], { overlap: [[2]] });
    expect((await solver.countBelow([[1]], 0.6)).count).toBe(1);
    expect((await solver.countBelow([[1]], 0.6, { overlap: [[1]] })).count).toBe(0);
    await solver.dispose();
  });

  it("refuses another pattern or size, carries on, and refuses all once disposed of", async () => {
    const solver = new Solver({ size: 2, rows: [0, 1], columns: [0, 1], re: [1, 2] });
    await expect(
      solver.countBelow(
        [
          [1, 1],
          [1, 2],
        ],
        0,
      ),
    ).rejects.toThrow(/outside the pattern/);
    await expect(solver.countBelow([[1]], 0)).rejects.toThrow(/made for 2 sites, got 1/);
    const pending = solver.countBelow(
      [
        [-1, 0],
        [0, 2],
      ],
      0,
    );
    await solver.dispose();
    expect((await pending).count).toBe(1);
    await expect(
      solver.countBelow(
        [
          [1, 0],
          [0, 2],
        ],
        0,
      ),
    ).rejects.toThrow(/disposed/);
  });

  it("stops at an abort, and serves the next call", async () => {
    const solver = new Solver(model(1));
    const controller = new AbortController();
    const seen = [];
    const onProgress = ({ stage, done }) => {
      if (stage !== "poles") return;
      seen.push(done);
      if (done === 2) controller.abort(new Error("enough"));
    };
    const aborted = solver.density(model(1), { ...options, onProgress, signal: controller.signal });
    await expect(aborted).rejects.toThrow("enough");
    expect(seen).toEqual([0, 1, 2]);
    expect((await solver.density(model(1), options)).electrons).toBeCloseTo(31, 10);
    await solver.dispose();
  });
});

describe("the bits of a result", () => {
  it.each([{ mu: 1.2 }, { electrons: 31 }])(
    "do not depend on the order of completion, for %o",
    async (filling) => {
      const common = { ...filling, kT: 0.02, densityMatrix: true, energyDensityMatrix: true };
      const reversed = await density(model(1), { ...common, wrapRunner: backwards });
      expect(withoutTime(reversed)).toEqual(withoutTime(await density(model(1), common)));
    },
  );

  it("do not depend on the number of worker threads", async () => {
    const large = andersonModel({ size: [144, 144] });
    const solve = (threads) =>
      density(large, { electrons: 648, temperature: 300, tol: 1e-5, threads });
    const [one, three] = [await solve(1), await solve(3)];
    expect(three.threads).toBeGreaterThan(1);
    expect(largestDifference(one.density.data, three.density.data)).toBe(0);
    expect([three.mu, three.energy, three.entropy]).toEqual([one.mu, one.energy, one.entropy]);
  }, 120_000);
});
