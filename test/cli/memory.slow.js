// The cap is on a whole process, so these run the built command and read its peak from the system.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, readlinkSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { MAIN, scratch } from "../runs/workdir/support.js";

const REPORT_PEAK =
  'data:text/javascript,import{isMainThread as m}from"node:worker_threads";' +
  'm&&process.on("exit",()=>console.error("peak",1024*process.resourceUsage().maxRSS))';

function measured(cwd, line) {
  const args = ["--import", REPORT_PEAK, MAIN, ...line.split(" ")];
  return new Promise((resolve) =>
    execFile(process.execPath, args, { cwd }, (error, _, stderr) =>
      resolve({ status: error?.code ?? 0, stderr, peak: Number(/peak (\d+)/.exec(stderr)?.[1]) }),
    ),
  );
}

const numbersIn = (path) => new Float64Array(Uint8Array.from(readFileSync(path)).buffer, 128);

const SHEET = "diag --model anderson --size 640x640 --shift 0.1+0.003i";

test.each([
  [SHEET, ""],
  ["diag --model anderson --size 32x32x32 --shift 3+0.01i", " --scratch ."],
  ["density --model graphene --size 400x400 --mu 0.3 --kt 2 --tol 1e-3 --method poles", ""],
])("%s%s runs in the least memory that its refusal names", async (line, more) => {
  const cwd = scratch();
  const whole = await measured(cwd, `${line} --threads 1 --out whole.npy`);
  const refused = await measured(cwd, `${line}${more} --memory 150MB`);
  expect(refused.status).toBe(2);
  const least = Number(/needs about ([\d.]+) GB/.exec(refused.stderr)[1]);
  expect(1e9 * least).toBeLessThan(whole.peak);

  const capped = await measured(cwd, `${line}${more} --memory ${least}GB --out capped.npy`);
  expect(capped.status, capped.stderr).toBe(0);
  expect(capped.peak).toBeLessThan(1e9 * least);
  const [expected, found] = ["whole.npy", "capped.npy"].map((name) => numbersIn(join(cwd, name)));
  expect(found.every((x, k) => Math.abs(x - expected[k]) < 1e-12)).toBe(true);
  expect(readdirSync(cwd).sort()).toEqual(["capped.npy", "whole.npy"]);
});

test.each([
  "transmission --model anderson --size 20x220 --boundary open --flux 0.01 --lead=-x --lead=+x --energy 1.9",
  "states --model graphene --size 150x150 --near 0.1 --count 8",
  "bands --model graphene --size 1x300 --boundary periodic,open --path G=0,0\tX=0.5,0 --points 2",
])("%s is refused once, with its whole need", async (line) => {
  const refused = await measured(scratch(), `${line} --memory 60MB`);
  const least = Number(/needs about ([\d.]+) GB/.exec(refused.stderr)[1]);
  const capped = await measured(scratch(), `${line} --memory ${least}GB`);
  expect(capped.status, capped.stderr).toBe(0);
  expect(capped.peak).toBeLessThan(1e9 * least);
});

test("a hopeless size is refused at once, beside the cap as it was given", async () => {
  const line = "diag --model anderson --size 120x120x120 --shift 1i --memory 1GB";
  const { status, stderr } = await measured(scratch(), line);
  expect(status).toBe(2);
  expect(stderr).toMatch(/even the least work .* and the cap is 1 GB/);
});

// Linux shows a process's open files, even those that have no name any more.
test.runIf(process.platform === "linux")("scratch files go even with a killed run", async () => {
  const cwd = scratch();
  const line = `${SHEET} --memory 450MB --scratch .`;
  const child = spawn(process.execPath, [MAIN, ...line.split(" ")], { cwd });
  const exited = once(child, "exit");
  const descriptors = `/proc/${child.pid}/fd`;
  const holdsFiles = () => {
    const open = readdirSync(descriptors).map((name) => readlinkSync(join(descriptors, name)));
    expect(open.filter((path) => path.startsWith(`${realpathSync(cwd)}/`)).length).toBeGreaterThan(
      2,
    );
  };
  await vi
    .waitFor(holdsFiles, { timeout: 60_000, interval: 20 })
    .finally(() => child.kill("SIGKILL"));
  await exited;
  expect(readdirSync(cwd)).toEqual([]);
});
