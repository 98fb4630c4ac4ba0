import { describe, expect, test } from "vitest";
import { andersonModel, grapheneModel, ldos } from "../../../src/index.js";
import { backends } from "../../support/backends.js";
import { eigenvalues } from "../../support/dense.js";
import { matrixOf, randomMatrix, randomStream } from "../../support/random.js";
import { LINES, projector, worst } from "./lines-oracle.js";

const SHAPES = Object.keys(LINES);
const grid = (from, to, points) =>
  Array.from({ length: points }, (_, k) => from + ((to - from) * k) / (points - 1));
const column = ({ local, energies }, j) => Array.from(energies, (_, k) => local.get(k, j));
const totalOf = (levels, { energies, broadening, lineShape }) =>
  energies.map((energy) =>
    levels.reduce((sum, level) => sum + LINES[lineShape](energy - level, broadening), 0),
  );

describe.each(SHAPES)("%s lines", (lineShape) => {
  test.each(
    backends.flatMap((backend) => [
      [backend, false],
      [backend, true],
    ]),
  )("match a diagonalisation on %s (complex: %s)", async (backend, complex) => {
    const size = 19;
    const matrix = randomMatrix(
      { size, degree: 4, complex, symmetry: "hermitian" },
      randomStream(7),
    );
    const asked = { energies: grid(-6, 6, 31), broadening: 0.07, lineShape };
    const of = projector({ matrix }, asked);
    const exact = Array.from({ length: size }, (_, i) => of([...Array(i).fill(0), 1]));
    const total = totalOf(eigenvalues(matrix), asked);
    const run = (more) => ldos(matrix, { ...asked, backend, threads: 1, ...more });
    for (const method of ["chebyshev", "dense"]) {
      const all = await run({ method });
      expect([all.method, all.lineShape]).toEqual([method, lineShape]);
      exact.forEach((site, i) => expect(worst(column(all, i), site)).toBeLessThan(1e-11));
      expect(worst(all.total, total)).toBeLessThan(1e-10);
      expect(worst((await run({ method, local: false })).total, total)).toBeLessThan(1e-10);
    }
    const some = await run({ method: "chebyshev", sites: [18, 3, 3], spin: 2 });
    [18, 3, 3].forEach((i, j) =>
      expect(
        worst(
          column(some, j),
          exact[i].map((x) => 2 * x),
        ),
      ).toBeLessThan(2e-11),
    );
    expect(some.total).toBeUndefined();
  });

  test("keep to the tolerance on lone levels, at the centre and the ends, narrow or wide", async () => {
    const levels = [-1, -0.999, -0.37, 0, 0.002, 1];
    const matrix = matrixOf(
      6,
      levels.map((level, i) => [i, i, level]),
    );
    const energies = [...levels, ...grid(-1.5, 1.5, 41), 1e3];
    for (const broadening of [0.01, 0.1, 0.5, 30]) {
      let shorter = 0;
      for (const share of [0.3, 1e-2, 1e-5, 1e-10]) {
        const tol = share / broadening;
        const found = await ldos(matrix, {
          energies,
          broadening,
          lineShape,
          tol,
          method: "chebyshev",
        });
        levels.forEach((level, i) => {
          expect(
            worst(column(found, i), totalOf([level], { energies, broadening, lineShape })),
          ).toBeLessThan(tol);
        });
        expect(found.moments).toBeGreaterThan(shorter);
        shorter = found.moments;
      }
    }
  });

  test("on a k mesh are those of the supercell, by every method", async () => {
    const asked = { energies: grid(-9, 9, 13), broadening: 0.4, lineShape };
    const exact = totalOf(eigenvalues(grapheneModel({ size: [4, 4] }).matrix), asked).map(
      (x) => x / 16,
    );
    for (const method of ["auto", "chebyshev"]) {
      const found = await ldos(grapheneModel({ size: [1, 1] }), {
        ...asked,
        kMesh: [4, 4],
        method,
        sites: [1],
      });
      expect(worst(found.total, exact)).toBeLessThan(1e-11);
      expect(
        worst(
          column(found, 0),
          exact.map((x) => x / 2),
        ),
      ).toBeLessThan(1e-11);
    }
  });
});

test("auto takes the recurrence for chosen sites of a large sample, and keeps the total of a small one", async () => {
  const asked = { energies: grid(0, 4, 400), broadening: 0.2, sites: [77], threads: 1 };
  const side = 100;
  const found = await ldos(andersonModel({ size: [side, side], disorder: 0 }), asked);
  const wave = (n) => Math.cos((2 * Math.PI * n) / side);
  const levels = Array.from(
    { length: side ** 2 },
    (_, n) => 2 - wave(n) - wave(Math.floor(n / side)),
  );
  const exact = totalOf(levels, { ...asked, lineShape: "lorentzian" }).map((x) => x / side ** 2);
  expect([found.method, found.standardError]).toEqual(["chebyshev", undefined]);
  expect(worst(column(found, 0), exact)).toBeLessThan(1e-11);
  expect((await ldos(andersonModel({ size: [10, 10] }), asked)).total).toHaveLength(400);
});

describe("a random trace", () => {
  const rms = (list) => Math.sqrt(list.reduce((sum, x) => sum + x * x, 0) / list.length);

  // With 16 vectors the error over the stated one is Student's t, whose root mean square is 1.07.
  test.each([
    ["real", {}],
    ["complex", { twist: 0.7 }],
  ])("of a %s H states an error that is neither too small nor too large", async (_, more) => {
    const system = grapheneModel({ size: [14, 14], disorder: 4, ...more });
    const asked = {
      energies: grid(-5, 9, 200),
      broadening: 0.03,
      lineShape: "gaussian",
      sumBy: "orbital",
      threads: 1,
    };
    const exact = await ldos(system, { ...asked, method: "dense" });
    const found = await ldos(system, { ...asked, vectors: 16 });
    const plain = await ldos(system, { ...asked, sumBy: undefined, vectors: 16 });
    const scores = (values, right, errors) =>
      Array.from(right, (x, k) => (values[k] - x) / errors[k]).filter((_, k) => right[k] > 1);
    for (const each of [
      scores(plain.total, exact.total, plain.standardError),
      scores(found.total, exact.total, found.standardError),
      scores(found.local.data, exact.local.data, found.localError.data),
    ]) {
      expect(rms(each)).toBeGreaterThan(0.8);
      expect(rms(each)).toBeLessThan(1.35);
    }
    expect(plain.local).toBeUndefined();
  });

  test("states an error that holds where the vectors agree, and leaves chosen sites exact", async () => {
    const levels = [-1, 0, 0, 0, 1];
    const asked = { energies: grid(-2, 2, 81), broadening: 0.05, lineShape: "gaussian" };
    const found = await ldos(
      matrixOf(
        5,
        levels.map((level, i) => [i, i, level]),
      ),
      { ...asked, vectors: 2, sites: [4] },
    );
    totalOf(levels, asked).forEach((x, k) =>
      expect(Math.abs(found.total[k] - x)).toBeLessThan(found.standardError[k]),
    );
    expect(Math.max(...found.standardError)).toBeLessThan(0.1);
    expect(worst(column(found, 0), totalOf([1], asked))).toBeLessThan(1e-11);
  });
});

describe("refusals", () => {
  const h = [
    [0, 1],
    [1, 0],
  ];
  const overlap = [
    [1, 0.2],
    [0.2, 1],
  ];
  const asked = { energies: [0.8], broadening: 0.1 };

  test.each([
    [{ method: "chebyshev", overlap }, /orthogonal basis, and this system has an overlap/],
    [{ vectors: 4, overlap }, /orthogonal basis, and this system has an overlap/],
    [{ vectors: 1 }, /number of vectors/],
    [{ vectors: 1e12 }, /needs about .* of memory/],
    [{ vectors: 4, method: "dense" }, /belongs to the method "chebyshev"/],
    [{ vectors: 4, map: true }, /not each site's share/],
    [{ vectors: 4, local: true }, /not each site's share/],
    [{ lineShape: "gaussian", method: "poles" }, /only Lorentzian/],
    [{ lineShape: "gaussian", compression: "on", tol: 1e-3 }, /only Lorentzian/],
    [{ lineShape: "voigt" }, /one of lorentzian, gaussian/],
    [{ method: "chebyshev", broadening: 1e-9 }, /the limit is/],
    [{ method: "chebyshev", tol: 1e-18 }, /rounding/],
  ])("%j", (options, message) =>
    expect(ldos(h, { ...asked, ...options })).rejects.toThrow(message),
  );

  test("an overlap has Gaussian lines by diagonalising", async () => {
    const gaussian = { ...asked, lineShape: "gaussian" };
    const { method, total } = await ldos(h, { ...gaussian, overlap, sites: [0] });
    expect(method).toBe("dense");
    expect(total[0]).toBeCloseTo(totalOf([1 / 1.2, -1 / 0.8], gaussian)[0], 12);
  });
});
