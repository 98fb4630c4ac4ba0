import { join } from "node:path";
import ndarray from "ndarray";
import type { DensityResult } from "../../electronic/options.js";
import { readRecord, writeRecord } from "./record.node.js";

// A density is kept whole, because a later release may choose other poles and could then not put
// it together again. An ldos is only its tasks side by side, and is not stored twice.

const RESULT = "result.rec";

export interface KeptDensity {
  readonly fingerprint: string;
  /** It was made from the tasks numbered below this. */
  readonly tasks: number;
  /** What the method said on the way, to be said again. */
  readonly warnings: readonly string[];
  readonly result: DensityResult;
}

interface ResultRecord extends Omit<KeptDensity, "result"> {
  readonly result: Omit<DensityResult, "density"> & {
    readonly density: { readonly data: Float64Array; readonly shape: number[] };
  };
}

export function writeResult(root: string, kept: KeptDensity): void {
  const { data, shape } = kept.result.density;
  writeRecord(join(root, RESULT), {
    ...kept,
    result: { ...kept.result, density: { data, shape } },
  });
}

export function readResult(
  root: string,
  fingerprint: string,
  onWarning: (message: string) => void,
): KeptDensity | undefined {
  const path = join(root, RESULT);
  const found = readRecord<ResultRecord>(path);
  if (found === "missing") return undefined;
  if (found === "damaged" || found.fingerprint !== fingerprint) {
    onWarning(`${path} is damaged, and will be merged again`);
    return undefined;
  }
  const { data, shape } = found.result.density;
  return { ...found, result: { ...found.result, density: ndarray(data, shape) } };
}
