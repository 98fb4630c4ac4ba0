import { type Warn } from "../../support/errors.js";

/** Where a reader says what it did. */
export interface Report {
  /** A choice that the format prescribes. */
  readonly note: Warn;
  /** Something that the user should check. */
  readonly warn: Warn;
  /** Why each orbital holds one electron, where the files show that. */
  readonly singleSpin: (reason: string) => void;
  /** The size that a header states, before the entries are read. Throws if that rules it out. */
  readonly size: (place: string, rows: number, entries: number) => void;
}
