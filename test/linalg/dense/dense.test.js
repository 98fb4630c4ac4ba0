import { expect, it } from "vitest";
import { algebraOn } from "../../../src/linalg/dense/algebra.js";
import { invertFactor } from "../../../src/linalg/dense/cholesky.js";
import { eigenpairs, eigenvalues } from "../../../src/linalg/dense/eigen.js";
import { adjoint, identity, isReal, zeros } from "../../../src/linalg/dense/matrix.js";
import { preciseInner } from "../../../src/linalg/dense/precise.js";
import { Schur } from "../../../src/linalg/dense/schur.js";
import { backends } from "../../support/backends.js";
import { randomStream } from "../../support/random.js";

const algebras = backends.map(algebraOn);

/** A·B, or A†·B, by its definition. */
function product(a, b, isAdjoint = false) {
  const c = zeros(isAdjoint ? a.columns : a.rows, b.columns);
  for (let at = 0; at < c.re.length; at++) {
    for (let k = 0, [i, j] = [at % c.rows, Math.floor(at / c.rows)]; k < b.rows; k++) {
      const [p, q] = [isAdjoint ? k + i * a.rows : i + k * a.rows, k + j * b.rows];
      const im = isAdjoint ? -a.im[p] : a.im[p];
      c.re[at] += a.re[p] * b.re[q] - im * b.im[q];
      c.im[at] += a.re[p] * b.im[q] + im * b.re[q];
    }
  }
  return c;
}

const distance = (a, b) =>
  a.re.reduce((most, x, k) => Math.max(most, Math.hypot(x - b.re[k], a.im[k] - b.im[k])), 0);

function diagonal(values) {
  const a = zeros(values.length, values.length);
  values.forEach((value, k) => (a.re[k * (values.length + 1)] = value));
  return a;
}

/** diag(levels), turned by random complex rotations of pairs of axes. */
function withLevels(levels, random, turns, isComplex = true) {
  const size = levels.length;
  const data = new Float64Array(2 * size * size);
  levels.forEach((level, i) => (data[2 * i * (size + 1)] = level));
  for (let turn = 0; turn < turns * size && size > 1; turn++) {
    const i = Math.floor(size * random());
    const j = (i + 1 + Math.floor((size - 1) * random())) % size;
    const [angle, phase] = [7 * random(), isComplex ? 7 * random() : 0];
    const [c, re, im] = [
      Math.cos(angle),
      Math.sin(angle) * Math.cos(phase),
      Math.sin(angle) * Math.sin(phase),
    ];
    for (const [across, along, sign] of [
      [size, 1, 1],
      [1, size, -1],
    ]) {
      for (let k = 0; k < size; k++) {
        const [p, q] = [2 * (i * across + k * along), 2 * (j * across + k * along)];
        const [a, b, x, y] = [data[p], data[p + 1], data[q], data[q + 1]];
        data[p] = c * a + re * x - sign * im * y;
        data[p + 1] = c * b + re * y + sign * im * x;
        data[q] = c * x - re * a - sign * im * b;
        data[q + 1] = c * y - re * b + sign * im * a;
      }
    }
  }
  // By rows and with the parts side by side, it is the transpose's layout.
  const part = (k, sign) => new Float64Array(size * size).map((_, at) => sign * data[2 * at + k]);
  return { rows: size, columns: size, re: part(0, 1), im: part(1, -1) };
}

const SPECTRA = {
  spread: (random) => 2 * random() - 1,
  "equal to rounding": (random) => 1.9 + 1e-15 * random(),
  "threefold only": (random) => Math.floor(3 * random()) - 1,
  graded: (random) => 10 ** (-40 * random()),
  huge: (random) => 1e100 * random(),
  zero: () => 0,
};

it.each(Object.keys(SPECTRA))("a known spectrum that is %s comes back, at any size", (name) => {
  for (const size of [1, 2, 3, 17, 18, 64, 71, 97, 390]) {
    const random = randomStream(size);
    const levels = Float64Array.from({ length: size }, () => SPECTRA[name](random)).sort();
    const matrix = withLevels(levels, random, size === 71 ? 0.3 : 6, size % 3 > 0);
    const found = eigenvalues(algebras[size % algebras.length], matrix);
    const error = Math.max(...found.map((level, k) => Math.abs(level - levels[k])));
    expect(error).toBeLessThanOrEqual(1e-13 * Math.max(...levels.map(Math.abs)));
  }
});

it.each([
  [1, true],
  [15, true],
  [40, false],
  [140, true],
  [140, false],
])(
  "%i eigenvectors are orthonormal, and solve their equations (complex: %s)",
  (size, isComplex) => {
    const levels = Array.from({ length: size }, (_, k) => (k >> 1) / size);
    const a = withLevels(levels, randomStream(1), 6, isComplex);
    for (const algebra of algebras) {
      const { values, vectors } = eigenpairs(algebra, a);
      expect(distance(product(vectors, vectors, true), identity(size))).toBeLessThan(1e-13);
      expect(distance(product(a, vectors), product(vectors, diagonal(values)))).toBeLessThan(1e-13);
      expect(isComplex || isReal(vectors)).toBe(true);
    }
  },
);

it.each([5, 17, 130])(
  "Cholesky's factor of %i rows takes a definite matrix to 1, and no other exists",
  (size) => {
    const levels = Array.from({ length: size }, (_, k) => 10 ** ((-4 * k) / size));
    const a = withLevels(levels, randomStream(2), 6);
    for (const algebra of algebras) {
      const w = algebra.push(a);
      expect(invertFactor(algebra, w, size)).toBe(true);
      const x = adjoint(algebra.read(w, size, size));
      expect(distance(product(x, product(a, x), true), identity(size))).toBeLessThan(1e-10);
      const indefinite = withLevels(levels.with(2, -1e-6), randomStream(2), 6);
      expect(invertFactor(algebra, algebra.push(indefinite), size)).toBe(false);
    }
  },
);

function expectEigenpairs(algebra, a) {
  const { values, vectors } = eigenpairs(algebra, a);
  const norm = Math.max(...values.map(Math.abs));
  expect(distance(product(vectors, vectors, true), identity(a.rows))).toBeLessThan(5e-14);
  expect(distance(product(a, vectors), product(vectors, diagonal(values)))).toBeLessThanOrEqual(
    5e-14 * norm,
  );
}

it.each(Object.keys(SPECTRA))("a spectrum that is %s has orthonormal vectors", (name) => {
  for (const size of [17, 33, 70, 131]) {
    const random = randomStream(size);
    const levels = Array.from({ length: size }, () => SPECTRA[name](random));
    expectEigenpairs(
      algebras[size % algebras.length],
      withLevels(levels, random, size === 70 ? 0.3 : 6, size % 3 > 0),
    );
  }
});

/** The diagonal and the coupling at row k. */
const TRIDIAGONAL = {
  "a clean chain": () => [0, 1],
  "Wilkinson's": (k) => [Math.abs(k - 64), 1],
  "glued Wilkinson's": (k) => [Math.abs((k % 21) - 10), k % 21 === 20 ? 1e-13 : 1],
  "barely coupled": (k) => [1 + 1e-15 * k, 1e-14],
  "weakly dimerised": (k) => [0, k % 2 ? 1e-8 : 1],
  "strongly disordered": (k) => [Math.sin(k * k), 1e-3],
  falling: (k) => [2 ** -k, 2 ** -k],
};

it.each(Object.keys(TRIDIAGONAL))("so has %s tridiagonal matrix", (name) => {
  const a = zeros(129, 129);
  for (let k = 0; k < 129; k++) {
    const [own, coupling] = TRIDIAGONAL[name](k);
    a.re[130 * k] = own;
    if (k < 128) a.re[130 * k + 1] = a.re[130 * k + 129] = coupling;
  }
  expectEigenpairs(algebras[0], a);
});

it("a product in twice the precision keeps what cancels", () => {
  const column = (re, im) => ({
    rows: 3,
    columns: 1,
    re: Float64Array.from(re),
    im: Float64Array.from(im),
  });
  const [rounded, lost] = preciseInner(
    column([1e16, 1, -1e16], [0, 0, 0]),
    column([1, 1, 1], [3, 2, 3]),
  );
  expect([rounded.re[0] + lost.re[0], rounded.im[0] + lost.im[0]]).toEqual([1, 2]);
});

it.each([1, 2, 25])("a general matrix of %i rows has a Schur form, and an inverse", (size) => {
  const random = randomStream(size);
  const { re, im } = zeros(size, size);
  const a = {
    rows: size,
    columns: size,
    re: re.map(() => random() - 0.5),
    im: im.map(() => random() - 0.5),
  };
  const { t, z } = new Schur(a);
  expect(distance(product(a, z), product(z, t))).toBeLessThan(1e-13);
  expect(distance(product(z, z, true), identity(size))).toBeLessThan(1e-13);
  expect(
    t.re.every((x, at) => at % size <= Math.floor(at / size) || Math.hypot(x, t.im[at]) < 1e-14),
  ).toBe(true);
  expect(distance(product(a, algebras[0].inverse(a)), identity(size))).toBeLessThan(1e-12);
});

it.each([2, 3, 24, 48, 49])(
  "a cycle of %i rows, with no diagonal, has its inverse and determinant",
  (size) => {
    const random = randomStream(size);
    const [cycle, real] = [zeros(size, size), zeros(size, size)];
    let [logModulus, phase] = [0, Math.PI * (size - 1)];
    for (let j = 0; j < size; j++) {
      const [at, log, angle] = [((j + 1) % size) + j * size, 20 * random() - 10, 7 * random()];
      real.re[at] = Math.exp(log);
      [cycle.re[at], cycle.im[at]] = [Math.cos(angle), Math.sin(angle)].map((x) => x * real.re[at]);
      [logModulus, phase] = [logModulus + log, phase + angle];
    }
    const singular = { ...cycle, re: cycle.re.with(1, 0), im: cycle.im.with(1, 0) };
    for (const algebra of algebras) {
      for (const a of [cycle, real])
        expect(distance(product(a, algebra.inverse(a)), identity(size))).toBeLessThan(1e-15);
      const found = algebra.innerDeterminant(identity(size), cycle);
      expect(found.logModulus).toBeCloseTo(logModulus, 11);
      expect(Math.sin((found.phase - phase) / 2)).toBeCloseTo(0, 11);
      expect(algebra.inverse(singular)).toBeUndefined();
      expect(algebra.innerDeterminant(identity(size), singular).logModulus).toBe(-Infinity);
    }
  },
);
