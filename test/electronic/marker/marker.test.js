import { describe, expect, it } from "vitest";
import { andersonModel, density, marker, buildModel, topology } from "../../../src/index.js";
import { eigenvalues } from "../../support/dense.js";
import { haldaneSpec } from "../topology/models.js";

const SPEC = haldaneSpec(0.2, 0.15, Math.PI / 2);
const haldane = (more) => buildModel({ ...SPEC, size: [8, 8], ...more });
const COLD = { mu: 0, kT: 0, threads: 1, onWarning: (message) => expect.fail(message) };
const sum = (values) => values.reduce((total, value) => total + value, 0);
const distance = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));
const bumps = (sites) => Array.from({ length: sites }, (_, i) => 0.5 * Math.sin(i * i));

/** The quotient from samples that were built with their flux. */
async function quotient(build, flux, state) {
  const at = (each) => density(build(each), { ...state, spin: 1, method: "dense", tol: 1e-12 });
  const [plus, minus] = [await at(flux), await at(-flux)];
  return plus.density.data.map((n, i) => (n - minus.density.data[i]) / (2 * flux));
}

describe("the marker of a periodic sample", () => {
  it.each(["dense", "poles", "purify"])("is whole with disorder, by %s", async (method) => {
    const build = (flux) => haldane({ size: [7, 6], potential: bumps(84), flux });
    const found = await marker(build(0), { ...COLD, method });
    const below = (flux) => eigenvalues(build(flux).matrix).filter((level) => level < 0).length;
    expect(below(1 / 42) - below(0)).toBe(-1);
    expect(Math.abs(found.chern + 1)).toBeLessThan(1e-6);
    expect(found.marker.shape).toEqual([7, 6, 2]);
    expect(found.errorBound).toBeLessThan(1e-6);
    expect(distance(found.marker.data, await quotient(build, 1 / 42, COLD))).toBeLessThan(1e-6);
  });

  it("adds its flux to a field and a twist, above zero temperature too", async () => {
    const build = (flux) => andersonModel({ size: [8, 6], flux: 1 / 4 + flux, twist: [0.3, 1] });
    const state = { ...COLD, mu: 1, kT: 0.05 };
    const found = await marker(build(0), state);
    expect(distance(found.marker.data, await quotient(build, 1 / 48, state))).toBeLessThan(1e-6);
    expect(Math.abs(found.chern)).toBeGreaterThan(0.5);
  });

  it("gives an overlap its phases", async () => {
    const overlaps = SPEC.hoppings.slice(0, 3).map((each) => ({ ...each, value: 0.1 }));
    const build = (flux) => haldane({ size: [6, 6], overlaps, flux });
    const found = await marker(build(0), COLD);
    expect(build(0).overlap).toBeDefined();
    expect(found.chern).toBeCloseTo(-1, 6);
    expect(distance(found.marker.data, await quotient(build, 1 / 36, COLD))).toBeLessThan(1e-6);
  });

  it.each([1, -1])("has the sign of topology where the second vector's y is × %d", async (y) => {
    const latticeVectors = SPEC.latticeVectors.map(([a, b]) => [a, y * b]);
    const { chern } = await topology(haldane({ latticeVectors, size: [1, 1] }), { bands: 1 });
    expect(chern).toBe(-y);
    expect((await marker(haldane({ latticeVectors }), COLD)).chern).toBeCloseTo(chern, 6);
  });

  it("is 0 in a trivial insulator, and whole with vacancies or with bare positions", async () => {
    const orbitals = SPEC.orbitals.map((each) => ({ ...each, energy: 10 * each.energy }));
    expect((await marker(haldane({ orbitals }), COLD)).chern).toBeCloseTo(0, 6);
    const holed = haldane({
      vacancies: [
        [0, 2, 1],
        [4, 3, 0],
      ],
    });
    expect((await marker(holed, { ...COLD, mu: 0.4 })).chern).toBeCloseTo(-1, 6);
    const { matrix, geometry } = haldane();
    const periods = [...SPEC.latticeVectors.map(([x, y]) => [8 * x, 8 * y, 0]), null];
    const bare = { matrix, geometry: { positions: geometry.positions, periods } };
    expect((await marker(bare, COLD)).chern).toBeCloseTo(-1, 6);
  });

  it("warns where μ lies in no gap", async () => {
    const warnings = [];
    await marker(haldane({ size: [6, 6] }), {
      ...COLD,
      mu: 0.65,
      onWarning: (w) => warnings.push(w),
    });
    expect(warnings).toEqual([expect.stringMatching(/lies in no gap/)]);
  });
});

describe("the marker of an open sample", () => {
  it.each([
    ["open", "open"],
    ["periodic", "open"],
    ["open", "periodic"],
  ])("is C inside, and its edge cancels that: %s × %s", async (...boundary) => {
    const found = await marker(haldane({ size: [12, 12], boundary }), COLD);
    expect(Math.abs(found.chern + 1)).toBeLessThan(0.01);
    expect(Math.abs(sum(found.marker.data))).toBeLessThan(1e-5);
  });

  it("is the derivative on every site, even with an edge level at μ", async () => {
    const build = (flux) => haldane({ size: [6, 6], boundary: "open", flux });
    const [level, next] = eigenvalues(build(0).matrix).slice(35);
    const right = await quotient(build, 1e-5, { ...COLD, mu: (level + next) / 2 });
    const crossed = await marker(build(0), { ...COLD, mu: level });
    const other = await quotient(build, 1e-5, { ...COLD, mu: level - 1e-2 });
    const between = await marker(build(0), { ...COLD, mu: (level + next) / 2 });
    expect(distance(between.marker.data, right)).toBeLessThan(1e-5);
    expect(Math.min(...[right, other].map((m) => distance(crossed.marker.data, m)))).toBeLessThan(
      1e-5,
    );
  });
});

it("refuses what has no plane to thread", async () => {
  const refusal = (system, more) => expect(marker(system, { ...COLD, ...more })).rejects;
  await refusal(haldane().matrix).toThrow(/no positions/);
  await refusal(andersonModel({ size: [30] })).toThrow(/two axes/);
  await refusal(haldane({ size: [2, 8] })).toThrow(/3 cells or more along axis 1/);
  await refusal(haldane({ size: [8, 3], boundary: "open" })).toThrow(/axis 2 has 3/);
  await refusal(haldane(), { method: "matsubara" }).toThrow(/must be one of/);
  await refusal(haldane(), { mu: undefined }).toThrow(/mu/);
});
