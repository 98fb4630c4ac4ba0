// Against stand-ins for sbatch and squeue; the test itself runs the scripts, in Slurm's place.
// cluster.check.js does the same on a real Slurm.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { andersonModel } from "../../../src/electronic/index.js";
import { density, ldos } from "../../support/poles.js";
import { runOnSlurm, runTasks, WorkDir } from "../../../src/runs/index.js";
import { mergeAfter } from "../../../src/runs/slurm/run.node.js";
import { InputError } from "../../../src/support/errors.js";
import { listener, numbersOf, scratch } from "../workdir/support.js";

const model = andersonModel({ size: [5, 4], disorder: 1 });
const grid = { from: 0, to: 4, points: 5, broadening: 0.2 };
const AWKWARD = `it's "a" $HOME $(touch x) \`touch x\` !* ;#é`;

afterEach(() => vi.unstubAllEnvs());

/** sbatch notes its arguments and numbers its jobs from 1; squeue prints the file `queue`. */
function fakeSlurm() {
  const bin = scratch();
  const install = (name, body) =>
    writeFileSync(join(bin, name), `#!/bin/sh\ncd "$(dirname "$0")"\n${body}\n`, { mode: 0o755 });
  install("sbatch", `printf '%s\\0' "$@" >>calls; echo >>calls; wc -l <calls | tr -d ' '`);
  install("squeue", "cat queue");
  for (const name of ["calls", "queue"]) writeFileSync(join(bin, name), "");
  vi.stubEnv("PATH", bin + delimiter + process.env.PATH);
  const lines = () => readFileSync(join(bin, "calls"), "utf8").split("\n").slice(0, -1);
  return {
    install,
    calls: () => lines().map((line) => line.split("\0").slice(0, -1)),
    list: (text) => writeFileSync(join(bin, "queue"), text),
  };
}

function bash(args, cwd, env) {
  return spawnSync("bash", args, { cwd, env: { ...process.env, ...env }, encoding: "utf8" });
}

test("awkward paths and options stay text in the scripts and in the commands", async () => {
  const slurm = fakeSlurm();
  const cwd = scratch();
  const path = join(cwd, `${AWKWARD} 100%`);
  const sbatch = [`--comment=${AWKWARD} \\`, "-p long"];
  const options = { mu: 1, kT: 0.5, method: "matsubara", poles: 2 };
  const workDir = await WorkDir.for("density", path, model, options);
  const { scripts } = await runOnSlurm(workDir, { sbatch, arraySize: 1, dryRun: true });
  expect(slurm.calls()).toEqual([]);
  for (const script of scripts) expect(readFileSync(script.path, "utf8")).toBe(script.text);

  bash(["-c", scripts.map(({ command }) => command).join("\n")], cwd);
  expect(bash([scripts[0].path], cwd, { SLURM_ARRAY_TASK_ID: "0" }).status).toBe(0);
  // The poles and the tail are two rounds, so this merge submits.
  expect(bash([scripts[1].path], cwd).stdout).toBe("queued job 3\nqueued job 4\n");

  const expected = (number, log, ...rest) => [
    sbatch[0],
    "-plong",
    "--parsable",
    `--chdir=${path}/slurm/${number}`,
    `--output=${path}%/slurm/${number}/${log}`,
    ...rest.slice(0, -1),
    `${path}/slurm/${number}/${rest.at(-1)}`,
  ];
  expect(slurm.calls()).toEqual([
    expected(1, "element-%a.log", "tasks.sh"),
    expected(1, "merge.log", "--dependency=afterany:1", "merge.sh"),
    expected(2, "element-%a.log", "tasks.sh"),
    expected(2, "merge.log", "--dependency=afterany:3", "merge.sh"),
  ]);
  expect(existsSync(join(cwd, "x"))).toBe(false);
});

test("the environment overrides nothing that the run relies on", async () => {
  const slurm = fakeSlurm();
  for (const name of ["ARRAY_INX", "MEM_PER_NODE", "MEM_PER_CPU", "ERROR", "WAIT", "ACCOUNT"]) {
    vi.stubEnv(`SBATCH_${name}`, "1");
  }
  const log = join(scratch(), "seen");
  slurm.install("sbatch", `env | grep ^SBATCH_ >>"${log}"; echo Submitted batch job 7`);
  const workDir = await WorkDir.for("ldos", scratch(), model, grid);
  const { scripts } = await runOnSlurm(workDir, { dryRun: true });
  bash(["-c", scripts[0].command]);
  expect(await runOnSlurm(workDir, { wait: false })).toEqual({ jobs: ["7", "7"] });
  expect(readFileSync(log, "utf8")).toBe("SBATCH_ACCOUNT=1\n".repeat(3));
});

test.each(["--quiet", "--qui", "-Q", "-vQ", "-HW", "-va0-3", "--version", "--help"])(
  "the option %s is refused before anything is queued",
  async (option) => {
    const slurm = fakeSlurm();
    const workDir = await WorkDir.for("ldos", scratch(), model, grid);
    await expect(runOnSlurm(workDir, { sbatch: [option] })).rejects.toThrow(/cannot be passed on/);
    expect(slurm.calls()).toEqual([]);
  },
);

test("merge jobs submit round after round until μ is found", async () => {
  const slurm = fakeSlurm();
  const options = { electrons: 13, kT: 0.2, method: "matsubara", poles: 4 };
  const workDir = await WorkDir.for("density", scratch(), model, options);
  let outcome = await runOnSlurm(workDir, { wait: false });
  let rounds = 0;
  while (outcome.jobs) {
    await runTasks(workDir.path, (await workDir.merge()).missing);
    outcome = await mergeAfter(await WorkDir.open(workDir.path), ++rounds, {});
  }
  expect(rounds).toBeGreaterThan(2);
  expect(slurm.calls()).toHaveLength(2 * rounds);
  expect(numbersOf(outcome.result)).toEqual(numbersOf(await density(model, options)));
});

test("a failed task is named with its log, and only it is submitted again", async () => {
  const slurm = fakeSlurm();
  const { warnings, controls } = listener();
  const workDir = await WorkDir.for("ldos", scratch(), model, { ...grid, ...controls });
  const { path } = workDir;
  await runOnSlurm(workDir, { wait: false, arraySize: 2 });
  expect(readFileSync(join(path, "slurm/1/tasks.sh"), "utf8")).toContain("shares=(0-1 2-4)");
  await runTasks(path, [0, 1, 2, 4]);
  const log = join(path, "slurm/1/element-1.log");
  writeFileSync(log, "starting\nout of memory\n");
  const failure = `task 3 (job 1_1) did not finish: its log ${log} ends "out of memory"`;
  await expect(mergeAfter(workDir, 1, {})).rejects.toThrow(failure);
  expect(slurm.calls()).toHaveLength(2);

  // The stand-in runs nothing, so the task fails again.
  await expect(runOnSlurm(workDir)).rejects.toThrow("task 3 (job 3_0) did not finish");
  expect(warnings).toEqual([expect.stringContaining(failure)]);
  expect(readFileSync(join(path, "slurm/2/tasks.sh"), "utf8")).toContain("shares=(3)");

  await runTasks(path, [3]);
  const { result } = await runOnSlurm(workDir);
  expect(numbersOf(result)).toEqual(numbersOf(await ldos(model, grid)));
});

test("jobs that are still queued are not submitted twice, and other runs' jobs do not count", async () => {
  const slurm = fakeSlurm();
  const workDir = await WorkDir.for("ldos", scratch(), model, { ...grid, ...listener().controls });
  await runOnSlurm(workDir, { wait: false });
  const other = join(scratch(), "slurm/1");
  mkdirSync(other, { recursive: true });
  const own = join(workDir.path, "slurm/1");
  slurm.list(`2 ${own}\n1 ${own}\n1 ${own}\n77 ${other}\n`);
  expect(await runOnSlurm(workDir, { wait: false })).toEqual({ jobs: ["1", "2"] });
  expect(slurm.calls()).toHaveLength(2);
  slurm.list(`77 ${other}\n`);
  expect(await runOnSlurm(workDir, { wait: false })).toEqual({ jobs: ["3", "4"] });
});

test("an abort ends the wait", async () => {
  fakeSlurm();
  const aborter = new AbortController();
  const workDir = await WorkDir.for("ldos", scratch(), model, { ...grid, signal: aborter.signal });
  const onQueued = () => aborter.abort(new Error("enough"));
  await expect(runOnSlurm(workDir, { onQueued })).rejects.toThrow("enough");
});

test("sbatch's refusal, or its absence, is passed on", async () => {
  fakeSlurm().install("sbatch", "echo 'invalid partition' >&2; exit 1");
  const workDir = await WorkDir.for("ldos", scratch(), model, grid);
  await expect(runOnSlurm(workDir)).rejects.toThrow("sbatch failed: invalid partition");
  vi.stubEnv("PATH", scratch());
  await expect(runOnSlurm(workDir)).rejects.toThrow("was not found");
});

test("the user's request for memory or CPUs replaces ours", async () => {
  const workDir = await WorkDir.for("ldos", scratch(), model, grid);
  const script = async (sbatch) =>
    (await runOnSlurm(workDir, { sbatch, dryRun: true })).scripts[0].text;
  expect(await script(["--mem-bind=local"])).toMatch(/--cpus-per-task=1\n#SBATCH --mem=\d+M\n/);
  expect(await script(["--mem-per-cpu=1G"])).not.toContain("--mem");
  expect(await script(["-c 4"])).toContain("--cpus-per-task=4");
});

test("options that would break the run are refused before anything is written", async () => {
  const path = join(scratch(), "run");
  const workDir = await WorkDir.for("ldos", path, model, grid);
  for (const option of ["--array=0-3", "--out=x", "-o x", "--wait", "job.sh", "", "--"]) {
    await expect(runOnSlurm(workDir, { sbatch: [option] })).rejects.toThrow(InputError);
  }
  await expect(runOnSlurm(workDir, { arraySize: 0 })).rejects.toThrow(InputError);
  expect(existsSync(path)).toBe(false);
});

test.each([
  ["density", { mu: 0, kT: 1, method: "dense" }],
  ["bands", { kpoints: [[0, 0]] }],
  ["states", { near: 1, count: 2 }],
])("%s has tasks to send, and their merge is the plain run's result", async (name, options) => {
  const path = scratch();
  const workDir = await WorkDir.for(name, path, model, options);
  expect((await runOnSlurm(workDir, { dryRun: true })).scripts).toHaveLength(2);
  let merged = await workDir.merge();
  for (; merged.missing; merged = await workDir.merge()) await runTasks(path, merged.missing);
  const plain = await (await WorkDir.for(name, scratch(), model, options)).run();
  expect({ ...merged.result, seconds: 0 }).toEqual({ ...plain, seconds: 0 });
});
