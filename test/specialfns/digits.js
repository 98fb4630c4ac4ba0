import * as dd from "../../src/specialfns/double-double/index.js";

const read = (x) => (typeof x === "string" ? dd.parse(x) : typeof x === "number" ? dd.from(x) : x);

/** |actual − expected|. Each is a double, a decimal string or a double-double. */
export const absoluteError = (actual, expected) => dd.distance(read(actual), read(expected));

export const relativeError = (actual, expected) =>
  absoluteError(actual, expected) / Math.abs(dd.toNumber(read(expected)));
