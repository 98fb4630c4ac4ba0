import { describe, expect, it } from "vitest";
import { uniformSequence } from "../../../src/electronic/models/random.js";
import { couplingsFrom } from "../../../src/electronic/system/crystal.js";
import { algebraOn } from "../../../src/linalg/dense/algebra.js";
import { BlochSolver } from "../../../src/linalg/dense/bloch-solver.js";

function randomTerms(size, { scale = 1, share = 1, real = false, onSite = 0, seed = size }) {
  const random = uniformSequence(seed);
  const terms = [];
  for (let from = 0; from < size; from++) {
    terms.push({ dx: 0, dy: 0, dz: 0, from, to: from, re: onSite, im: 0 });
    for (let to = 0; to < size; to++) {
      for (const [dx, dy, dz] of [
        [0, 0, 0],
        [1, -2, 0],
        [0, 1, 1],
      ]) {
        if (random() > share) continue;
        const [re, im] = [scale * (random() - 0.5), real ? 0 : scale * (random() - 0.5)];
        terms.push({ dx, dy, dz, from, to, re, im });
        terms.push({ dx: -dx, dy: -dy, dz: -dz, from: to, to: from, re, im: -im });
      }
    }
  }
  return terms;
}

/** M(k)·c, straight from the terms. */
function times(terms, k, { rows, re, im }, column) {
  const out = Array.from({ length: rows }, () => [0, 0]);
  for (const term of terms) {
    const angle = 2 * Math.PI * (k[0] * term.dx + k[1] * term.dy + k[2] * term.dz);
    const x = term.re * Math.cos(angle) - term.im * Math.sin(angle);
    const y = term.re * Math.sin(angle) + term.im * Math.cos(angle);
    const at = term.to + column * rows;
    out[term.from][0] += x * re[at] - y * im[at];
    out[term.from][1] += x * im[at] + y * re[at];
  }
  return out;
}

const WAVES = Float64Array.of(0.13, -0.4, 0.77, 0, 0, 0, 0.5, 0, 0.5);

describe.each(["native", "wasm"])("the eigenpairs of a cell, on %s", (backend) => {
  it.each([
    [1, {}],
    [2, {}],
    [3, { overlap: true }],
    [7, { scale: 1e-200 }],
    [7, { scale: 1e200 }],
    [9, { scale: 0, onSite: 2 }],
    [20, { share: 0.02, overlap: true }],
    [30, {}],
    [64, { share: 0.01, real: true }],
    [66, { share: 0.05, real: true, overlap: true }],
  ])("solve H c = ε S c with C†SC = 1 for %i orbitals and %j", (size, options) => {
    const h = randomTerms(size, options);
    const s = randomTerms(size, {
      ...options,
      scale: options.overlap ? 0.2 / size : 0,
      onSite: 1,
      seed: 99,
    });
    const cell = { size, h: couplingsFrom(h), s: options.overlap ? couplingsFrom(s) : undefined };
    const solver = new BlochSolver(algebraOn(backend).workspace, cell, true);
    const found = [];
    let worst = 0;
    solver.forEach(WAVES, (point) => {
      const { levels, vectors } = solver;
      const k = WAVES.subarray(3 * point);
      found.push([...levels]);
      expect([...levels]).toEqual([...levels].sort((a, b) => a - b));
      levels.forEach((level, j) => {
        const [hc, sc] = [h, s].map((terms) => times(terms, k, vectors, j));
        for (let i = 0; i < size; i++) {
          const residual = Math.hypot(hc[i][0] - level * sc[i][0], hc[i][1] - level * sc[i][1]);
          let [x, y] = [i === j ? -1 : 0, 0];
          sc.forEach(([re, im], row) => {
            x += vectors.re[row + i * size] * re + vectors.im[row + i * size] * im;
            y += vectors.re[row + i * size] * im - vectors.im[row + i * size] * re;
          });
          worst = Math.max(worst, residual / (options.scale || 1), Math.hypot(x, y));
        }
      });
    });
    expect(worst).toBeLessThan(1e-13);
    const alone = new BlochSolver(algebraOn(backend).workspace, cell, false);
    alone.forEach(WAVES, (point) =>
      alone.levels.forEach((level, j) =>
        expect(Math.abs(level - found[point][j]) / (options.scale || 1)).toBeLessThan(1e-13),
      ),
    );
  });
});
