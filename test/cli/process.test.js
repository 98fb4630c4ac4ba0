import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { npz } from "../io/fixtures.js";
import { MAIN, matrixMarket, spawned, workspace } from "./run.js";

const preloaded = (code) => ["--import", `data:text/javascript,${encodeURIComponent(code)}`];
const AS_TERMINAL = preloaded("process.stderr.isTTY = true; process.env.TERM = 'xterm';");

describe("the command as a process", () => {
  it.each([
    ["bad input", "diag H.mtx --threads none", 2],
    ["a singular matrix", "diag H.mtx --shift 3 --out g.npy", 1],
    ["a task of no work directory", "task nowhere 0", 2],
    ["a task's bad flag", "task nowhere 0 --threads none", 2],
  ])("ends on %s with one line and its status", (_, line, status) => {
    const { list } = workspace({ "H.mtx": matrixMarket([[3]]) });
    const result = spawned(`${line} --json`);
    expect(result).toMatchObject({ status, stdout: "" });
    expect(result.stderr).toMatch(/^resolvent: [^\n]+\n$/);
    expect(list()).toEqual(["H.mtx"]);
  });

  // The built command is a bundle, which loads each of these files' packages only when it is needed.
  it.each([
    ["H.npz", npz([[[4, 0]]]), "--shift 2"],
    ["H.mtx.gz", gzipSync(matrixMarket([[4]])), "--shift 2"],
    ["H.csv", "4,0\n0,1e30\n", "--shift 2"],
    ["H.json", '{"size": [1], "hoppings": [], "orbitals": [{"energy": 4}]}', "--shift 2"],
    ["H.mtx", matrixMarket([[4]]), "--unit ev --shift 3.204353268e-12erg"],
  ])("reads %s, and writes a table", (name, content, flags) => {
    const { list } = workspace({ [name]: content });
    const { stdout, stderr } = spawned(`diag ${name} ${flags} --out g.csv --json`);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout).traces[0][0]).toBeCloseTo(0.5, 9);
    expect(list()).toContain("g.csv");
  });

  it("records enough to repeat a run", () => {
    const text = matrixMarket([[3]]);
    workspace({ "H.mtx": text });
    const first = JSON.parse(spawned("diag H.mtx --disorder 1 --seed 7 --json").stdout);
    const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
    const sha256 = createHash("sha256").update(text).digest("hex");
    expect(first).toMatchObject({
      version,
      seed: 7,
      inputs: { files: [{ path: "H.mtx", sha256 }] },
    });
    const second = JSON.parse(spawned(first.inputs.arguments.join(" ")).stdout);
    expect(second.traces).toEqual(first.traces);
    expect(second.traces[0][0]).toBeLessThan(1 / 3);
  });

  it("keeps the old file, the other files and the result when one write fails", () => {
    const { list } = workspace({ "G.mtx": "the last run's" });
    const line =
      "diag --model anderson --size 10x10 --shift -1 --elements G.mtx --out g.npy --json";
    // Files may grow to 2 kB: room for the diagonal, and not for the elements.
    const limited = ["-c", 'ulimit -f 4; exec "$@"', "sh", process.execPath, MAIN];
    const { status, stdout, stderr } = spawnSync("sh", [...limited, ...line.split(" ")], {
      encoding: "utf8",
    });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^resolvent: cannot write G.mtx: [^\n]+\n$/);
    expect(JSON.parse(stdout)).toMatchObject({ size: 100, outputs: ["g.npy"] });
    expect(list()).toEqual(["G.mtx", "g.npy"]);
    expect(readFileSync("G.mtx", "utf8")).toBe("the last run's");
  });

  it("leaves no draft when Ctrl-C comes in the middle of a file", () => {
    const { list } = workspace();
    const onFirstFile = preloaded(`import { watch } from "node:fs";
      const watcher = watch(".", () => (watcher.close(), process.kill(process.pid, "SIGINT")));`);
    const line = "diag --model anderson --size 10000 --shift 1i --elements G.mtx";
    expect(spawned(line, onFirstFile).signal).toBe("SIGINT");
    expect(list()).toEqual([]);
  });

  it("loads no heavy package for a plain run, and is silent off a terminal", () => {
    const heavy = /mathjs|zod|piscina|cli-progress|papaparse|@resvg|pako|zip.js/;
    const hook = `export function resolve(name, context, next) {
      if (${heavy}.test(name)) throw Error(name);
      return next(name, context);
    }`;
    // The hook sees no `require`: what that loads is in its cache.
    const register = `import { createRequire, register } from "node:module";
      register(${JSON.stringify(preloaded(hook)[1])});
      const { cache } = createRequire(process.execPath);
      process.on("exit", () => {
        for (const file in cache) if (${heavy}.test(file)) console.error(file);
      });`;
    const line = "density --model anderson --size 32x32 --mu 0.1 --temperature 300K";
    expect(spawned(line, preloaded(register))).toMatchObject({ status: 0, stderr: "" });
    const expression = spawned(`${line} --potential x`, preloaded(register));
    expect(expression.stderr).toMatch(/mathjs/);
    workspace({});
    expect(spawned(`${line} --plot n.png`, preloaded(register)).stderr).toMatch(/@resvg/);
  });

  it("shows a bar with the time left on a terminal, and Ctrl-C leaves the old output", async () => {
    const { list } = workspace({ "ldos.npy": "the last run's" });
    const line =
      "ldos --model anderson --size 64x64 --from 0 --to 4 --points 2000 --broadening 0.1 " +
      "--out ldos.npy";
    const child = spawn(process.execPath, [...AS_TERMINAL, MAIN, ...line.split(" ")]);
    let shown = "";
    child.stderr.on("data", (text) => {
      shown += text;
      if (/ left/.test(shown)) child.kill("SIGINT");
    });
    const [, signal] = await once(child, "close");
    expect(shown).toMatch(/\d+\/2000 .*\d+ (s|min) left/);
    expect(signal).toBe("SIGINT");
    expect(list()).toEqual(["ldos.npy"]);
    expect(readFileSync("ldos.npy", "utf8")).toBe("the last run's");
  });
});
