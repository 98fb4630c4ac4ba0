import { linkSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CALCULATION_COMMANDS } from "../../src/cli/commands/calculations.js";
import { expectRefusal, matrixMarket, run, workspace } from "./run.js";

const MODEL = "--model anderson --size 4x4";
const DENSITY = `density ${MODEL} --electrons 2 --kt 0.1`;
const files = {
  "H.mtx": matrixMarket([[1]]),
  "wide.mtx": matrixMarket([[1, 2]]),
  "nan.mtx": matrixMarket([[NaN]]),
  "lossy.mtx": matrixMarket([[[1, 0.1]]]),
  "negative.mtx": matrixMarket([[-1]]),
};

describe("bad input is refused by name, and nothing is written", () => {
  it.each([
    ["", /give a command/],
    ["densty", /did you mean density/],
    ["diag", /give a system/],
    [`diag H.mtx ${MODEL}`, /a file or --model, not both/],
    ["diag H.mtx wide.mtx", /unknown argument wide.mtx/],
    ["diag H.mtx --shfit 1", /unknown argument --shfit/],
    ["diag H.mtx --shift", /--shift needs a value/],
    ["diag H.mtx --shift --json", /--shift needs a value/],
    ["diag H.mtx --shift 1+2", /--shift takes a number/],
    ["diag H.mtx --shift 1e999i", /--shift takes a number/],
    ["diag H.mtx --shift 2 --shift 3 --elements G.mtx", /one shift/],
    ["diag H.mtx --threads 1.5", /--threads takes a whole number/],
    ["diag H.mtx --size 4", /--size applies only to --model/],
    ["diag absent.mtx", /absent.mtx: no such file/],
    ["diag wide.mtx", /square/],
    ["diag nan.mtx", /nan.mtx.*line 3/],
    ["diag --model anderson", /needs --size/],
    ["diag --model anderson --size 4x0", /--size takes/],
    ["diag --model anderson --size 2x2x2x2", /--size takes/],
    ["diag --model anderson --size 1000000x1000000", /memory/],
    [`diag ${MODEL} --stencil compact`, /only to --model continuum/],
    ["ldos H.mtx --from 0 --to 1", /missing --broadening/],
    ["ldos H.mtx --from 0 --broadening 1", /missing --to, --points/],
    ["ldos H.mtx --from 0 --to 1 --points 3 --broadening 0", /broadening/],
    ["count H.mtx --below 0,5", /--below takes an energy/],
    ["count lossy.mtx --below 0", /not Hermitian/],
    ["count H.mtx --overlap negative.mtx --below 0", /overlap.*positive definite/],
    [`density ${MODEL} --kt 0.1`, /--electrons, --electrons-per-cell or --mu/],
    [`density ${MODEL} --mu 0`, /--temperature.*--kt/],
    [`density ${MODEL} --mu 0 --temperature 0K --method matsubara`, /above zero/],
    [`density ${MODEL} --mu 0 --kt -1`, /below zero/],
    [`density ${MODEL} --electrons 33 --kt 0.1`, /32/],
    ["density H.mtx --mu 0 --temperature 300K", /--unit.*--kt/],
    [`${DENSITY} --mu 0`, /--electrons or --mu, not both/],
    [`${DENSITY} --kt 0.2`, /--kt is given more than once/],
    [`${DENSITY} --tol 1e-30`, /1e-12/],
    [`${DENSITY} --r-cut 4`, /setting of the method "matsubara"/],
    [`${DENSITY} --out rho.txt`, /\.npy or \.csv/],
    [`${DENSITY} --out rho.npy --plot absent/rho.png`, /folder does not exist/],
    [`${DENSITY} --density-matrix P.mtx --save-hamiltonian ./P.mtx`, /would overwrite the output/],
    ["diag --model continuum --size 4 --stencil compact --save-hamiltonian B.mtx", /compact/],
  ])("resolvent %s", async (line, message) => {
    const { list } = workspace(files);
    await expectRefusal(line, message);
    expect(list()).toEqual(Object.keys(files).sort());
  });

  it("finds an unwritable path before it reads the system", async () => {
    workspace(files);
    await expectRefusal("diag nan.mtx --out absent/g.npy", /cannot write absent/);
  });

  it("keeps an input that an output names through a link", async () => {
    workspace(files);
    linkSync("H.mtx", "link.mtx");
    await expectRefusal("diag H.mtx --elements link.mtx", /would overwrite the input H.mtx/);
    expect(readFileSync("H.mtx", "utf8")).toBe(files["H.mtx"]);
  });
});

describe("the help", () => {
  it.each(["density", "diag", "ldos", "count"])(
    "of %s opens its examples with one that runs",
    async (command) => {
      workspace();
      const { stdout } = await run(`${command} --help`);
      const [, example] = /^Examples:\n +resolvent (.*)/m.exec(stdout);
      expect((await run(example)).stdout).toMatch(/^time +\d/m);
    },
  );

  it.each(CALCULATION_COMMANDS.map(({ name }) => name))(
    "of %s has no flag that the manual lacks",
    async (command) => {
      const docs = new URL("../../docs/", import.meta.url);
      const pages = readdirSync(docs).filter((name) => name.endsWith(".md"));
      const manual = pages.map((name) => readFileSync(new URL(name, docs), "utf8")).join("\n");
      const documented = manual.match(/--[a-z-]+/g);
      const flags = (await run(`help ${command}`)).stdout.match(/(?<= )--[a-z-]+/g);
      expect(flags).toContain("--work-dir");
      expect(flags.filter((flag) => !documented.includes(flag))).toEqual([]);
    },
  );
});
