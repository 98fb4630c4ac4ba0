// The fixtures were written before results named their cell, and are never written again.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { buildModel, grapheneModel, surfaceSpectrum } from "../../../src/index.js";
import { WorkDir } from "../../../src/runs/index.js";
import { listener, resolvent, scratch } from "../../runs/workdir/support.js";
import { expectClose } from "../models/dense.js";

function copyOf(name) {
  const path = scratch();
  cpSync(new URL(`../../fixtures/work-dir-cell/${name}`, import.meta.url), path, {
    recursive: true,
  });
  return path;
}

const merged = async (path, controls) =>
  (await (await WorkDir.open(path, controls)).merge()).result;

test("stored bands that left out a twist are computed again", async () => {
  const { energies } = await merged(copyOf("twisted"));
  expectClose(
    energies.data,
    [0, 0.1, 0.25, 0.5].map((k) => -2 * Math.cos(2 * Math.PI * k + 1)),
    1e-13,
  );
});

test("stored bands of an open sample still say that they are the endless crystal's", () => {
  const { stdout, stderr, status } = resolvent(copyOf("open"), "merge .");
  expect(status).toBe(0);
  expect(stdout).toMatch(/-8\.1 +8\.1/);
  expect(stderr).toContain("endless crystal");
});

test("stored states are read back", async () => {
  const { energies } = await merged(copyOf("states"));
  expectClose(energies, [2, 2], 2e-6);
});

test.each(["surface", "surface-stray"])("the tasks of the stored %s are all used", async (name) => {
  const { warnings, controls } = listener();
  const options = {
    axis: 2,
    path: "G=0,0 X=0.5,0",
    points: 2,
    from: 0,
    to: 1,
    energies: 2,
    broadening: 0.1,
    threads: 1,
  };
  const fresh = await surfaceSpectrum(grapheneModel({ size: [1, 1] }), options);
  expectClose((await merged(copyOf(name), controls)).spectrum.data, fresh.spectrum.data, 1e-12);
  expect(warnings).toEqual([]);
});

test("a work directory keeps a potential on the overlap, and its course below a face", async () => {
  const chain = buildModel({
    size: [1],
    hoppings: [{ cell: [1], value: -1 }],
    overlaps: [{ cell: [1], value: 0.2 }],
    potential: (x) => 0.5 + Math.exp(-x),
  });
  const options = { axis: 1, from: 0, to: 1, energies: 2, broadening: 0.1, threads: 1 };
  const path = scratch();
  await (await WorkDir.for("surface", path, chain, options)).run();
  expect((await merged(path)).spectrum.data).toEqual(
    (await surfaceSpectrum(chain, options)).spectrum.data,
  );
});
