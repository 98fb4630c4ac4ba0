import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { density } from "../../../src/index.js";
import { WorkDir } from "../../../src/runs/index.js";
import { molecules } from "../../electronic/density/molecules.js";
import { numbersOf, scratch } from "./support.js";

const system = molecules({ count: 300, overlap: true });
const options = { method: "purify", electrons: 600, kT: 0 };

test("a purification that was stopped goes on from its work directory, to the same bits", async () => {
  const path = join(scratch(), "run");
  const stop = new AbortController();
  const onProgress = ({ stage, done }) => stage === "purifying" && done === 5 && stop.abort();
  const first = await WorkDir.for("density", path, system, {
    ...options,
    signal: stop.signal,
    onProgress,
  });
  await expect(first.run()).rejects.toThrow(/abort/);
  expect(existsSync(join(path, "result.rec"))).toBe(false);

  let rootSteps = 0;
  const counting = { onProgress: ({ stage }) => (rootSteps += Number(stage === "overlap")) };
  const whole = await density(system, { ...options, ...counting });
  const anew = rootSteps;
  const resumed = await (await WorkDir.open(path, counting)).run();
  expect(rootSteps - anew).toBeLessThan(anew);
  expect(numbersOf(resumed)).toEqual(numbersOf(whole));
  expect(numbersOf((await (await WorkDir.open(path)).merge()).result)).toEqual(numbersOf(whole));
});

test("a merge does not purify", async () => {
  const workDir = await WorkDir.for("density", join(scratch(), "run"), system, options);
  await expect(workDir.merge()).rejects.toThrow(/no tasks to hand out/);
});
