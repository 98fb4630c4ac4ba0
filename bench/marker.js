// The Chern marker's map of a disordered Haldane sample. --full takes a million sites.
import { readFileSync } from "node:fs";
import { marker, modelFromJson } from "../dist/index.js";
import { printTable, quick } from "./harness.js";

const side = process.argv.includes("--full") ? 708 : quick ? 16 : 100;
const model = JSON.parse(
  readFileSync(new URL("../examples/haldane.json", import.meta.url), "utf8"),
);
const sample = await modelFromJson({ ...model, size: [side, side], disorder: [-0.5, 0.5] });
const { sites, seconds, chern, errorBound } = await marker(sample, { mu: 0, kT: 0, threads: 2 });
const gigabytes = process.resourceUsage().maxRSS * 1024e-9;
printTable("The Chern marker on two threads", [
  { sites, seconds, "peak GB": gigabytes, "distance from −1": Math.abs(chern + 1), errorBound },
]);
