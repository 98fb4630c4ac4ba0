import { expect, test } from "vitest";
import { andersonModel, density, grapheneModel } from "../../../src/electronic/index.js";
import { toSparse } from "../../../src/linalg/index.js";
import { preparePencil } from "../../../src/linalg/pencil.js";
import { Executor } from "../../../src/linalg/tasks/execute.js";
import { eigenstates as reference } from "../../support/eigenstates.js";
import { randomStream } from "../../support/random.js";
import { expectClose, indices } from "../../electronic/models/dense.js";
import { KINDS, randomSystem } from "../../electronic/systems.js";

/** As the reference gives it: each complex state c as the real (Re c, Im c) and (−Im c, Re c). */
function solved({ matrix, overlap, mass }) {
  const { analysis, pencil } = preparePencil(matrix, overlap ?? mass, {});
  const task = { kind: "spectrum", isOrthogonal: !overlap, tolerance: 1e-8 };
  const {
    levels,
    vectors: { re, im = re.map(() => 0) },
  } = new Executor(analysis, "wasm").execute(pencil, task);
  const rows = (pair) =>
    Array.from(levels, (_, i) => [...levels.keys()].flatMap((k) => pair(i + k * levels.length)));
  return {
    levels: [...levels].flatMap((level) => [level, level]),
    amplitudes: [...rows((at) => [re[at], -im[at]]), ...rows((at) => [im[at], re[at]])],
  };
}
const options = { method: "dense", mu: 2, kT: 0.1 };

/** Σ_k cos(ε_k) c_k c_kᵀ, which no choice of basis in a degenerate level changes. */
const cosine = ({ levels, amplitudes }) =>
  amplitudes.flatMap((left) =>
    amplitudes.map((right) =>
      levels.reduce((sum, level, k) => sum + Math.cos(level) * left[k] * right[k], 0),
    ),
  );

function expectReference(system) {
  const [actual, expected] = [solved(system), reference(system, true)];
  expectClose(actual.levels, expected.levels, 1e-11);
  expectClose(cosine(actual), cosine(expected), 1e-11);
}

test.each(KINDS)("the eigenstates of a %s system are those of ml-matrix", (kind) => {
  const random = randomStream(7);
  for (const size of [6, 13, 24]) expectReference(randomSystem(kind, size, random));
});

test("degenerate, empty and tiny systems are diagonalised", () => {
  expectReference(grapheneModel({ size: [6, 6], vacancies: { fraction: 0.3 } }));
  expectReference(grapheneModel({ size: [3, 3] }));
  for (const value of [0, 1]) {
    for (const size of [1, 2, 30])
      expectReference({ matrix: toSparse(Array(size).fill(Array(size).fill(value))) });
  }
});

test.each([1e-200, 1e200])("levels of the order of %d keep their digits", (scale) => {
  const matrix = toSparse([0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 0 : scale))));
  expectClose(
    solved({ matrix }).levels.map((level) => level / scale),
    [-1, -1, -1, -1, 2, 2],
  );
});

test.each([1e12, 1e15])("a wall of %d leaves the density of the region inside", async (wall) => {
  const sample = { size: [12, 12], boundary: "open", disorder: 0 };
  const isOutside = (x, y) => (x - 6) ** 2 + (y - 6) ** 2 > 9;
  const vacancies = indices(sample.size).filter((cell) => isOutside(...cell));
  const { levels } = reference(andersonModel({ ...sample, vacancies }), false);
  const electrons = levels.reduce((sum, level) => sum + 2 / (1 + Math.exp((level - 1) / 0.025)), 0);
  const walled = andersonModel({ ...sample, potential: (x, y) => wall * isOutside(x, y) });
  const result = await density(walled, { method: "dense", mu: 1, kT: 0.025 });
  expect(result.electrons).toBeCloseTo(electrons, 9);
});

test("a signal from a timer stops the dense method before it has its levels", async () => {
  const [controller, reason, seen] = [new AbortController(), new Error("stop"), []];
  const onProgress = (progress) => {
    seen.push(progress);
    setTimeout(() => controller.abort(reason), 50);
  };
  const run = density(andersonModel({ size: [64, 64] }), {
    ...options,
    onProgress,
    signal: controller.signal,
  });
  await expect(run).rejects.toBe(reason);
  expect(seen).toEqual([{ stage: "levels", done: 0, total: 1 }]);
});
