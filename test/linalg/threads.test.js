import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { andersonModel } from "../../src/electronic/models/anderson.js";
import { InputError, selectedInverse } from "../../src/linalg/index.js";

// Just large enough to go to the workers, and to be split over them.
const { matrix, geometry } = andersonModel({ size: [23, 23, 23], seed: 2 });
const shifts = [0.01, 0.1, 1].map((im) => ({ re: 0.4, im }));
const run = (options) => selectedInverse(matrix, { geometry, shifts, elements: true, ...options });

function bitsOf({ results }) {
  return results.map(({ elements, diagonal, ...scalars }) => ({
    ...scalars,
    bytes: Buffer.concat(
      [elements.re, elements.im ?? elements.re, diagonal.re].map((part) =>
        Buffer.from(part.buffer),
      ),
    ).toString("base64"),
  }));
}

test("results are the same bits on one worker and on two, the last shift being split", async () => {
  const alone = await run({ threads: 1 });
  const two = await run({ threads: 2 });
  expect([alone.threads, two.threads]).toEqual([1, 2]);
  expect(bitsOf(two)).toEqual(bitsOf(alone));
});

test("so is one real shift on three", async () => {
  const [alone, three] = [
    await run({ shifts: [0.4], threads: 1 }),
    await run({ shifts: [0.4], threads: 3 }),
  ];
  expect(three.threads).toBeGreaterThan(1);
  expect(bitsOf(three)).toEqual(bitsOf(alone));
});

test("so is one shift on tiles, with its check", async () => {
  const tiled = (threads) => run({ shifts: [shifts[2]], tol: 1e-5, compression: "on", threads });
  const [alone, two] = [await tiled(1), await tiled(2)];
  expect([two.threads, two.compression.errorEstimate < 1e-5]).toEqual([2, true]);
  expect(bitsOf(two)).toEqual(bitsOf(alone));
});

test("a singular matrix met on the workers is reported as such", async () => {
  const clean = andersonModel({ size: [23, 23, 23], disorder: 0 }).matrix;
  await expect(selectedInverse(clean, { geometry, threads: 2 })).rejects.toThrow(/singular/);
});

test("progress is reported, and an abort ends the run with its reason", async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ done, total }) => {
    seen.push([done, total]);
    if (done === 1) controller.abort(new Error("enough"));
  };
  await expect(run({ threads: 1, onProgress, signal: controller.signal })).rejects.toThrow(
    "enough",
  );
  expect(seen).toEqual([
    [0, 3],
    [1, 3],
  ]);
});

test("a runner that is never disposed lets the process end", () => {
  const from = (path) => JSON.stringify(new URL(`../../dist/${path}.js`, import.meta.url));
  const script = `
    import { andersonModel } from ${from("electronic/models/anderson")};
    import { createRunner } from ${from("linalg/runner/runner")};
    import { preparePencil } from ${from("linalg/pencil")};
    const { matrix, geometry } = andersonModel({ size: [23, 23, 23] });
    const { analysis, pencil } = preparePencil(matrix, undefined, { geometry });
    const task = { kind: "inversion", shift: { re: 0, im: 1 }, diagonal: "G", elements: false };
    const runner = createRunner(analysis, { threads: 2 });
    await runner.run(pencil, [task, task], { onResult() {} });
    console.log(runner.threads);`;
  const options = { encoding: "utf8", timeout: 100_000 };
  const child = spawnSync(process.execPath, ["--input-type=module", "-e", script], options);
  expect([child.status, child.stdout]).toEqual([0, "2\n"]);
});

test.each([0, 1.5, NaN])("%s threads are refused", async (threads) => {
  await expect(selectedInverse([[1]], { threads })).rejects.toThrow(InputError);
});
