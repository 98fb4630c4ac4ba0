import { buildModel } from "../../../src/index.js";

export const quiet = { threads: 1, onWarning: () => undefined };
export const faces = ["-x", "+x"];
export const hop = (cell, from, to, value = -1) => ({ cell, from, to, value });
export const chainLead = (coupling) => ({
  cell: [[0]],
  hopping: [[-1]],
  coupling: coupling.map((c) => [c]),
});
export const open = (size, orbitals, hoppings, more) =>
  buildModel({ size, boundary: "open", orbitals, hoppings, ...more });
export const chain = (length, more) => open([length], 1, [hop([1], 0, 0)], more);

/** Flat at 2, above a band from −4 to 0. */
export const sawtooth = open([4], 2, [
  hop([1], 0, 0),
  hop([0], 0, 1, -Math.SQRT2),
  hop([1], 1, 0, -Math.SQRT2),
]);
/** Flat at 0, in the middle of a band from −4 to 4. */
export const crossStitch = open([4], 2, [
  hop([1], 0, 0),
  hop([1], 0, 1),
  hop([1], 1, 0),
  hop([1], 1, 1),
]);
/** Flat at 2, where its highest band ends. */
export const kagome = (width, more) =>
  open(
    [3, width],
    3,
    [
      ...[hop([0, 0], 0, 1), hop([0, 0], 0, 2), hop([0, 0], 1, 2)],
      ...[hop([1, 0], 1, 0), hop([0, 1], 2, 0), hop([1, -1], 1, 2)],
    ],
    more,
  );
