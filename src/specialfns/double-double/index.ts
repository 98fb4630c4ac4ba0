// Meant to be imported as a namespace: `import * as dd from …`, then `dd.mul(x, y)`.
export * from "./arithmetic.js";
export * from "./decimal.js";
export * from "./elementary.js";
