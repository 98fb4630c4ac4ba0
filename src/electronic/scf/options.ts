import type { NdArray } from "ndarray";
import { typed } from "../../support/tables.js";
import { LEAD_OPTIONS } from "../density/leads/options.js";
import { STATE_OPTIONS } from "../density/options.js";
import type { CommonOptions, OptionTable, OptionsIn } from "../run/option-table.js";
import type { Energy } from "../run/options.js";
import { K_MESH_OPTIONS } from "../system/k-mesh.js";
import type { ScfStep } from "./result.js";
import type { ScfTerm } from "./terms/term.js";

/** A number for each site, or for each orbital of a lattice's cell. */
export type SiteValues = ArrayLike<number> | NdArray<Float64Array>;

/** A real or a complex number for each site, or for each bond. */
export type Amplitudes =
  SiteValues | { readonly re: SiteValues | number; readonly im?: SiteValues | number };

const [TERMS, LOOP] = ["Interactions", "Iteration"];

export const SCF_OPTIONS = {
  ...STATE_OPTIONS,
  ...K_MESH_OPTIONS,
  ...LEAD_OPTIONS,
  hubbard: {
    kind: "energy",
    holds: typed<Energy | SiteValues>(),
    group: TERMS,
    help: "U in U n↑ n↓",
  },
  moments: {
    kind: "data",
    holds: typed<"staggered" | "random" | number | SiteValues | readonly ArrayLike<number>[]>(),
    help: "The starting n↑ − n↓: staggered, random, or a list [a stable solution]",
  },
  seed: { kind: "index", flag: false, default: 1, help: "Of random moments and of the search" },
  magnetization: { kind: "number", group: TERMS, help: "Hold N↑ − N↓ at this value" },
  hartree: { kind: "switch", group: TERMS, help: "Let charges repel each other at a distance" },
  permittivity: {
    kind: "number",
    default: 1,
    group: TERMS,
    help: "Hartree: the relative permittivity",
  },
  onsiteCoulomb: {
    kind: "energy",
    group: TERMS,
    help: "Hartree between sites: U₀, the repulsion on one site",
  },
  neutral: {
    kind: "data",
    holds: typed<number | SiteValues>(),
    help: "Hartree: the electrons on a site that has no charge [the model's]",
  },
  xc: { kind: ["lda"], group: TERMS, help: "Exchange and correlation in a 3D continuum: lda" },
  nonCollinear: { kind: "switch", group: TERMS, help: "Let the moments point in any direction" },
  bondRepulsion: {
    kind: "energy",
    group: TERMS,
    help: "V in V n_i n_j on each bond, with its Fock part",
  },
  pairing: {
    kind: "energy",
    holds: typed<Energy | SiteValues>(),
    group: TERMS,
    help: "The attraction V that pairs electrons on a site",
  },
  bondPairing: {
    kind: "energy",
    group: TERMS,
    help: "The attraction V that pairs them as singlets on each bond",
  },
  gap: {
    kind: "data",
    holds: typed<Energy | Amplitudes>(),
    help: "The starting Δ, for all sites or for each [a small seeded one]",
  },
  bondGap: { kind: "data", holds: typed<Amplitudes>(), help: "The starting Δ of each bond" },
  meanField: { kind: "switch", flag: false, help: "Return the system in its mean field" },
  densityMatrix: { kind: "switch", flag: false, help: "Return P on the pattern of the mean field" },
  energyDensityMatrix: { kind: "switch", flag: false, help: "Return W on that pattern" },
  terms: { kind: "data", holds: typed<readonly ScfTerm[]>(), help: "Further terms of the energy" },
  start: { kind: "data", holds: typed<SiteValues>(), help: "The starting n↑ + n↓" },
  tol: {
    kind: "number",
    default: 1e-6,
    group: LOOP,
    help: "The largest change of any site's density in the last step, 1e-10 to 1e-2",
  },
  method: {
    kind: ["auto", "poles", "dense", "purify"],
    default: "auto",
    group: LOOP,
    help: "How each step's density is found: poles, dense, purify, or auto (the cheapest)",
  },
  maxSteps: {
    kind: "count",
    default: 500,
    changesAnswer: false,
    group: LOOP,
    help: "Give up after so many steps",
  },
  onStep: {
    kind: "data",
    holds: typed<(step: ScfStep) => void>(),
    changesAnswer: false,
    help: "Called after each step",
  },
} as const satisfies OptionTable;

/** Give a filling, a temperature, and at least one interaction. */
export interface ScfOptions extends OptionsIn<typeof SCF_OPTIONS>, CommonOptions {}
