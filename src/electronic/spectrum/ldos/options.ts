import type { Noting } from "../../../support/option-types.js";
import type { OptionTable, CommonOptions, OptionsIn } from "../../run/option-table.js";
import { COMPRESSION_OPTION } from "../../run/shared-options.js";
import { K_MESH_OPTIONS } from "../../system/k-mesh.js";
import { LINE_OPTIONS } from "../line-options.js";

const group = "Energies";

export const LDOS_OPTIONS = {
  energies: {
    kind: "energy",
    repeats: true,
    flag: "energy",
    group,
    help: "An energy, in place of a grid",
  },
  from: { kind: "energy", group, help: "The first energy" },
  to: { kind: "energy", group, help: "The last energy" },
  points: { kind: "count", group, help: "The number of energies" },
  ...LINE_OPTIONS,
  spin: {
    kind: [1, 2],
    default: 1,
    group,
    help: "Multiply the result by this spin degeneracy, 1 or 2",
  },
  ...K_MESH_OPTIONS,
  sites: {
    kind: "index",
    repeats: true,
    flag: "site",
    group: "Sites",
    help: "Give this site alone, counting from 0",
  },
  sumBy: {
    kind: ["orbital", "shell", "species", "atom"],
    group: "Sites",
    help: "Give sums by orbital, shell, species or atom. Orbitals of one name and species go together",
  },
  map: {
    kind: "switch",
    flag: false,
    changesAnswer: false,
    help: "Return each site's mean over the energies",
  },
  method: {
    kind: ["auto", "poles", "dense", "chebyshev"],
    default: "auto",
    group: "Method",
    help: "poles (an inversion for each energy), dense, chebyshev (a recurrence from each site), or auto (the cheapest)",
  },
  vectors: {
    kind: "count",
    group: "Method",
    help: "Estimate the total and sums from so many random vectors, with their standard error",
  },
  tol: {
    kind: "number",
    group: "Method",
    help: "The most error in any site's density of states [exact]",
  },
  compression: { ...COMPRESSION_OPTION, group: "Method" },
  local: {
    kind: "switch",
    default: true,
    flag: false,
    changesAnswer: false,
    help: "Return each site's share. False saves energies × sites numbers",
  },
} as const satisfies OptionTable;

/** Give `energies`, or `points` energies from `from` to `to`, both included. */
export interface LdosOptions extends OptionsIn<typeof LDOS_OPTIONS>, CommonOptions {}

/** `LdosOptions`, of which the compiler notes which of these are `Given`. */
export type LdosArguments<Given> = LdosOptions & Noting<Given, "local" | "sites" | "vectors">;
