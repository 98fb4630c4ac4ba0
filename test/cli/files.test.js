import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { host } from "../../src/support/platform/host.node.js";
import { complexified, dftb, hr } from "../io/fixtures.js";
import { json, run, workspace } from "./run.js";

const level = complexified([[-1]]);

test.each([
  [
    { "a_hr.dat": hr([{ cell: [0, 0, 0], rows: level }]), "a.win": "spinors = true\n" },
    "a_hr.dat --supercell 1",
  ],
  [{ "hamsqr2.dat": dftb(level), "oversqr.dat": dftb(complexified([[1]])) }, "hamsqr2.dat"],
])("a row of a spinor or of one channel holds one electron (%#)", async (files, system) => {
  workspace(files);
  const job = `density ${system} --mu 5 --kt 0.1`;
  expect((await json(job)).electrons).toBeCloseTo(1, 7);
});

test("--omitted-zeros reads a _hr.dat without its zeros, and applies to nothing else", async () => {
  const sparse = readFileSync(new URL("../fixtures/faults/zeros-left-out.dat", import.meta.url));
  workspace({ "h.dat": sparse, "h.txt": "1 0\n0 1\n" });
  const job = "--electrons 6 --kt 0.1 --omitted-zeros";
  expect((await json(`density h.dat --supercell 6 ${job}`)).energy).toBeCloseTo(-9.191108993, 6);
  await expect(run(`density h.txt ${job}`)).rejects.toThrow("applies only to a _hr.dat");
});

test("a size that cannot fit is refused at its own line, before any entry is read", async () => {
  workspace({ "h.mtx": "%%MatrixMarket matrix coordinate real general\n9000000 9000000 1\nx\n" });
  const memory = vi.spyOn(host, "totalMemory").mockReturnValue(1e9);
  onTestFinished(() => memory.mockRestore());
  await expect(run("diag h.mtx")).rejects.toThrow("h.mtx, line 2: even the least work");
});

test("a matrix with an empty row is singular at the shift 0, and only there", async () => {
  workspace({ "h.mtx": "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 3\n" });
  await expect(run("diag h.mtx")).rejects.toThrow("row 2 is empty");
  expect((await json("diag h.mtx --shift 1")).traces).toEqual([
    [expect.closeTo(-0.5, 12), expect.closeTo(0, 12)],
  ]);
});
