import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { killedAt, MAIN, resolvent, scratch, snapshot } from "./support.js";

const DENSITY = "density --model anderson --size 6x5 --disorder 1 --electrons 21 --kt 0.05";
const LDOS = "ldos --model anderson --size 16x16 --from 0 --to 4 --points 4 --broadening 0.2";

const isDraft = (name) => name.endsWith(".draft");
const stored = (folder) =>
  Object.fromEntries(Object.entries(snapshot(folder)).filter(([name]) => !isDraft(name)));

test("a run killed again and again with SIGKILL loses nothing, and ends with the same bits", () => {
  const folder = scratch();
  const run = join(folder, "run");
  const plain = JSON.parse(
    resolvent(folder, `${DENSITY} --method poles --json --out plain.npy`).stdout,
  );
  const line = `${DENSITY} --json --out resumed.npy --work-dir run`;

  let kept = {};
  // In the manifest, the problem and the plan, and then among the tasks of several rounds.
  for (const point of ["during 1", "before 2", "after 3", "before 7", "during 9"]) {
    const { signal } = resolvent(folder, line, killedAt(point));
    expect(signal).toBe("SIGKILL");
    const [moment, file] = point.split(" ");
    const written = Number(file) - (moment === "after" ? 0 : 1);
    expect(Object.keys(stored(run))).toHaveLength(Object.keys(kept).length + written);
    expect(stored(run)).toMatchObject(kept);
    kept = stored(run);
  }

  const { stdout, stderr } = resolvent(folder, `${line} --threads 2`);
  expect(stderr).toBe("");
  const { mu, energy, entropy, poles, workDir } = JSON.parse(stdout);
  expect(plain).toMatchObject({ mu, energy, entropy, poles });
  expect(readFileSync(join(folder, "resumed.npy"))).toEqual(
    readFileSync(join(folder, "plain.npy")),
  );
  expect(workDir.reused).toBe(Object.keys(kept).filter((name) => name.startsWith("tasks")).length);
  expect(workDir.computed).toBeGreaterThan(0);
  expect(stored(run)).toMatchObject(kept);
  expect(readdirSync(run, { recursive: true }).filter(isDraft)).toEqual([]);
});

test("another launcher can plan, run tasks and merge, also past a write that the system cuts short", () => {
  const folder = scratch();
  expect(resolvent(folder, `${LDOS} --work-dir run --plan-only`)).toMatchObject({
    status: 0,
    stdout: "0\n1\n2\n3\n",
  });
  expect(resolvent(folder, "task run 0,2").stdout).toBe("computed 0, 2\n");

  const before = snapshot(join(folder, "run"));
  const limited = [
    "-c",
    'ulimit -f 2 && exec "$@"',
    "-",
    process.execPath,
    MAIN,
    "task",
    "run",
    "1",
  ];
  const failed = spawnSync("sh", limited, { cwd: folder, encoding: "utf8" });
  expect(failed.status).toBe(1);
  expect(failed.stderr).toMatch(/cannot write .*1\.rec: file too large/);
  expect(snapshot(join(folder, "run"))).toEqual(before);

  expect(resolvent(folder, "merge run")).toMatchObject({ status: 3, stdout: "1\n3\n" });
  expect(resolvent(folder, "task run 0-3").stdout).toBe("computed 1, 3\n");
  const merged = JSON.parse(resolvent(folder, "merge run --json --out merged.npy").stdout);
  const plain = JSON.parse(resolvent(folder, `${LDOS} --json --out plain.npy`).stdout);
  expect(merged.total).toEqual(plain.total);
  expect(readFileSync(join(folder, "merged.npy"))).toEqual(readFileSync(join(folder, "plain.npy")));
});

test.each([
  [`${LDOS} --slurm`, "--slurm needs --work-dir"],
  [`${LDOS} --work-dir run --dry-run`, "--dry-run applies only to --slurm"],
  ["task run 3-1", 'got "3-1"'],
])("%s is refused", (line, message) => {
  const folder = scratch();
  expect(resolvent(folder, line)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(folder)).toEqual([]);
});
