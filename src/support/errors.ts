/** The caller's input breaks a stated rule. The command exits with status 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** Valid input, but the computation could not deliver. The command exits with status 1. */
export class ComputationError extends Error {
  override name = "ComputationError";
}
