import { systemCommand, type JobFlags } from "./command.js";
import { optional, required, type ValuesOf } from "./flags.js";
import { energy, oneOf, path, wholeFrom } from "./values.js";
import { checkWorkDirFlags, workDirFlags, type WorkDirFlags } from "./work-dir-flags.js";

const grid = {
  from: required(energy, "The first energy"),
  to: required(energy, "The last energy"),
  points: required(wholeFrom(1), "The number of energies"),
  broadening: required(energy, "η, the half width of the Lorentzian that each level becomes"),
  spin: optional(oneOf([1, 2]), "Multiply the result by this spin degeneracy, 1 or 2 [1]"),
};

const output = {
  out: optional(path, "Write each site's density of states; a row for each energy (.npy, .csv)"),
  plot: optional(path, "Draw the total density of states (.png, .svg)"),
};

export type LdosFlags = JobFlags & WorkDirFlags & ValuesOf<typeof grid & typeof output>;

export const ldosCommand = systemCommand({
  name: "ldos",
  summary: "The local and the total density of states on a grid of energies",
  synopsis: "--from E --to E --points N --broadening η",
  examples: [
    "--model graphene --size 24x24 --from -9 --to 9 --points 61 --broadening 0.3 --plot dos.png",
    "H.mtx --from -1 --to 1 --points 201 --broadening 0.01 --out ldos.npy",
  ],
  flags: { Energies: grid, Output: output, "Long runs": workDirFlags },
  check: (flags: LdosFlags) => checkWorkDirFlags(flags),
  load: async ({ "work-dir": workDir }) =>
    workDir === undefined
      ? (await import("./jobs/ldos.js")).ldosJob
      : (await import("./work-dir.js")).storedLdosJob(workDir),
});
