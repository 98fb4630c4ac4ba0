// DFTB through ASE, beside ASE's own calculator for DFTB+. RESOLVENT_CONDA names a conda-forge
// environment with ase and dftbplus. `--full` adds 2592 atoms of water, `--huge` 97,200 by the command,
// and `--dynamics` 1000 steps of 648.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { printTable, resolvent, runForJson, scratch } from "./harness.js";
import { folder } from "./material-samples.js";
import { environment } from "./rivals.js";

const conda = process.env.RESOLVENT_CONDA;
if (!conda) console.log("This benchmark needs DFTB+ and ASE: set RESOLVENT_CONDA.\n");
if (!conda || !folder) process.exit(0);

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
execFileSync("tar", ["xzf", `${folder}/slater-koster/sets.tar.gz`, "-C", scratch]);
const [water, parameters] = [`${folder}/dftb-water/geo.gen`, `${scratch}mio-1-1`];
const throughAse = (name) =>
  runForJson(
    `${conda}/bin/python`,
    ["-P", path("peers/dftb.py"), name, water, parameters, `${conda}/bin/dftb+`],
    {
      ...environment,
      PYTHONPATH: path("../python/src"),
    },
  );
const has = (flag) => process.argv.includes(flag);

const cases = {
  molecule: "A step of 30 atoms",
  ...(has("--full") && { box: "Water, 2592 atoms" }),
};
const rows = Object.entries(cases).map(([name, work]) => {
  const { ours, theirs, difference } = throughAse(name);
  return {
    work,
    "ours (s)": ours,
    "DFTB+ (s)": theirs,
    ratio: ours / theirs,
    "forces differ by (eV/Å)": difference,
  };
});
printTable("Energy and forces, with charges to 1e-5, on one thread", rows);

if (has("--huge")) {
  const { file } = throughAse(`${scratch}water.xyz`);
  const { output, peak, seconds } = resolvent("dftb", file, "--parameters", parameters);
  printTable("Water, 97,200 atoms, on all threads", [
    {
      "start to exit (s)": seconds,
      steps: output.steps,
      GB: peak / 1e9,
      "eV for 648 atoms": (output.energy / 150).toFixed(4),
    },
  ]);
}
if (has("--dynamics")) {
  const { cold, step, drift, range } = throughAse(1000);
  printTable("Water, 648 atoms, 1000 steps of 0.5 fs, on one thread", [
    {
      "cold (s)": cold,
      "step (s)": step,
      ratio: step / cold,
      "drift (eV an atom)": drift,
      "range (eV an atom)": range,
    },
  ]);
}
