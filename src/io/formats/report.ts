import { InputError } from "../../support/errors.js";

/** Where a reader says what it did. */
export interface Report {
  /** A choice that the format prescribes. */
  readonly note: (message: string) => void;
  /** Something that the user should check. */
  readonly warn: (message: string) => void;
  /** Why each orbital holds one electron, where the files show that. */
  readonly singleSpin: (reason: string) => void;
  /** The size that a header states, before the entries are read. Throws if that rules it out. */
  readonly size: (place: string, rows: number, entries: number) => void;
}

/** A refusal by another layer, with the place that it concerns. Other errors stay as they are. */
export function within(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}
