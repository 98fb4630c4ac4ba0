// The default method diagonalises what is small. Tests of the pole method name it through this.
import { density as byDefault } from "../../src/electronic/index.js";

export const density = (system, options) =>
  byDefault(
    system,
    options && typeof options === "object" ? { method: "poles", ...options } : options,
  );
