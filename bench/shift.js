// One whole selected inversion of the periodic Anderson model beside MUMPS's factorisation alone.
// Draws time against size in build/bench/scaling.svg.
import { writeFileSync } from "node:fs";
import { andersonModel } from "../dist/electronic/models/anderson.js";
import { oneShift, printTable, quick, scratch } from "./harness.js";
import { multiplyRate } from "./multiply.js";
import { mumps } from "./rivals.js";
import { fittedExponent, plotScaling } from "./scaling-plot.js";

const squares = (quick ? [32, 64, 128] : [64, 128, 256, 512, 1024]).map((side) => [side, side]);
const cube = quick ? [12, 12, 12] : [32, 32, 32];
const nameOf = (size) => `${size[0]}${size.length === 2 ? "²" : "³"}`;
const repeatsFor = (size) => (size[0] < 512 && size.length === 2 ? 7 : 3);

const runs = [...squares, cube].map((size) => {
  const ours = oneShift({ size, repeats: repeatsFor(size) });
  const peer = mumps(andersonModel({ size, seed: 1 }).matrix, ours.shift, repeatsFor(size));
  if (Math.abs(peer.logModulus / ours.logDeterminant.re - 1) > 1e-10) {
    throw new Error(`ln |det| is ${ours.logDeterminant.re}, but MUMPS has ${peer.logModulus}`);
  }
  return { size, sites: size.reduce((a, b) => a * b), ours, peer };
});

printTable(
  "One repeat shift on one native thread",
  runs.map(({ size, ours, peer }) => ({
    lattice: nameOf(size),
    GFLOP: ours.flops / 1e9,
    seconds: ours.seconds,
    "MUMPS factor (s)": peer.seconds,
    "÷ MUMPS": ours.seconds / peer.seconds,
    "peak GB": ours.bytes / 1e9,
    "MUMPS GB": peer.bytes / 1e9,
    "analysis ÷ shift": ours.analysisSeconds / ours.seconds,
  })),
);

const flat = runs.slice(0, -1);
const wasm = flat.map(({ size }) =>
  oneShift({ size, backend: "wasm", repeats: size[0] < 512 ? 3 : 1 }),
);
const rates = { native: await multiplyRate("native", 1024), wasm: await multiplyRate("wasm", 512) };
printTable(
  "The two back ends, and their share of their own multiply rate",
  flat.map(({ size, ours }, k) => ({
    lattice: nameOf(size),
    "wasm (s)": wasm[k].seconds,
    "wasm ÷ native": wasm[k].seconds / ours.seconds,
    "native share": ours.flops / 1e9 / ours.seconds / rates.native,
    "wasm share": ours.flops / 1e9 / wasm[k].seconds / rates.wasm,
  })),
);

const sites = flat.map((run) => run.sites);
const series = {
  "Resolvent, wasm": wasm.map(({ seconds }) => seconds),
  "MUMPS, factor alone": flat.map(({ peer }) => peer.seconds),
  "Resolvent, native": flat.map(({ ours }) => ours.seconds),
};
printTable(
  "Growth of the time over the three largest squares",
  Object.entries(series).map(([program, seconds]) => ({
    program,
    "power of N": fittedExponent(sites.slice(-3), seconds.slice(-3)),
  })),
);
const curves = Object.entries(series).map(([name, seconds]) => [
  name,
  sites.map((n, k) => [n, seconds[k]]),
]);
const title = "One shift of the periodic 2D Anderson model, on one thread";
writeFileSync(`${scratch}scaling.svg`, plotScaling(title, Object.fromEntries(curves)));

// Whole flux quanta through the sample make H complex and keep its pattern.
const { size, ours: real } = flat.at(-2);
const { seconds } = oneShift({ size, flux: 1 / size[0], repeats: 3 });
printTable("A complex Hermitian H", [
  { lattice: nameOf(size), seconds, "÷ real H": seconds / real.seconds },
]);
