import type { Marked, Typed } from "../../support/tables.js";
import type { BareMatrixOptions } from "../system/hamiltonian.js";
import type { Energy, RunControls } from "./options.js";

/**
 * What an option takes. An energy is in the system's unit or has its own. A count starts at 1, and
 * an index at 0. A list holds the choices. Data, such as an array or a matrix, has no flag of its own.
 */
export type OptionKind =
  | "energy"
  | "complex energy"
  | "temperature"
  | "number"
  | "count"
  | "index"
  | "size"
  | "text"
  | "switch"
  | "data"
  | readonly (string | number)[];

/** All that is said of an option. Its flag, its help and its part in a run's identity follow. */
export interface Option {
  readonly kind: OptionKind;
  readonly help: string;
  readonly default?: string | number | boolean;
  readonly required?: boolean;
  /** It is a list, and its flag may be repeated. */
  readonly repeats?: boolean;
  /** False if it only selects what is returned, so that a resumed run may change it. */
  readonly changesAnswer?: boolean;
  /** The flag's name, if not the option's own with hyphens; false if the command sets it otherwise. */
  readonly flag?: string | false;
  /** Its heading in the command's help. */
  readonly group?: string;
  readonly holds?: object;
}

/** What every calculation takes beside its own options. */
export type CommonOptions = BareMatrixOptions & RunControls;

export type OptionTable = Readonly<Record<string, Option>>;

interface Types {
  energy: Energy;
  temperature: number | string;
  size: readonly number[] | string;
  text: string;
  switch: boolean;
}

type OfKind<Kind> = Kind extends keyof Types
  ? Types[Kind]
  : Kind extends readonly (infer Choice)[]
    ? Choice
    : number;

type OfOption<Entry> = Entry extends { kind: infer Kind; repeats: true }
  ? readonly OfKind<Kind>[]
  : OfKind<Entry["kind" & keyof Entry]>;

type ValuesIn<Table> = {
  readonly [Name in keyof Table]: Typed<Table[Name], OfOption<Table[Name]>>;
};

/** The options that a table describes. */
export type OptionsIn<Table> = ValuesIn<Marked<Table, "required">> &
  Partial<ValuesIn<Marked<Table, "required", false>>>;
