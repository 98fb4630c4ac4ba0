import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { allowance } from "../../src/support/platform/allowance.node.js";

const allowed = (files, env = {}) => allowance((path) => files[path] ?? "", env);
const MiB = 2 ** 20;

test("the least limit on the way to the root counts, in cgroup version 2", () => {
  const files = {
    "/proc/self/cgroup": "0::/job_7/step_0/user/task_0\n",
    "/proc/self/mountinfo": "30 23 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n",
    "/cg/job_7/step_0/user/task_0/memory.max": "max\n",
    "/cg/job_7/step_0/user/task_0/cpu.max": "max 100000\n",
    "/cg/job_7/step_0/memory.max": `${900 * MiB}\n`,
    "/cg/job_7/memory.max": `${480 * MiB}\n`,
    "/cg/job_7/cpu.max": "125000 50000\n",
    "/cg/job_8/memory.max": `${MiB}\n`,
  };
  expect(allowed(files)).toEqual({ bytes: 480 * MiB, cpus: 3 });
  expect(allowed(files, { SLURM_CPUS_PER_TASK: "2" }).cpus).toBe(2);
  expect(allowed(files, { SLURM_CPUS_PER_TASK: "8" }).cpus).toBe(3);
});

test("and in version 1, where a container sees part of the tree", () => {
  const files = {
    "/proc/self/cgroup": "4:memory:/box/a/b\n3:cpuset:/\n2:cpu,cpuacct:/box/a\n0::/\n",
    "/proc/self/mountinfo":
      "1 0 0:1 /box /m rw - cgroup cgroup rw,memory\n2 0 0:2 / /c rw - cgroup cgroup rw,cpu,cpuacct\n",
    "/m/a/b/memory.limit_in_bytes": "9223372036854771712\n",
    "/m/a/memory.limit_in_bytes": `${300 * MiB}\n`,
    "/c/box/a/cpu.cfs_quota_us": "-1\n",
    "/c/box/a/cpu.cfs_period_us": "100000\n",
    "/c/box/cpu.cfs_quota_us": "40000\n",
    "/c/box/cpu.cfs_period_us": "10000\n",
  };
  expect(allowed(files)).toEqual({ bytes: 300 * MiB, cpus: 4 });
});

test("without control groups, nothing is limited", () => {
  expect(allowed({}, { SLURM_CPUS_PER_TASK: "" })).toEqual({ bytes: Infinity, cpus: Infinity });
});

test.each(["cjs", "esm"])(
  "a %s bundle for Node runs work that would go to threads",
  async (format) => {
    const folder = mkdtempSync(join(tmpdir(), "resolvent-bundle-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const outfile = join(folder, format === "cjs" ? "main.cjs" : "main.mjs");
    const contents = `
      import { andersonModel, density } from "./src/index.ts";
      import { loadPotential } from "./src/runs/index.ts";
      const model = andersonModel({ size: [100, 100], disorder: 0 });
      loadPotential("0", model)
        .then(() => density(model, { mu: 1.3, kT: 0.1, threads: 2 }))
        .then(({ energy }) => console.log(energy));`;
    const stdin = { contents, resolveDir: fileURLToPath(new URL("../..", import.meta.url)) };
    await build({ stdin, bundle: true, platform: "node", format, outfile, logLevel: "error" });
    const { stdout, stderr } = spawnSync(process.execPath, [outfile], { encoding: "utf8" });
    expect(stderr).toMatch(/^.*mark the package "resolvent" as external.*\n$/);

    const band = Array.from({ length: 100 }, (_, k) => 1 - Math.cos((2 * Math.PI * k) / 100));
    const levels = band.flatMap((a) => band.map((b) => a + b));
    const energy = levels.reduce((sum, e) => sum + (2 * e) / (1 + Math.exp((e - 1.3) / 0.1)), 0);
    expect(Number(stdout) / energy).toBeCloseTo(1, 7);
  },
  60_000,
);
