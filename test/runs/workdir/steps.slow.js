import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { resolvent, scratch } from "./support.js";

test("a run killed again and again ends with the same bits", () => {
  const folder = scratch();
  const line =
    "scf --model graphene --size 2x2 --boundary open --mu 2.5 --kt 0.3 --hubbard 5 " +
    "--moments staggered --tol 1e-3 --method poles --json";
  const NODE_OPTIONS = `--import=${new URL("kill-at.js", import.meta.url)}`;
  for (const KILL_AT of ["after 10", "during 12"]) {
    expect(resolvent(folder, `${line} --work-dir run`, { NODE_OPTIONS, KILL_AT }).signal).toBe(
      "SIGKILL",
    );
  }
  expect(readdirSync(join(folder, "run/steps")).length).toBeGreaterThan(0);
  const [resumed, whole] = [" --work-dir run", ""].map((more) =>
    JSON.parse(resolvent(folder, line + more).stdout),
  );
  expect(resumed.history).toEqual(whole.history);
});
