import type { Hamiltonian } from "../electronic/system/hamiltonian.js";
import type { Warn } from "../support/errors.js";
import type { Output } from "./outputs.js";
import type { Row } from "./table.js";

/** How a command presents its calculation. It is loaded only when the command runs. */
export interface Report<Result = never, Flags = never> {
  /** The options that no flag gives directly, such as the contents of a file. */
  options?(flags: Flags, system: Hamiltonian, onWarning: Warn): object | Promise<object>;
  /** The least that an entry of the factor takes, if one is kept: 8 or 16 bytes. */
  readonly factorEntryBytes?: number;
  /** True if the run may need only products with H, so that no size is refused for its fronts. */
  mayOnlyMultiply?(flags: Flags): boolean;
  /** By the flag that names the file. */
  readonly outputs: Readonly<Record<string, Output<Result>>>;
  /** Refuses files that the system cannot give, or that make no sense alone. */
  checkOutputs?(flags: Flags, system: Hamiltonian): void;
  /** Printed with a blank line between them. */
  tables(result: Result): Row[][];
  /** Why a result, once it is written and printed, still ends with the status 1. */
  failure?(result: Result): string | undefined;
  /** Switches that stay off with these options, though an output needs them otherwise. */
  withheld?(options: Readonly<Record<string, unknown>>): Record<string, false>;
}
