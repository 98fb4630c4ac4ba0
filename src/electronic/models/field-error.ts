import { InputError } from "../../support/errors.js";

/** A fault in one field of a JSON model. A reader turns the path into a line. */
export class FieldError extends InputError {
  constructor(
    message: string,
    readonly path: readonly PropertyKey[],
  ) {
    super(message);
  }
}
