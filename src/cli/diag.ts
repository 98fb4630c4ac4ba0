import { InputError } from "../linalg/errors.js";
import { systemCommand, type JobFlags } from "./command.js";
import { optional, repeatable, type ValuesOf } from "./flags.js";
import { complexEnergy, path } from "./values.js";

const shifts = {
  shift: repeatable(complexEnergy, "z, as in -0.1 or 0.1+0.003i; may be given many times [0]"),
};

const output = {
  out: optional(path, "Write the diagonal of G; a row for each of several shifts (.npy, .csv)"),
  elements: optional(path, "Write G on the matrix's pattern, for one shift (.mtx)"),
};

export type DiagFlags = JobFlags & ValuesOf<typeof shifts & typeof output>;

export const diagCommand = systemCommand({
  name: "diag",
  summary: "The diagonal of G = (H − zS)⁻¹, for any square matrix",
  synopsis: "[--shift Z]...",
  examples: [
    "--model anderson --size 64x64 --shift 0.1+0.003i --out g.npy",
    "A.mtx --elements inverse.mtx",
  ],
  flags: { Shifts: shifts, Output: output },
  check: ({ shift = [], elements }: DiagFlags) => {
    if (elements && shift.length > 1) {
      throw new InputError(`--elements holds G at one shift, and there are ${shift.length}`);
    }
  },
  load: async () => (await import("./jobs/diag.js")).diagJob,
});
