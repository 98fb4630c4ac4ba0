// Kubo's formulas as they are written, by dense inverses and quadrature along the real axis.
import { inverse, Matrix } from "ml-matrix";

export const VECTORS = [
  [1.1, 0.2],
  [-0.3, 0.9],
];
const PLACES = [
  [0.1, 0],
  [0.4, 0.7],
];

/** Two orbitals with hoppings that reach past a small sample, so that images share entries. */
export function randomModel(seed, { complex = true, overlap = false, spinors = false } = {}) {
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
  const number = (scale) => ({ re: scale * random(), im: complex ? scale * random() : 0 });
  const value = (scale) =>
    spinors ? [0, 1].map(() => [number(scale), number(scale)]) : number(scale);
  const bonds = (scale) =>
    [
      [1, 0],
      [0, 1],
      [2, -1],
    ].flatMap((cell) =>
      [0, 1, 2, 3].map((k) => ({ cell, from: k >> 1, to: k & 1, value: value(scale) })),
    );
  return {
    latticeVectors: VECTORS,
    orbitals: PLACES.map((position) => ({ position, energy: random() })),
    hoppings: bonds(1),
    ...(overlap && { overlaps: bonds(0.12) }),
  };
}

/** A complex matrix x + iy is the real one [[x, −y], [y, x]]. */
function add(matrix, i, j, re, im) {
  const n = matrix.rows / 2;
  for (const [r, c, x] of [
    [i, j, re],
    [i + n, j + n, re],
    [i + n, j, im],
    [i, j + n, -im],
  ])
    matrix.set(r, c, matrix.get(r, c) + x);
}

export function kuboOracle(model, [nx, ny], eta, spinCurrent = false) {
  const spins = Array.isArray(model.hoppings[0].value) ? 2 : 1;
  const n = 2 * nx * ny * spins;
  const zero = () => Matrix.zeros(2 * n, 2 * n);
  const [one, i, sz] = [Matrix.eye(2 * n), zero(), zero()];
  const [h, s] = [zero(), one.clone()].map((whole) => ({ whole, v: [zero(), zero()] }));
  for (let k = 0; k < n; k++) {
    add(i, k, k, 0, 1);
    add(sz, k, k, 0.5 - (k % 2), 0);
    add(h.whole, k, k, model.orbitals[Math.floor(k / spins) % 2].energy, 0);
  }
  const site = (x, y, orbital) => (((x + 9 * nx) % nx) * ny + ((y + 9 * ny) % ny)) * 2 + orbital;
  for (const [into, bonds] of [
    [h, model.hoppings],
    [s, model.overlaps ?? []],
  ])
    for (const { cell, from, to, value } of bonds)
      for (let k = 0; k < nx * ny; k++)
        [value].flat(2).forEach(({ re, im }, e) => {
          const [x, y] = [k % nx, Math.floor(k / nx)];
          const p = spins * site(x, y, from) + (e >> 1);
          const q = spins * site(x + cell[0], y + cell[1], to) + (e & 1);
          add(into.whole, p, q, re, im);
          add(into.whole, q, p, re, -im);
          into.v.forEach((v, a) => {
            const d = [0, 1].reduce(
              (sum, c) => sum + (cell[c] + PLACES[to][c] - PLACES[from][c]) * VECTORS[c][a],
              0,
            );
            add(v, p, q, -d * im, d * re);
            add(v, q, p, -d * im, -d * re);
          });
        });
  const area = nx * ny * (VECTORS[0][0] * VECTORS[1][1] - VECTORS[0][1] * VECTORS[1][0]);
  const iEtaS = i.mmul(s.whole).mul(eta);
  const g = (e) => inverse(Matrix.mul(s.whole, e).sub(h.whole).add(iEtaS));
  const velocity = (a, e) => Matrix.sub(h.v[a], Matrix.mul(s.v[a], e));
  const current = (a, e) =>
    spinCurrent ? sz.mmul(velocity(a, e)).add(velocity(a, e).mmul(sz)).div(2) : velocity(a, e);
  /** Re Tr J_a X V_b Y/Ω, for xx, xy, yx and yy. */
  const traces = (e, x, y) => {
    const left = [0, 1].map((a) => current(a, e).mmul(x).transpose());
    const right = [0, 1].map((b) => velocity(b, e).mmul(y));
    return left.flatMap((l) => right.map((r) => Matrix.mul(l, r).sum() / (2 * area)));
  };
  const minus = (x, y) => x.map((value, c) => value - y[c]);
  /** By tanh-sinh, on panels from 0 to 1. */
  const integral = (f, panels) => {
    const sum = [0, 0, 0, 0];
    for (let p = 0; p < panels; p++)
      for (let t = -2.75; t <= 2.75; t += 0.25) {
        const u = (Math.PI / 2) * Math.sinh(t);
        const weight = ((Math.PI / 16) * Math.cosh(t)) / Math.cosh(u) ** 2 / panels;
        f((p + (1 + Math.tanh(u)) / 2) / panels).forEach((x, c) => (sum[c] += weight * x));
      }
    return sum;
  };
  const surface = (e, frequency) => {
    const [lower, upper, middle] = [g(e), g(e + frequency), e + frequency / 2];
    const a = [lower, upper].map((each) => i.mmul(Matrix.sub(each, each.transpose())));
    return traces(middle, ...a).map((x) => x / 2);
  };
  return {
    /** At kT = 0. Without an overlap, the sea and the surface add to Bastin's integral. */
    static(mu) {
      const at = g(mu);
      const sea = integral((x) => {
        const e = mu - (2 * x) / (1 - x);
        const plus = g(e);
        const slope = plus.mmul(s.whole).mmul(plus);
        return minus(traces(e, slope, plus), traces(e, plus, slope)).map(
          (t) => (2 * t) / (1 - x) ** 2,
        );
      }, 20);
      return minus(traces(mu, at, at.transpose()), traces(mu, at, at)).map((x, c) => x + sea[c]);
    },
    optical: (mu, frequency) => integral((x) => surface(mu - x * frequency, frequency), 2),
  };
}
