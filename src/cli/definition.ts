import type { CalculationName } from "../electronic/calculations.js";
import type { OptionTable } from "../electronic/run/option-table.js";
import { optional, toggle, type CommonFlags, type FlagGroups, type ValuesOf } from "./flags.js";
import type { Report } from "./report.js";
import type { SystemFlags } from "./system-flags.js";
import { path } from "./values.js";
import type { WorkDirFlags } from "./work-dir-flags.js";

export const coordinatesFlag = {
  coordinates: toggle("Write a per-site .csv with a row for each site, and its x, y, z"),
};

export const saveFlags = {
  ...coordinatesFlag,
  "save-hamiltonian": optional(path, "Write H, with its potential and disorder (.mtx)"),
};

/** The parsed flags of a command that runs a calculation: those of all, and its own. */
export type RunFlags = CommonFlags &
  SystemFlags &
  WorkDirFlags &
  ValuesOf<typeof saveFlags> &
  Readonly<Record<string, unknown>>;

/** What the parser knows of a command that runs a calculation on a system. */
export interface Definition {
  readonly name: CalculationName;
  readonly summary: string;
  /** The arguments after the system. */
  readonly synopsis: string;
  readonly examples: readonly string[];
  /** The calculation's table of options, each of which becomes a flag. */
  readonly options: OptionTable;
  /** It works on a crystal's unit cell, so the system needs no size. */
  readonly takesUnitCell?: boolean;
  /** It works on a file of bare atoms, and takes none of the flags that build a Hamiltonian. */
  readonly takesAtoms?: boolean;
  /** The help of each flag that names a file to write. They serve `merge` too. */
  readonly outputs?: Readonly<Record<string, string>>;
  /** Further flags. So do those under "Pictures". */
  readonly flags?: FlagGroups;
  /** Those of its own flags that may name a file to read. */
  readonly inputs?: readonly string[];
  /** Refuses flags that do not go together. */
  check?(flags: RunFlags): void;
  load(): Promise<Report>;
}
