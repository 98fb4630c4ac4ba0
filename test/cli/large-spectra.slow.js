import { expect, test } from "vitest";
import { spawned } from "./run.js";

test("a solid whose factor would not fit still has its recurrence", () => {
  const line =
    "ldos --model anderson --size 100x100x100 --disorder 0 --energy 2 --broadening 1 --threads 1 --memory 1.2GB --json";
  expect(spawned(line).stderr).toMatch(/even the least work/);
  const { total, standardError } = JSON.parse(spawned(`${line} --vectors 8`).stdout);
  const waves = Array.from({ length: 100 }, (_, n) => Math.cos((Math.PI * n) / 50));
  let exact = 0;
  for (const x of waves)
    for (const y of waves) for (const z of waves) exact += 1 / Math.PI / (1 + (x + y + z - 1) ** 2);
  expect(Math.abs(total[0] - exact)).toBeLessThan(4 * standardError[0]);
  expect(standardError[0]).toBeLessThan(1e-3 * exact);
});
