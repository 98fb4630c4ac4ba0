import { typed } from "../../support/tables.js";
import { STATE_OPTIONS } from "../density/options.js";
import type { CommonOptions, OptionTable, OptionsIn } from "../run/option-table.js";
import { K_MESH_OPTIONS } from "../system/k-mesh.js";
import type { ByElement, SkfSource } from "./parameters.js";

const [MODEL, LOOP] = ["Model", "Iteration"];

export const DFTB_OPTIONS = {
  parameters: {
    kind: "text",
    holds: typed<SkfSource>(),
    required: true,
    group: MODEL,
    help: "A folder of SKF files, such as mio-1-1 from dftb.org",
  },
  temperature: {
    ...STATE_OPTIONS.temperature,
    group: MODEL,
    help: "Of the electrons, in kelvin [300K]",
  },
  kT: { ...STATE_OPTIONS.kT, group: MODEL, help: "In place of the temperature, in eV" },
  charge: {
    kind: "number",
    default: 0,
    group: MODEL,
    help: "The net charge, positive if electrons are missing",
  },
  scc: {
    kind: "switch",
    default: true,
    flag: false,
    help: "Whether the charges are self-consistent",
  },
  thirdOrder: { kind: "switch", group: MODEL, help: "DFTB3, as the set 3ob needs" },
  hubbardDerivatives: {
    kind: "text",
    holds: typed<ByElement<number>>(),
    group: MODEL,
    help: "Third order: ∂U/∂n in hartree, as in O=-0.1575,H=-0.1857 [3ob's]",
  },
  damping: {
    kind: "number",
    default: 4,
    group: MODEL,
    help: "Third order: the exponent ζ for hydrogen",
  },
  shells: {
    kind: "text",
    holds: typed<ByElement<"s" | "p" | "d">>(),
    group: MODEL,
    help: "The highest shell of some elements, as in Si=d [as in mio, pbc and 3ob]",
  },
  ...K_MESH_OPTIONS,
  tol: {
    kind: "number",
    default: 1e-5,
    group: LOOP,
    help: "The most error in any atom's charge, 1e-10 to 1e-2",
  },
  method: {
    kind: ["auto", "poles", "dense", "purify"],
    default: "auto",
    group: LOOP,
    help: "How each step's density is found: poles, dense, purify, or auto (the cheapest)",
  },
  maxSteps: {
    kind: "count",
    default: 200,
    changesAnswer: false,
    group: LOOP,
    help: "Give up after so many steps",
  },
  hamiltonian: {
    kind: "switch",
    flag: false,
    changesAnswer: false,
    help: "Return the converged H and S too",
  },
} as const satisfies OptionTable;

/** The options of `dftb`. */
export interface DftbOptions extends OptionsIn<typeof DFTB_OPTIONS>, CommonOptions {}
