import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { relativeError } from "./digits.js";

/** The rows of a table in data/, with every cell as text. */
export function referenceRows(name) {
  const text = readFileSync(new URL(`../../data/${name}.csv`, import.meta.url), "utf8");
  return Papa.parse(text, { header: true, skipEmptyLines: true }).data;
}

/** The relative error in units of ε = 2^-52. Underflow and overflow are right answers. */
export function epsilons(actual, expected) {
  const nearest = Number(expected);
  if (!Number.isFinite(nearest)) return actual === nearest ? 0 : Infinity;
  if (Math.abs(nearest) > 1e-290) return relativeError(actual, expected) / Number.EPSILON;
  return Math.abs(actual - nearest) / Math.max(Math.abs(nearest) * Number.EPSILON, 2 ** -1074);
}

/** The relative error of one positive decimal against another, however large their exponents. */
export function decimalError(actual, expected) {
  const [[a, aPower = 0], [b, bPower = 0]] = [actual.split("e"), expected.split("e")];
  return relativeError(`${a}e${BigInt(aPower) - BigInt(bPower)}`, b);
}

/** The rows on which `error` exceeds `bound` or is NaN, so that a failure shows them. */
export function rowsBeyond(bound, rows, error) {
  if (rows.length === 0) throw new Error("there are no rows to check");
  return rows.map((row) => ({ ...row, error: error(row) })).filter((row) => !(row.error <= bound));
}
