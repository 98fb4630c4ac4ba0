import { join } from "node:path";
import ndarray, { type NdArray } from "ndarray";
import type { Warn } from "../../support/errors.js";
import { readRecord, writeRecord } from "./record.node.js";

const RESULT = "result.rec";

/** The result of a calculation that `keepsResult`. */
export interface Kept {
  readonly fingerprint: string;
  /** It was made from the tasks numbered below this. */
  readonly tasks: number;
  /** What the method said on the way, to be said again. */
  readonly warnings: readonly string[];
  readonly result: object;
}

/** Changes each field that is a shaped array, which a record holds as its data and its shape. */
function mapArrays(result: object, change: (array: NdArray<Float64Array>) => object): object {
  const fields = Object.entries(result).map(([name, value]) => [
    name,
    value?.data instanceof Float64Array && Array.isArray(value.shape) ? change(value) : value,
  ]);
  return Object.fromEntries(fields);
}

export function writeResult(root: string, kept: Kept): void {
  const result = mapArrays(kept.result, ({ data, shape }) => ({ data, shape }));
  writeRecord(join(root, RESULT), { ...kept, result });
}

export function readResult(root: string, fingerprint: string, onWarning: Warn): Kept | undefined {
  const path = join(root, RESULT);
  const found = readRecord<Kept>(path);
  if (found === "missing") return undefined;
  if (found === "damaged" || found.fingerprint !== fingerprint) {
    onWarning(`${path} is damaged, and will be merged again`);
    return undefined;
  }
  return { ...found, result: mapArrays(found.result, ({ data, shape }) => ndarray(data, shape)) };
}
