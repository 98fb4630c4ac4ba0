// The default method diagonalises what is small. Tests of the pole method name it through these.
import * as byDefault from "../../src/electronic/index.js";

const byPoles = (calculate) => (system, options) =>
  calculate(
    system,
    options && typeof options === "object" ? { method: "poles", ...options } : options,
  );

export const density = byPoles(byDefault.density);
export const ldos = byPoles(byDefault.ldos);
export const selfConsistent = byPoles(byDefault.selfConsistent);
export const states = (system, options) =>
  byDefault.states(system, { method: "lanczos", ...options });
