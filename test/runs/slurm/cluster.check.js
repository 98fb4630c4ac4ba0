// Needs a running Slurm, so `npm test` leaves it out: scripts/check-slurm.sh starts one and runs it.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));
const MISHAP = new URL("mishap.js", import.meta.url).href;
const MODEL = "--model anderson --size 8x8 --disorder 1";
const cwd = mkdtempSync(join(tmpdir(), "resolvent-"));
after(() => rmSync(cwd, { recursive: true }));

function resolvent(line, more = [], env = {}) {
  const args = [MAIN, ...line.split(" "), "--json", ...more];
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      args,
      { cwd, env: { ...process.env, ...env } },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

/** Runs a command on Slurm and without it, and compares all that is not about the sitting. */
async function assertEqualsLocal(line, more, name) {
  const runs = [];
  for (const [out, args] of [
    [`${name}-slurm.npy`, more],
    [`${name}-local.npy`, []],
  ]) {
    const { status, stdout, stderr } = await resolvent(line, [...args, "--out", out]);
    assert.equal(status, 0, stderr);
    const { mu, energy, entropy, poles, total, workDir } = JSON.parse(stdout);
    runs.push({
      stderr,
      workDir,
      numbers: [mu, energy, entropy, poles, total, readFileSync(join(cwd, out))],
    });
  }
  assert.deepEqual(runs[0].numbers, runs[1].numbers);
  return runs[0];
}

async function until(condition) {
  for (let tries = 0; tries < 600; tries++, await sleep(200)) if (condition()) return;
  assert.fail(`gave up waiting for ${condition}`);
}

describe("on a real Slurm", { concurrency: true, timeout: 300_000 }, () => {
  test("a search for μ goes through several rounds, with awkward paths and options", async () => {
    const dir = `it's "a" $HOME run 100%j`;
    const comment = `don't "expand" $PATH`;
    const line = `density ${MODEL} --electrons 40 --kt 0.2 --method matsubara --poles 2 --tol 1e-3`;
    const more = ["--work-dir", dir, "--slurm", "--array-size=2", `--sbatch=--comment=${comment}`];
    await assertEqualsLocal(line, more, "rounds");

    const rounds = readdirSync(join(cwd, dir, "slurm")).length;
    assert.ok(rounds > 2);
    assert.match(readFileSync(join(cwd, dir, `slurm/${rounds}/merge.log`), "utf8"), /^mu /m);
    const comments = execFileSync("squeue", ["--states=all", "--format=%j %k"], {
      encoding: "utf8",
    });
    const merges = comments.split("\n").filter((job) => job === `resolvent-merge ${comment}`);
    assert.equal(merges.length, rounds);
  });

  test("a cancelled task is named with its log, and the same command redoes only that", async () => {
    const line = `density ${MODEL} --mu 1.5 --kt 0.2 --tol 1e-4 --method poles`;
    const more = ["--work-dir", "cancelled", "--slurm"];
    const root = join(cwd, "cancelled");
    // Element 1 hangs, so that it is sure to be running when it is cancelled.
    const hang = `if(process.env.SLURM_ARRAY_TASK_ID==='1')await(new(Promise)(()=>setInterval(()=>0,1e3)))`;
    const first = resolvent(line, more, { NODE_OPTIONS: `--import=data:text/javascript,${hang}` });
    const log = join(root, "slurm/1/element-1.log");
    await until(() => existsSync(log));
    const queue = execFileSync("squeue", ["--array", "--format=%i %Z"], { encoding: "utf8" });
    const [job] = /^\d+_1(?= .*cancelled)/m.exec(queue);
    execFileSync("scancel", [job]);

    const { status, stderr } = await first;
    assert.equal(status, 1, stderr);
    for (const text of [stderr, readFileSync(join(root, "slurm/1/merge.log"), "utf8")]) {
      assert.ok(text.includes(`(job ${job}) did not finish: its log ${log} ends`), text);
      assert.match(text, /CANCELLED/);
    }

    const written = (name) => statSync(join(root, "tasks", name)).mtimeMs;
    const finished = readdirSync(join(root, "tasks"));
    const times = finished.map(written);
    const { workDir } = await assertEqualsLocal(line, more, "cancelled");
    assert.deepEqual(finished.map(written), times);
    assert.equal(workDir.reused, finished.length + 1);
    const logs = readdirSync(join(root, "slurm/2")).filter((name) => name.endsWith(".log"));
    assert.deepEqual(logs.sort(), ["element-0.log", "merge.log"]);
  });

  test("an ldos is left in the queue, is not submitted twice, and is collected later", async () => {
    const line = `ldos ${MODEL} --from 0 --to 4 --points 7 --broadening 0.1 --method poles`;
    const dir = "left\\behind";
    const more = ["--work-dir", dir, "--slurm", "--array-size=2", "--no-wait"];
    const { jobs } = JSON.parse((await resolvent(line, [...more, "--sbatch=--hold"])).stdout);
    assert.equal(jobs.length, 2);
    assert.deepEqual(JSON.parse((await resolvent(line, more)).stdout).jobs, jobs);

    execFileSync("scontrol", ["release", jobs.join(",")]);
    await until(() => execFileSync("squeue", ["--noheader", `--jobs=${jobs}`]).length === 0);
    const { workDir } = await assertEqualsLocal(line, more, "left");
    assert.equal(workDir.computed, 0);
    assert.deepEqual(readdirSync(join(cwd, dir, "slurm")), ["1"]);
    assert.equal(
      readFileSync(join(cwd, dir, "slurm/1/element-0.log"), "utf8"),
      "computed 0, 1, 2\n",
    );
  });

  test("a split inversion outlives a kill at each stage and a full disk, and repeats no finished stage", async () => {
    const line = "diag --model anderson --size 15x15 --boundary open --disorder 1 --shift 1+0.1i";
    const more = ["--work-dir", "split", "--slurm", "--split=2"];
    const root = join(cwd, "split");
    // Tasks 1 to 3 go up, 4 turns, 5 to 7 go down, and 8 ends. Each sitting gets a stage further.
    for (const [mishap, at, task, reason] of [
      ["kill", "/schur-1.rec", 2, /is empty/],
      ["full", "/schur-1.rec", 2, /no space left on device/],
      ["kill", "/inverse-1.rec", 4, /is empty/],
      ["kill", "/rows-0.rec", 7, /is empty/],
      ["kill", "/tasks/0.rec", 8, /is empty/],
    ]) {
      const { status, stderr } = await resolvent(line, more, {
        NODE_OPTIONS: `--import=${MISHAP}`,
        MISHAP: mishap,
        MISHAP_AT: at,
        MISHAP_MARK: join(cwd, `${mishap}-${task}`),
      });
      assert.equal(status, 1, stderr);
      const error = stderr.trim().split("\n").at(-1);
      assert.deepEqual(error.match(/task \d+(?= \(job)/g), [`task ${task}`], error);
      assert.match(error, reason);
    }
    await assertEqualsLocal(line, more, "split");

    const files = readdirSync(root, { recursive: true });
    const logs = files.filter((name) => /element.*log$/.test(name));
    const computed = logs.flatMap(
      (name) => /^computed (\d+)$/m.exec(readFileSync(join(root, name), "utf8"))?.[1] ?? [],
    );
    assert.deepEqual(computed.sort().join(), "1,2,3,4,5,6,7,8");
    assert.doesNotMatch(files.join(), /pieces|parts|draft/);
  });

  test("a cap on memory splits the tasks, and no job asks for more", async () => {
    const line = "diag --model anderson --size 384x384 --shift 1+0.1i";
    await assertEqualsLocal(line, ["--work-dir", "capped", "--slurm", "--memory=280MB"], "capped");
    const folder = join(cwd, "capped/slurm/1");
    const scripts = readdirSync(folder).filter((name) => name.endsWith(".sh"));
    assert.ok(scripts.length > 4);
    for (const name of scripts) {
      const [, mebibytes] = /--mem=(\d+)M/.exec(readFileSync(join(folder, name), "utf8"));
      assert.ok(mebibytes * 2 ** 20 <= 280e6, name);
    }
  });
});
