import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { truncatedSeries } from "../../src/linalg/chebyshev/window.js";
import { fromTriplets } from "../../src/linalg/sparse/triplets.js";

const [centre, halfWidth] = [0.3, 9];
const square = (n, entry) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

/** A Hermitian matrix of norm under 8, with an entry wherever `coupled` says. */
function hermitian(n, coupled, complex, seed) {
  const noise = (i, j, part) => Math.sin(seed + 12.9 * i + 78.2 * j + 3.7 * part * (i + 1));
  const pairs = square(n, (i, j) => i === j || coupled(Math.min(i, j), Math.max(i, j)));
  const scale = 5 / Math.max(...pairs.map((row) => row.filter(Boolean).length));
  const entry = (i, j, part) => pairs[i][j] * scale * noise(Math.min(i, j), Math.max(i, j), part);
  const re = square(n, (i, j) => entry(i, j, 0));
  const im = square(n, (i, j) => (complex ? Math.sign(i - j) * entry(i, j, 1) : 0));
  const stored = square(n, (i, j) => [i, j]).flatMap((row) => row.filter(([i, j]) => pairs[i][j]));
  const sparse = fromTriplets({
    size: n,
    rows: stored.map(([i]) => i),
    columns: stored.map(([, j]) => j),
    re: stored.map(([i, j]) => re[i][j]),
    im: stored.map(([i, j]) => im[i][j]),
  });
  return { re, im, pairs, sparse };
}

/** The paper's steps 9 to 15 for one column: multiply in full, then zero what lies outside. */
function cutMoments({ re, im }, site, inside, count) {
  const shifted = square(re.length, (i, j) => (re[i][j] - (i === j ? centre : 0)) / halfWidth);
  let previous = re.map(() => [0, 0]);
  let current = re.map((_, i) => [i === site ? 1 : 0, 0]);
  const moments = [1];
  for (let k = 1; k < count; k++) {
    const next = re.map((_, i) => {
      if (!inside(i)) return [0, 0];
      let [x, y] = [0, 0];
      current.forEach(([u, v], j) => {
        x += shifted[i][j] * u - (im[i][j] / halfWidth) * v;
        y += shifted[i][j] * v + (im[i][j] / halfWidth) * u;
      });
      return k === 1 ? [x, y] : [2 * x - previous[i][0], 2 * y - previous[i][1]];
    });
    [previous, current] = [current, next];
    moments.push(current[site][0]);
  }
  return moments;
}

function expectCutSeries(matrix, lattice, { radius, terms }, inside) {
  const { size, re, im } = matrix.sparse;
  const coefficients = Array.from({ length: terms }, (_, k) => Math.cos(k));
  const from = Math.max(0, size - 7);
  const task = { kind: "chebyshev", from, to: size, radius, centre, halfWidth, coefficients };
  const { diagonal, moments } = truncatedSeries(matrix.sparse, { h: { re, im }, lattice }, task);

  const expected = Array.from({ length: size - from }, (_, i) =>
    cutMoments(matrix, from + i, (j) => inside(from + i, j), terms + 1),
  );
  expected.forEach((site, i) => {
    const series = coefficients.reduce((sum, c, k) => sum + c * site[k], 0);
    expect(diagonal[i]).toBeCloseTo(series, 12);
  });
  for (let k = 0; k <= terms; k++) {
    const trace = expected.reduce((sum, site) => sum + site[k], 0);
    expect(moments[k]).toBeCloseTo(trace, 12);
  }
}

const cut = fc.record({
  radius: fc.integer({ min: 0, max: 4 }),
  terms: fc.integer({ min: 1, max: 14 }),
  complex: fc.boolean(),
  seed: fc.nat(1000),
});

describe("the windowed Chebyshev series equals truncated matrix products", () => {
  test("in boxes, on open and wrapping lattices with orbitals and vacancies", () => {
    const axis = fc.tuple(fc.integer({ min: 1, max: 8 }), fc.boolean());
    const axes = fc
      .array(axis, { minLength: 1, maxLength: 3 })
      .filter((list) => list.reduce((cells, [length]) => cells * length, 1) <= 72);
    const orbitalCount = fc.integer({ min: 1, max: 2 });
    const check = (list, orbitals, vacancies, options) => {
      const size = list.map(([length]) => length);
      const periodic = list.map(([, wraps]) => wraps);
      const cells = size.reduce(
        (found, length) => found.flatMap((cell) => Array.from({ length }, (_, x) => [...cell, x])),
        [[]],
      );
      const all = Int32Array.from({ length: cells.length * orbitals }, (_, slot) => slot);
      const slots = vacancies ? all.filter((slot) => slot % 5 !== 3) : all;
      const cellOf = (site) => cells[Math.floor(slots[site] / orbitals)];
      const offsets = (i, j) =>
        size.map((length, a) => {
          const direct = Math.abs(cellOf(i)[a] - cellOf(j)[a]);
          return periodic[a] ? Math.min(direct, length - direct) : direct;
        });
      const range = 1 + (options.seed % 2);
      const coupled = (i, j) => offsets(i, j).reduce((a, b) => a + b) <= range;
      const matrix = hermitian(slots.length, coupled, options.complex, options.seed);
      const lattice = { size, periodic, orbitals, slots: vacancies ? slots : undefined };
      const inside = (i, j) => Math.max(...offsets(i, j)) <= options.radius;
      expectCutSeries(matrix, lattice, options, inside);
    };
    fc.assert(fc.property(axes, orbitalCount, fc.boolean(), cut, check), { seed: 1, numRuns: 60 });
  });

  test("within a number of hops, on a bare graph", () => {
    const check = (size, options) => {
      const coupled = (i, j) => Math.sin(options.seed + 5.1 * i * j + j) > 0.96;
      const matrix = hermitian(size, coupled, options.complex, options.seed);
      const within = (hops, i, j) =>
        hops === 0 ? i === j : matrix.pairs[j].some((bond, k) => bond && within(hops - 1, i, k));
      expectCutSeries(matrix, undefined, options, (i, j) => within(options.radius, i, j));
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 36 }), cut, check), { seed: 2, numRuns: 30 });
  });
});
