import { planOf } from "../../src/linalg/tasks/tries.js";
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { andersonModel } from "../../src/electronic/models/anderson.js";
import { InputError, selectedInverse } from "../../src/linalg/index.js";
import { TALLY_LENGTH } from "../../src/linalg/hierarchy/tally.js";
import { Executor } from "../../src/linalg/tasks/execute.js";
import { splitTree } from "../../src/linalg/runner/split.js";
import { ascend, descend } from "../../src/linalg/hierarchy/walk.js";
import { begin } from "../../src/linalg/tasks/elimination.js";
import { resultFrom } from "../../src/linalg/tasks/results.js";
import { preparePencil } from "../../src/linalg/pencil.js";
import { backends } from "../support/backends.js";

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

describe.each(backends)("on %s", (backend) => {
  const model = andersonModel({ size: [90, 31], boundary: "open", flux: 0.1, seed: 2 });
  const { analysis, pencil } = preparePencil(model.matrix, undefined, model);

  test.each([
    [3, { re: 0.4, im: 0.1 }],
    [7, { re: 2, im: 0 }],
  ])("an inversion split %i ways at %o is the same bits", (threads, shift) => {
    const task = { kind: "inversion", shift, diagonal: "G", elements: true };
    const tally = new Float64Array(TALLY_LENGTH * analysis.parent.length);
    const onThread = () => {
      const { workspace } = new Executor(analysis, backend);
      return begin({ task, pencil, analysis, workspace }, planOf(pencil, task), tally);
    };
    const inverse = { re: pencil.h.re.map(() => NaN), im: pencil.h.re.map(() => NaN) };
    const followers = new Map(
      splitTree(analysis, threads)
        .flat()
        .map((root) => [root, onThread().hierarchy]),
    );
    expect(followers.size).toBeGreaterThan(1);
    const ports = {
      roots: [...followers.keys()],
      takeSchur: (root) => (
        ascend(followers.get(root), { root }),
        followers.get(root).takeSchur(root)
      ),
      giveInverse: (root, piece) => descend(followers.get(root), inverse, { root }, piece),
    };
    const inversion = onThread().upward({ ports }).downward(inverse, { ports });
    const split = resultFrom(task, inversion, inverse, inversion.finish(inverse));
    expect(split.residual).toBeLessThan(1e-9);
    expect(bitsOf({ results: [split] })).toEqual(
      bitsOf({ results: [new Executor(analysis, backend).execute(pencil, task)] }),
    );
  });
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
