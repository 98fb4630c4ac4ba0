import { afterEach, expect, test, vi } from "vitest";
import { andersonModel } from "../../src/electronic/index.js";
import { evaluatePotential, readPotential, readSystem } from "../../src/io/portable.js";
import { host } from "../../src/support/platform/host.node.js";
import { bytesOf } from "./fixtures.js";

const SQUARE = andersonModel({ size: [2, 2], disorder: 0 });
afterEach(() => vi.restoreAllMocks());

test.each([
  ["0.5\n", /line 1005: more than 1004 rows, too many for a potential on 4 sites/],
  ["0,1,0.5\r\n", /line 1005: more than 1004 rows/],
  ["0.5 ", /line 1: more than 1004 columns/],
  ["0.5,", /line 1: more than 1004 columns/],
])(
  "a potential of too many %j is refused where it passes the system's size",
  async (row, cause) => {
    await expect(readPotential(bytesOf(row.repeat(1e5)), "v", SQUARE)).rejects.toThrow(cause);
  },
);

test("a model is read if the heap holds it, and else refused", async () => {
  const potential = Array.from({ length: 40_000 }, (_, site) => site % 7);
  const text = JSON.stringify({ size: [40_000], hoppings: [], potential });
  const files = { "m.json": bytesOf(text.replaceAll("6,", "6.0D0,")) };
  expect([...(await readSystem(files)).matrix.re]).toEqual(potential);
  vi.spyOn(host, "heapMemory").mockReturnValue(2e6);
  await expect(readSystem(files)).rejects.toThrow(/m.json: this model is too long for a heap/);
});

test("a long list of faults is refused at its first", async () => {
  const potential = [...Array(5000).fill(1), ...Array(5000).fill("one")];
  const text = JSON.stringify({ size: [10_000], hoppings: [], potential }, null, 1);
  await expect(readSystem({ "m.json": bytesOf(text) })).rejects.toThrow(
    /line 5007: the model's potential\[5000\] must be a number/,
  );
});

test("deep nesting is named as the cause", async () => {
  const nested = (depth) => `${"(".repeat(depth)}x${")".repeat(depth)}`;
  expect([...(await evaluatePotential(nested(200), SQUARE))]).toEqual([0, 0, 1, 1]);
  await expect(evaluatePotential(nested(4000), SQUARE)).rejects.toThrow(/nested more than 200/);
  await expect(evaluatePotential(`${"-".repeat(9000)}x`, SQUARE)).rejects.toThrow(/nested too/);
  const json = `{"size": ${"[".repeat(4000)}${"]".repeat(4000)}}`;
  await expect(readSystem({ "m.json": bytesOf(json) })).rejects.toThrow(/nested more than 100/);
});
