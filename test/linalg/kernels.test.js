import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Core, corner, layOut } from "../../src/linalg/kernels/core.js";
import * as flag from "../../src/linalg/kernels/kernels.js";
import { instructionSets, nativeMachine } from "../../src/linalg/kernels/native/machine.js";
import { wasmMachine } from "../../src/linalg/kernels/wasm/machine.js";
import { denseInverse } from "../support/dense.js";
import { randomStream } from "../support/random.js";

const { LOWER, NEGATE, OVERWRITE, TRANSPOSE_A, TRANSPOSE_B, PACKING_SPACE } = flag;

/** Where matrices start: past the packing space, and room for pivots or an index map. */
const FIRST = PACKING_SPACE + 4096;

test.runIf(process.env.CI)("the native addon loads where CI runs", () => {
  expect(instructionSets()).not.toEqual([]);
});

/** Random matrices in a core's heap, each the corner of a larger one so that strays show. */
class Bench {
  top = FIRST;

  constructor(core, complex, seed) {
    Object.assign(this, { core, complex, random: randomStream(seed) });
  }

  matrix(rows, columns, offset = 3) {
    const whole = layOut(this.top, rows + offset + 2, this.complex);
    const end = this.top + whole.stride * (columns + 2);
    while (this.top < end) this.core.heap[this.top++] = 2 * this.random() - 1;
    return corner(whole, offset, 1);
  }

  /** Runs a kernel. `expected(i, j, old)` gives element (i, j) of `view`, or null if it is free. */
  check(run, view, rows, columns, expected) {
    const { heap } = this.core;
    const before = heap.slice(FIRST, this.top);
    const wanted = before.slice();
    const old = ({ at, stride, imag }, i, j) => [
      before[at - FIRST + i + j * stride],
      imag ? before[at - FIRST + i + j * stride + imag] : 0,
    ];
    run();
    for (let j = 0; j < columns; j++) {
      for (let i = 0; i < rows; i++) {
        const { at, imag } = corner(view, i, j);
        const [re, im] = expected(i, j, old) ?? [heap[at], heap[at + imag]];
        wanted[at - FIRST + imag] = im;
        wanted[at - FIRST] = re;
      }
    }
    let error = 0;
    for (let k = FIRST; k < this.top; k++) {
      error = Math.max(error, Math.abs(heap[k] - wanted[k - FIRST]));
    }
    expect(error).toBeLessThan(1e-12);
  }
}

const plus = ([a, b], [c, d]) => [a + c, b + d];
const side = fc.integer({ min: 1, max: 60 });
const someOf = (...flags) => fc.subarray(flags).map((chosen) => chosen.reduce((a, b) => a | b, 0));
const machines = [
  ["wasm", wasmMachine],
  ...instructionSets().map((name) => [name, () => nativeMachine(name)]),
];

describe.each(machines)("the %s kernels", (_name, machine) => {
  const core = new Core(machine());
  core.reserve(PACKING_SPACE + 600_000);
  const forAll = (arbitraries, property, examples = []) =>
    fc.assert(
      fc.property(fc.boolean(), fc.nat(), ...arbitraries, (complex, seed, ...rest) =>
        property(new Bench(core, complex, seed), ...rest),
      ),
      { seed: 1, numRuns: 30, examples },
    );

  test("multiply as the definition does, and touch nothing else", () => {
    const pastEveryBlock = [
      [true, 1, 130, 130, 5, LOWER | TRANSPOSE_B],
      [true, 2, 9, 9, 400, OVERWRITE | TRANSPOSE_A],
      [false, 3, 3, 1600, 3, 0],
      [false, 4, 400, 4, 3, 0],
      [true, 5, 100, 50, 70, LOWER],
      [true, 6, 101, 15, 3, OVERWRITE],
      [false, 7, 61, 31, 7, LOWER | TRANSPOSE_A],
      [true, 8, 3, 1600, 17, 0],
    ];
    const flags = someOf(TRANSPOSE_A, TRANSPOSE_B, LOWER, OVERWRITE);
    const property = (bench, m, n, k, flags) => {
      const a = flags & TRANSPOSE_A ? bench.matrix(k, m) : bench.matrix(m, k);
      const b = flags & TRANSPOSE_B ? bench.matrix(n, k) : bench.matrix(k, n);
      const c = bench.matrix(m, n);
      const element = (i, j, old) => {
        if (flags & LOWER && i < j) return null;
        let sum = flags & OVERWRITE ? [0, 0] : old(c, i, j);
        for (let p = 0; p < k; p++) {
          const [x, y] = flags & TRANSPOSE_A ? old(a, p, i) : old(a, i, p);
          const [u, v] = flags & TRANSPOSE_B ? old(b, j, p) : old(b, p, j);
          sum = plus(sum, [x * u - y * v, x * v + y * u]);
        }
        return sum;
      };
      bench.check(() => core.multiply(m, n, k, flags, a, b, c), c, m, n, element);
    };
    forAll([side, side, side, flags], property, pastEveryBlock);
  });

  test("give a wide product's entries the same bits, however many columns it has", () => {
    const sizes = [fc.nat(40), fc.nat(140), fc.integer({ min: 1, max: 60 })];
    forAll(sizes, (bench, beyond, fewer, k) => {
      const n = flag.WIDE_PRODUCT + beyond;
      const m = n + fewer;
      const [a, b, c] = [bench.matrix(m, k), bench.matrix(m, k), bench.matrix(m, m)];
      const lowerColumns = (columns) => {
        core.multiply(m, columns, k, LOWER | TRANSPOSE_B | OVERWRITE, a, b, c);
        return Array.from({ length: n }, (_, j) => {
          const { at, imag } = corner(c, j, j);
          return [at, at + imag].map((from) => core.heap.slice(from, from + m - j));
        });
      };
      expect(isDeepStrictEqual(lowerColumns(n), lowerColumns(m))).toBe(true);
    });
  });

  test("multiply a vector by the Hermitian matrix of a lower triangle", () => {
    forAll([side], (bench, n) => {
      const [a, x, y] = [bench.matrix(n, n), bench.matrix(n + 8, 1), bench.matrix(n + 8, 1)];
      const element = (i, _, old) => {
        let sum = [0, 0];
        for (let p = 0; p < n; p++) {
          const [re, stored] = old(a, Math.max(i, p), Math.min(i, p));
          const [im, [u, v]] = [Math.sign(i - p) * stored, old(x, p, 0)];
          sum = plus(sum, [re * u - im * v, re * v + im * u]);
        }
        return sum;
      };
      bench.check(() => core.hermitianTimes(n, n, a, x, y), y, n, 1, element);
    });
  });

  test("sweep [A; B] into [−A⁻¹; −BA⁻¹]", () => {
    forAll([fc.integer({ min: 1, max: 24 }), fc.nat(30)], (bench, n, below) => {
      const a = bench.matrix(n + below, n, 0);
      const { heap } = core;
      for (let t = 0; t < n; t++) heap[corner(a, t, t).at] += n + 1;
      const read = (i, j) => {
        const { at, imag } = corner(a, i, j);
        return [heap[at], imag ? heap[at + imag] : 0];
      };
      const all = Array.from({ length: (n + below) * n }, (_, k) => read(Math.floor(k / n), k % n));
      const part = (which) => Float64Array.from(all, (value) => value[which]);
      const inverse = denseInverse({ size: n, re: part(0), im: part(1) });

      core.sweep(n + below, n, 0, 0, 0, n, PACKING_SPACE, a);
      let error = 0;
      for (let i = 0; i < n + below; i++) {
        for (let j = 0; j < n; j++) {
          let sum = read(i, j);
          for (let p = 0; p < n; p++) {
            const [x, y] = i < n ? [Number(i === p), 0] : all[i * n + p];
            const [u, v] = [inverse.re[p * n + j], inverse.im[p * n + j]];
            sum = plus(sum, [x * u - y * v, x * v + y * u]);
          }
          error = Math.max(error, Math.hypot(...sum));
        }
      }
      expect(error).toBeLessThan(1e-13);
    });
  });

  test("copy, clear and mirror", () => {
    forAll([side, side, someOf(TRANSPOSE_A, NEGATE, LOWER)], (bench, m, n, flags) => {
      const a = flags & TRANSPOSE_A ? bench.matrix(n, m) : bench.matrix(m, n);
      const b = bench.matrix(m, n);
      const isFree = (i, j) => flags & LOWER && i < j;
      const copied = (i, j, old) => {
        const value = flags & TRANSPOSE_A ? old(a, j, i) : old(a, i, j);
        return isFree(i, j) ? null : value.map((part) => (flags & NEGATE ? -part : part));
      };
      bench.check(() => core.copy(m, n, flags, a, b), b, m, n, copied);
      const cleared = (i, j) => (isFree(i, j) ? null : [0, 0]);
      bench.check(() => core.clear(m, n, flags & LOWER, b), b, m, n, cleared);

      const c = bench.matrix(m, m);
      const width = Math.min(m, n);
      const mirrored = (i, j, old) => (i < j && i < width ? old(c, j, i) : old(c, i, j));
      bench.check(() => core.mirror(m, width, c), c, m, m, mirrored);
    });
  });

  test("scatter-add and gather through an index map", () => {
    forAll(
      [side, fc.double({ min: 0.2, max: 1, noNaN: true }), someOf(LOWER)],
      (bench, size, share, flags) => {
        const map = [...Array(size).keys()].filter(
          (i) => i === size >> 1 || bench.random() < share,
        );
        core.indices.set(map, 2 * PACKING_SPACE);
        const n = map.length;
        const small = bench.matrix(n, n);
        const large = bench.matrix(size, size);
        const added = (i, j, old) => {
          if (flags & LOWER && i < j) return null;
          const [p, q] = [map.indexOf(i), map.indexOf(j)];
          return p < 0 || q < 0 ? old(large, i, j) : plus(old(large, i, j), old(small, p, q));
        };
        const scatter = () => core.scatterAdd(n, flags, PACKING_SPACE, small, large);
        bench.check(scatter, large, size, size, added);
        const gathered = (i, j, old) => old(large, map[i], map[j]);
        bench.check(() => core.gather(n, PACKING_SPACE, large, small), small, n, n, gathered);
      },
    );
  });

  test("rotate neighbouring columns, one pair after another", () => {
    const turns = fc.array(fc.tuple(fc.nat(3), fc.double({ min: -4, max: 4, noNaN: true })));
    forAll([side, turns], (bench, m, any) => {
      bench.complex = false;
      const list = any.map(([j, angle]) => [j, Math.cos(angle), Math.sin(angle)]);
      core.heap.set(list.flat(), PACKING_SPACE);
      const a = bench.matrix(m, 5);
      const turned = (i, column, old) => {
        const x = [0, 1, 2, 3, 4].map((j) => old(a, i, j)[0]);
        for (const [j, c, s] of list)
          x.splice(j, 2, c * x[j] + s * x[j + 1], c * x[j + 1] - s * x[j]);
        return [x[column], 0];
      };
      bench.check(() => core.rotate(m, list.length, PACKING_SPACE, a), a, m, 5, turned);
    });
  });

  test("sum a secular equation on both sides of each trial root", () => {
    forAll([side, fc.array(fc.nat(), { minLength: 1, maxLength: 20 })], (_, n, any) => {
      const splits = any.map((i) => i % n).sort((a, b) => a - b);
      const [poles, weights, table, stride] = [0, 1000, 2000, 24];
      for (let j = 0; j < n; j++) {
        core.heap[poles + j] = j;
        core.heap[weights + j] = 1 + (j % 3);
      }
      splits.forEach((i, row) =>
        [i, i + 1, -0.25].forEach((x, column) => (core.heap[table + row + column * stride] = x)),
      );
      core.kernels.secularSums(n, splits.length, poles, weights, table, stride, 0);
      splits.forEach((i, row) => {
        const sums = [0, 0, 0, 0];
        for (let j = 0; j < n; j++) {
          sums[Number(j > i)] += (1 + (j % 3)) / (j - i - 0.75);
          sums[2 + Number(j > i)] += (1 + (j % 3)) / (j - i - 0.75) ** 2;
        }
        sums.forEach((sum, k) =>
          expect(core.heap[table + row + (3 + k) * stride]).toBeCloseTo(sum, 12),
        );
      });
    });
  });

  test("exchange rows or columns, pair after pair", () => {
    const pairs = fc.array(fc.tuple(fc.nat(), fc.nat()));
    forAll([side, pairs, someOf(TRANSPOSE_A)], (bench, n, any, flags) => {
      const places = any.flat().map((place) => place % n);
      core.indices.set(places, 2 * PACKING_SPACE);
      const from = [...Array(n).keys()];
      for (let k = 0; k < places.length; k += 2) {
        const [p, q] = places.slice(k);
        [from[p], from[q]] = [from[q], from[p]];
      }
      const a = bench.matrix(n, n);
      const moved = (i, j, old) => (flags ? old(a, from[i], j) : old(a, i, from[j]));
      bench.check(() => core.exchange(n, any.length, flags, PACKING_SPACE, a), a, n, n, moved);
    });
  });
});
