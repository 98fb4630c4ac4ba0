import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { selfConsistent } from "../../../src/index.js";
import { square, triangular } from "./lattices.js";

test("the triangular lattice orders at 120° from a perturbed start", async () => {
  const moments = Array.from({ length: 36 }, (_, site) => {
    const angle = ((2 * Math.PI) / 3) * (Math.floor(site / 6) - (site % 6));
    return [Math.cos(angle), Math.sin(angle), 0].map(
      (m, k) => m / 2 + 0.2 * Math.sin((k + 1) * site * site),
    );
  });
  const options = { electrons: 36, kT: 0.05, hubbard: 9, nonCollinear: true, threads: 1 };
  const run = (tol) => selfConsistent(triangular([6, 6]), { ...options, moments, tol });
  const result = await run(1e-8);
  const dot = (i, j) =>
    [0, 1, 2].reduce((sum, k) => sum + result.moments.get(i, k) * result.moments.get(j, k), 0);
  expect((await run(1e-6)).steps).toBeLessThanOrEqual(60);
  expect(dot(0, 0)).toBeGreaterThan(0.5);
  for (let i = 0; i < 36; i++) expect(dot(i, (i + 6) % 36) / dot(i, i)).toBeCloseTo(-0.5, 6);
});

test("one flux quantum makes two vortices", async () => {
  const [nx, ny] = [12, 10];
  const system = square([nx, ny], { disorder: [-0.5, 0.5], flux: 1 / (nx * ny) });
  const { gap, steps } = await selfConsistent(system, { mu: -1, kT: 0.05, pairing: 3, threads: 1 });
  const { rowStart, columns, re, im } = system.matrix;
  // The phase difference along a bond, less twice the hopping's, is the same in any gauge.
  const turn = (i, j) => {
    const e = columns.indexOf(j, rowStart[i]);
    const angle =
      Math.atan2(gap.im[j], gap.re[j]) -
      Math.atan2(gap.im[i], gap.re[i]) +
      2 * Math.atan2(im[e], re[e]);
    return Math.atan2(Math.sin(angle), Math.cos(angle)) / (2 * Math.PI);
  };
  const windings = Array.from({ length: nx * ny }, (_, site) => {
    const corners = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map(([x, y]) => ((Math.floor(site / ny) + x) % nx) * ny + ((site + y) % ny));
    return Math.round(
      corners.reduce((sum, corner, k) => sum + turn(corner, corners[(k + 1) % 4]), 0),
    );
  });
  expect(windings.filter(Boolean).map(Math.abs)).toEqual([1, 1]);
  expect(steps).toBeLessThanOrEqual(100);
});

test("the command resumes a paired run, and takes its gap as a start", () => {
  const cwd = mkdtempSync(join(tmpdir(), "pairing-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const main = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));
  const common =
    "scf --model graphene --size 3x3 --disorder 1 --electrons 14 --kt 0.05 --pairing 7 --threads 1 --json";
  const run = (more) =>
    JSON.parse(
      execFileSync(process.execPath, [main, ...`${common} ${more}`.split(" ")], {
        cwd,
        stdio: "pipe",
      }),
    );
  const whole = run("--out-gap d.csv");
  expect(() => run("--work-dir w --max-steps 3")).toThrow(/not converge/);
  const resumed = run("--work-dir w --max-steps 99");
  expect(whole.energies.pairing).toBeLessThan(-0.1);
  expect(resumed.freeEnergy).toBeCloseTo(whole.freeEnergy, 8);
  expect(run("--gap d.csv").freeEnergy).toBeCloseTo(whole.freeEnergy, 4);
});
