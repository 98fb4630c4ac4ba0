import { getSystemErrorMap } from "node:util";
import { InputError } from "../support/errors.js";

/** A failed system call as one line for the user. Any other error is returned as it is. */
export function fileError(error: unknown, action: "read" | "write", path: string): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  let cause = getSystemErrorMap().get(errno)?.[1] ?? code;
  if (code === "EISDIR") cause = "it is a folder";
  if (code === "ENOENT") cause = action === "read" ? "no such file" : "its folder does not exist";
  return new InputError(`cannot ${action} ${path}: ${cause}`, { cause: error });
}
