/** The caller's input breaks a stated rule. The command exits with status 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** Valid input, but the computation could not deliver. The command exits with status 1. */
export class ComputationError extends Error {
  override name = "ComputationError";
}

/** Told of doubtful input, or of lost accuracy. */
export type Warn = (message: string) => void;

/** What `action` gives. If it refuses its input, at once or later, `instead` gets the reason. */
export function orElse<T, U>(action: () => T, instead: (reason: string) => U): T | U {
  const recover = (error: unknown): U => {
    if (error instanceof InputError) return instead(error.message);
    throw error;
  };
  try {
    const result = action();
    return result instanceof Promise ? (result.catch(recover) as T) : result;
  } catch (error) {
    return recover(error);
  }
}

export const unlessRefused = <T>(action: () => T): T | undefined => orElse(action, () => undefined);

/** What `action` gives, or its refusal in other words. */
export function reworded<T>(reword: (reason: string) => string, action: () => T): T {
  return orElse(action, (reason) => {
    throw new InputError(reword(reason));
  });
}

/** The same, with the place that a refusal concerns. */
export const within = <T>(place: string, action: () => T): T =>
  reworded((reason) => `${place}: ${reason}`, action);
