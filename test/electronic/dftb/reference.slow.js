// Against DFTB+ 25.1, with the parameters and the results that lie beside the checkout.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { parseTarGzip } from "nanotar";
import { describe, expect, test } from "vitest";
import { json, workspace } from "../../cli/run.js";
import { outsideFiles } from "../../support/needs.js";
import { largestDifference } from "../systems.js";

const { root, present } = outsideFiles();
const cases = `${root}/../reference/dftb`;

describe.runIf(present)("dftb agrees with DFTB+", () => {
  test.each(present ? readdirSync(cases) : [])("on %s", async (name) => {
    const expected = JSON.parse(readFileSync(`${cases}/${name}/expected.json`, "utf8"));
    const files = await parseTarGzip(readFileSync(`${root}/slater-koster/sets.tar.gz`));
    const own = files.filter((file) => file.data && file.name.includes(`${expected.parameters}/`));
    const path = `${cases}/${name}/atoms.xyz`;
    const atoms = readFileSync(existsSync(path) ? path : `${root}/dftb-water/geo.gen`);
    workspace({
      atoms,
      ...Object.fromEntries(own.map((file) => [file.name.split("/").at(-1), file.data])),
    });
    const result = await json(`dftb atoms --parameters . --tol 1e-8 ${expected.flags}`);
    const count = expected.charges.length;
    const allowed = {
      energy: 2e-5 * count,
      freeEnergy: 2e-5 * count,
      charges: 1e-5,
      forces: 2e-4,
      stress: 2e-5,
    };
    for (const [field, most] of Object.entries(allowed)) {
      const [ours, theirs] = [result, expected].map((each) => [each[field] ?? 0].flat(2));
      expect(largestDifference(ours, theirs), field).toBeLessThan(most);
    }
  });
});
