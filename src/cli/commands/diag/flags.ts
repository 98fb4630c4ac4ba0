import { DIAG_OPTIONS } from "../../../electronic/spectrum/diag/options.js";
import { InputError } from "../../../support/errors.js";
import type { Definition } from "../../definition.js";
import { checkPairFlags, pairFlags } from "../../pair-flags.js";

export const diagCommand: Definition = {
  name: "diag",
  summary: "The diagonal of G = (H − zS)⁻¹, for any square matrix",
  synopsis: "[--shift Z]...",
  examples: [
    "--model anderson --size 64x64 --shift 0.1+0.003i --out g.npy",
    "A.mtx --elements inverse.mtx",
  ],
  options: DIAG_OPTIONS,
  outputs: {
    out: "Write the diagonal of G; a row for each of several shifts (.npy, .csv)",
    elements: "Write G on the matrix's pattern, for one shift (.mtx)",
  },
  flags: { ...pairFlags },
  inputs: ["pairs"],
  check: (flags) => {
    const { shift, elements } = flags;
    checkPairFlags(flags, ["elements"]);
    if (elements && Array.isArray(shift) && shift.length > 1) {
      throw new InputError(`--elements holds G at one shift, and there are ${shift.length}`);
    }
  },
  load: async () => (await import("./report.js")).diagReport,
};
