import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { CALCULATION_COMMANDS } from "../../src/cli/commands/calculations.js";
import { SKF_FILES, WATER_XYZ } from "../support/skf.js";
import { json, matrixMarket, workspace } from "./run.js";

const schema = JSON.parse(readFileSync(new URL("../../docs/result.schema.json", import.meta.url)));

// The published schema allows further fields. Here none may go undescribed.
const ajv = new Ajv2020({ allowUnionTypes: true, allErrors: true });
const validate = ajv.compile({ ...schema, unevaluatedProperties: false });
const faultsOf = (result) => (validate(result) ? "" : ajv.errorsText(validate.errors));

const MODEL = "--model graphene --size 3x3";
const FILES = {
  ...SKF_FILES,
  "water.xyz": WATER_XYZ,
  "H.mtx": matrixMarket([
    [0, -1],
    [-1, 0.5],
  ]),
};

/** At least one for each calculation. */
const LINES = [
  `states ${MODEL} --near 0 --count 4`,
  `ldos ${MODEL} --energy 1 --site 2 --broadening 0.1`,
  `bands ${MODEL} --path "G=0,0 M=1/2,0" --points 3`,
  `bands ${MODEL} --path "G=0,0 M=1/2,0" --points 3 --spinors --weights spin`,
  "marker --model anderson --size 8x8 --flux 1/4 --mu 1 --kt 0",
  "topology --model anderson --size 3x3 --flux 1/3 --bands 1",
  `conductivity ${MODEL} --mu 1 --kt 0 --broadening 0.2 --frequency 1`,
  `count ${MODEL} --below 1`,
  `density ${MODEL} --electrons 18 --temperature 300K --out rho.npy`,
  `density ${MODEL} --mu 0 --kt 0.5 --method matsubara`,
  "density H.mtx --electrons 2 --temperature 0",
  "density H.mtx --mu 0 --kt 0.1 --method dense",
  "dftb water.xyz --parameters .",
  "density water.xyz --hopping -1/r --cutoff 2 --electrons 2 --kt 0.1 --forces",
  "diag H.mtx --shift 0.1+0.2i --shift 3",
  `scf ${MODEL} --electrons 18 --kt 0.5 --hubbard 1 --moments staggered`,
  `scf ${MODEL} --mu 1 --kt 0.5 --hubbard 1 --moments staggered --boundary open --lead=-x --lead=+x --tol 1e-3`,
  `transmission ${MODEL} --boundary open --lead=-x --lead=+x --energy 1 --bias 0.1 --resistance 0,1,0,1`,
  'spectral --model graphene --size 3x3 --path "G=0 X=0.5" --points 2 --from 0 --to 1 --energies 2 --broadening 0.1',
  'surface --model graphene --axis 2 --path "G=0 X=0.5" --points 2 --from 0 --to 1 --energies 2 --broadening 0.1',
  `ldos ${MODEL} --from -1 --to 1 --points 3 --broadening 0.1`,
];

test("every calculation's command is tried", () => {
  const tried = new Set(LINES.map((line) => line.split(" ")[0]));
  expect(tried).toEqual(new Set(CALCULATION_COMMANDS.map(({ name }) => name)));
});

test.each(LINES)("the schema describes all that is printed by %s", async (line) => {
  workspace(FILES);
  expect(faultsOf(await json(line))).toBe("");
});

test("the schema describes a run in a work directory, and its merge", async () => {
  workspace();
  expect(faultsOf(await json(`count ${MODEL} --below 1 --work-dir run`))).toBe("");
  expect(faultsOf(await json("merge run"))).toBe("");
});

test("the schema refuses a field that is missing, mistyped or of another command", async () => {
  const result = await json(`count ${MODEL} --below 1`);
  expect(faultsOf({ ...result, count: undefined })).toMatch("required property 'count'");
  expect(faultsOf({ ...result, count: 1.5 })).toMatch("count must be integer");
  expect(faultsOf({ ...result, mu: 0 })).toMatch("unevaluated");
});
