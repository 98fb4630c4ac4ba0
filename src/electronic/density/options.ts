import type { AtMostOne, Noting } from "../../support/option-types.js";
import type { OptionTable, CommonOptions, OptionsIn } from "../run/option-table.js";
import { COMPRESSION_OPTION, PAIRS_OPTION } from "../run/shared-options.js";
import { K_MESH_OPTIONS } from "../system/k-mesh.js";
import { LEAD_OPTIONS } from "./leads/options.js";

const [STATE, METHOD] = ["Filling and temperature", "Method"];

/** The filling and the temperature, for every calculation that fills states with electrons. */
export const STATE_OPTIONS = {
  electrons: {
    kind: "number",
    group: STATE,
    help: "The number of electrons [what the file states]",
  },
  electronsPerCell: {
    kind: "number",
    group: STATE,
    help: "The number of electrons in each cell. A missing site takes its share along",
  },
  electronsPerSite: {
    kind: "number",
    group: STATE,
    help: "The number of electrons for each site that is present",
  },
  mu: { kind: "energy", group: STATE, help: "The chemical potential" },
  temperature: {
    kind: "temperature",
    group: STATE,
    help: "In kelvin, as in 300K, which needs H's unit; 0 for the ground state",
  },
  kT: {
    kind: "energy",
    flag: "kt",
    group: STATE,
    help: 'kT in H\'s unit, or with its own, as in "25 meV"',
  },
  spin: {
    kind: [1, 2],
    default: 2,
    group: STATE,
    help: "The spin degeneracy. A system of spinors or of one spin channel has 1",
  },
} as const;

export const DENSITY_OPTIONS = {
  ...STATE_OPTIONS,
  ...K_MESH_OPTIONS,
  ...LEAD_OPTIONS,
  method: {
    kind: ["auto", "poles", "matsubara", "dense", "purify"],
    default: "auto",
    group: METHOD,
    help: "poles, dense, purify (with a gap), auto (the cheapest of those) or matsubara",
  },
  tol: {
    kind: "number",
    default: 1e-8,
    group: METHOD,
    help: "The most error in any site's density, 1e-12 to 1e-3",
  },
  compression: { ...COMPRESSION_OPTION, group: METHOD },
  muGuess: {
    kind: "energy",
    group: METHOD,
    help: "Where the search for μ starts, such as the last run's value",
  },
  gapGuess: {
    kind: "energy",
    group: METHOD,
    help: "A width about μ or its guess that should hold no level, such as the last gap",
  },
  poles: { kind: "count", group: METHOD, help: "Matsubara: the number of poles before the tail" },
  rCut: {
    kind: "index",
    group: METHOD,
    help: "Matsubara: the radius of the tail's window, in cells or hops",
  },
  chebyshev: {
    kind: "count",
    group: METHOD,
    help: "Matsubara: the number of terms in the tail's series",
  },
  byAtom: {
    kind: "switch",
    group: "Output",
    help: "Sum the density by atom too. --out then holds the sums",
  },
  forces: {
    kind: "switch",
    group: "Output",
    help: "For a structure: the forces of its bonds on each atom, and the stress",
  },
  spinDensity: { kind: "switch", flag: false, help: "For spinors: return ⟨σ⟩ of each orbital" },
  densityMatrix: { kind: "switch", flag: false, help: "Return P on the pattern of H and S" },
  energyDensityMatrix: { kind: "switch", flag: false, help: "Return W on that pattern" },
  pairs: PAIRS_OPTION,
} as const satisfies OptionTable;

/** Give one filling, an electron count or `mu`, and one of `temperature` and `kT`. */
export interface DensityOptions extends OptionsIn<typeof DENSITY_OPTIONS>, CommonOptions {}

/** Fitted poles, full diagonalisation, purification, the cheapest of those, or the paper's Matsubara poles. */
export type DensityMethod = (typeof DENSITY_OPTIONS.method.kind)[number];

type Filling = "electrons" | "electronsPerCell" | "electronsPerSite" | "mu";
export type Matrices = "densityMatrix" | "energyDensityMatrix";
export type DensityNoted =
  | Filling
  | Matrices
  | "byAtom"
  | "forces"
  | "spinDensity"
  | "muGuess"
  | "temperature"
  | "kT"
  | "kMesh";

/** `DensityOptions`, of which the compiler notes those `Given`, and refuses two that exclude each other. */
export type DensityArguments<Given> = DensityOptions &
  Noting<Given, DensityNoted> &
  AtMostOne<Given, Filling> &
  AtMostOne<Given, "mu" | "muGuess"> &
  AtMostOne<Given, "temperature" | "kT">;
