import { buildModel } from "../../../src/index.js";

const sheet = (second, cells) => (size, options) =>
  buildModel({
    size,
    latticeVectors: [[1, 0], second],
    hoppings: cells.map((cell) => ({ cell, value: -1 })),
    ...options,
  });

export const square = sheet(
  [0, 1],
  [
    [1, 0],
    [0, 1],
  ],
);
export const triangular = sheet(
  [0.5, Math.sqrt(0.75)],
  [
    [1, 0],
    [0, 1],
    [1, -1],
  ],
);
