import { describe, expect, test } from "vitest";
import { uniformSequence } from "../../src/electronic/models/random.js";
import { Abreast, scalingOf } from "../../src/linalg/chebyshev/abreast.js";
import { Core } from "../../src/linalg/kernels/core.js";
import { instructionSets, nativeMachine } from "../../src/linalg/kernels/native/machine.js";
import { wasmMachine } from "../../src/linalg/kernels/wasm/machine.js";

const SIZE = 13;
const machines = [
  ["wasm", wasmMachine],
  ...instructionSets().map((set) => [set, () => nativeMachine(set)]),
];

/** A ring with one flux, whose plane wave q has the level 0.3 + 2 cos(2πq/n + phase). */
function ring(phase) {
  const entries = Array.from({ length: SIZE }, (_, i) =>
    [
      [i, 0.3, 0],
      [(i + 1) % SIZE, Math.cos(phase), Math.sin(phase)],
      [(i + SIZE - 1) % SIZE, Math.cos(phase), -Math.sin(phase)],
    ].sort((a, b) => a[0] - b[0]),
  ).flat();
  return {
    size: SIZE,
    rowStart: Int32Array.from({ length: SIZE + 1 }, (_, i) => 3 * i),
    columns: Int32Array.from(entries, ([j]) => j),
    re: Float64Array.from(entries, (entry) => entry[1]),
    im: phase ? Float64Array.from(entries, (entry) => entry[2]) : undefined,
  };
}

function recurred(machine, matrix, width, steps, valueAt) {
  const complex = Boolean(matrix.im);
  const core = new Core(machine());
  core.reserve(Abreast.doubles(matrix, width, complex, 2));
  core.heap.fill(NaN);
  const abreast = new Abreast(core, 0, SIZE, width, complex);
  const h = abreast.hold(matrix);
  let [current, other, products] = [abreast.bundle(), abreast.bundle()];
  const { line } = abreast;
  abreast
    .values(current)
    .forEach(
      (_, at, all) => (all[at] = valueAt(Math.floor(at / line), at % width, at % line >= width)),
    );
  for (let m = 0; m < steps; m++) {
    products = abreast.step(h, scalingOf(matrix, 0), m ? other : undefined, current, other);
    [current, other] = [other, current];
  }
  return { values: abreast.values(current), products, line };
}

describe.each(machines)("the recurrence on %s", (_, machine) => {
  test.each(
    [2, 4, 8].flatMap((width) => [
      [width, 0],
      [width, 0.4],
    ]),
  )("scales %i plane waves by cos mθ, with the phase %f", (width, phase) => {
    const matrix = ring(phase);
    const { centre, halfWidth } = scalingOf(matrix, 0);
    const wave = (i, q, isImaginary) =>
      (isImaginary ? Math.sin : Math.cos)((2 * Math.PI * (q + 1) * i) / SIZE);
    const { values, products, line } = recurred(machine, matrix, width, 30, wave);
    for (let q = 0; q < width; q++) {
      const angle = Math.acos(
        (0.3 + 2 * Math.cos((2 * Math.PI * (q + 1)) / SIZE + phase) - centre) / halfWidth,
      );
      const [factor, square] = [Math.cos(30 * angle), phase ? SIZE : SIZE / 2];
      for (let i = 0; i < SIZE; i++) {
        expect(values[i * line + q]).toBeCloseTo(factor * wave(i, q, false), 12);
        if (phase) expect(values[i * line + width + q]).toBeCloseTo(factor * wave(i, q, true), 12);
      }
      expect(products[q]).toBeCloseTo(square * factor * Math.cos(29 * angle), 11);
      expect(products[width + q]).toBeCloseTo(square * factor ** 2, 11);
    }
  });

  test.each([0, 0.4])("gives a vector the same bits at any width, with the phase %f", (phase) => {
    const start = Array.from({ length: 2 * SIZE }, uniformSequence(5));
    const [narrow, ...wider] = [2, 4, 8].map((width) => {
      const { products } = recurred(
        machine,
        ring(phase),
        width,
        20,
        (i, _, part) => start[2 * i + part],
      );
      return [products[width - 1], products[2 * width - 1]];
    });
    expect(wider).toEqual([narrow, narrow]);
  });
});
