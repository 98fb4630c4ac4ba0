import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectRefusal, json, readCsv, readNpy, run, workspace } from "./run.js";

const SAMPLE =
  "--model graphene --size 6x6 --disorder 1 --threads 1 --from -1 --to 1 --broadening 0.2";

test("a random trace writes its total and its error, and so does a merge of its work directory", async () => {
  workspace();
  const { total, standardError } = await json(
    `ldos ${SAMPLE} --points 2 --vectors 9 --work-dir trace --out total.npy`,
  );
  expect(readNpy("total.npy").shape).toEqual([2, 2]);
  await run(`merge trace --out total.csv`);
  const { header, rows } = readCsv("total.csv");
  expect(header).toBe("energy,total,standard_error");
  expect(rows).toEqual([-1, 1].map((energy, k) => [energy, total[k], standardError[k]]));
  await expectRefusal(
    `ldos ${SAMPLE} --points 2 --vectors 9 --map map.svg`,
    /not each site's share/,
  );
});

test("a site by its own recurrence has no column of totals", async () => {
  workspace();
  const line = `ldos ${SAMPLE} --points 2 --site 5`;
  const { local } = await json(`${line} --method poles`);
  await run(`${line} --method chebyshev --out site.csv`);
  const { header, rows } = readCsv("site.csv");
  expect(header).toBe("energy,site_5");
  rows.forEach((row, k) => expect(row[1]).toBeCloseTo(local[k][0], 11));
});

test("spectral writes a row for each k-point, and draws them", async () => {
  workspace();
  const files = `--out a.npy --plot a.svg`;
  const { kpoints, energies } = await json(
    `spectral ${SAMPLE} --path "G=0 X=1/2" --points 4 --energies 3 ${files}`,
  );
  expect([kpoints.length, energies]).toEqual([4, [-1, 0, 1]]);
  expect(readNpy("a.npy").shape).toEqual([4, 3]);
  expect(readFileSync("a.svg", "utf8")).toContain("Spectral function");
});
