import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { andersonModel, selectedInverse } from "../../src/index.js";
import { density, ldos } from "../support/poles.js";
import { loadSystem } from "../../src/runs/index.js";
import { largestDifference } from "../electronic/systems.js";
import { localised, LOCALISING } from "./localised.js";

const compression = "on";

const distance = (x, y) =>
  y.re.reduce((most, re, k) => Math.max(most, Math.hypot(x.re[k] - re, x.im[k] - y.im[k])), 0);

test.each(LOCALISING)("with %s, every element at a level is within the estimate", async (kind) => {
  let tiled = 0;
  for (const [seed, im, tol] of [
    [1, 1e-3, 1e-3],
    [2, 1e-3, 1e-5],
    [3, 1e-2, 1e-7],
    [5, 1e-5, 1e-2],
  ]) {
    const { model, level } = await localised(kind, seed);
    const { matrix, overlap, geometry } = model;
    const options = { overlap, geometry, shifts: [{ re: level, im }], elements: true };
    const invert = async (more) =>
      (await selectedInverse(matrix, { ...options, ...more, onWarning() {} })).results[0];
    const [exact, result] = [await invert(), await invert({ tol, compression })];
    const stated = result.compression?.errorEstimate ?? 0;
    expect(distance(result.elements, exact.elements)).toBeLessThanOrEqual(stated);
    expect(stated).toBeLessThanOrEqual(tol);
    if (result.compression) tiled++;
  }
  expect(tiled).toBeGreaterThan(2);
});

test("the one resonant site of a strongly disordered cube is right", async () => {
  const model = andersonModel({ size: [16, 16, 16], disorder: 40 });
  const options = { geometry: model.geometry, shifts: [{ re: 20, im: 0.001 }], tol: 1e-3 };
  const [{ diagonal, compression: tiles }] = (
    await selectedInverse(model.matrix, { ...options, compression })
  ).results;
  const error = Math.hypot(diagonal.re[2071] - 131.8778, diagonal.im[2071] - 23.90232);
  expect(error).toBeLessThan(tiles.errorEstimate);
  expect(tiles.errorEstimate).toBeLessThan(1e-3);
});

test("so is its density of states with an overlap", async () => {
  const { model, level } = await localised("strong disorder", 10);
  const options = { energies: [level], broadening: 1e-3 };
  const result = await ldos(model, { ...options, tol: 1e-4, compression });
  const error = largestDifference(result.local.data, (await ldos(model, options)).local.data);
  expect(error).toBeLessThan(result.compression.errorEstimate);
  expect(result.compression.errorEstimate).toBeLessThan(1e-4);
});

test("a density with μ on an impurity's level keeps its bound", async () => {
  const path = fileURLToPath(new URL("../fixtures/impurity/H.mtx.gz", import.meta.url));
  const system = await loadSystem(path);
  const options = { mu: -0.44633265710563924, kT: 1e-4 };
  const result = await density(system, { ...options, tol: 1e-4, compression });
  const exact = await density(system, { ...options, tol: 1e-9, compression: "off" });
  expect(exact.density.data[495]).toBeCloseTo(0.668237130135, 8);
  expect(largestDifference(result.density.data, exact.density.data)).toBeLessThan(
    result.errorBound,
  );
  expect(result.errorBound).toBeLessThan(1e-4);
});
