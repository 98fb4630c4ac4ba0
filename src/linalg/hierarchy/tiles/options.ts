import { InputError } from "../../../support/errors.js";
import type { Analysis } from "../analysis.js";
import { checkCompression, tilesFor, type Compression } from "./layout.js";
import type { CompressionSummary, TileRequest } from "./request.js";

/** The options of a calculation that is exact unless it is given a tolerance. */
interface TileOptions {
  readonly tol?: number;
  readonly compression?: Compression;
}

export function checkTileOptions({ tol, compression }: TileOptions): void {
  if (tol !== undefined && !(typeof tol === "number" && tol > 0 && tol < Infinity)) {
    throw new InputError(`the tolerance must be a number above zero, got ${tol}`);
  }
  if (checkCompression(compression) === "on" && tol === undefined) {
    throw new InputError("compression needs a tolerance (--tol): without one the result is exact");
  }
}

export function tileRequest(
  analysis: Analysis,
  { tol, compression = "auto" }: TileOptions,
): TileRequest | undefined {
  const mode = tol === undefined ? undefined : tilesFor(analysis, compression);
  return mode && { mode, tolerance: tol };
}

/** The mean work, the most storage and the largest error; null if all the inversions were dense. */
export function overall(
  each: readonly (CompressionSummary | undefined)[],
): CompressionSummary | null {
  if (each.every((summary) => !summary)) return null;
  const all = each.map((summary) => summary ?? { work: 1, storage: 1, errorEstimate: 0 });
  return {
    work: all.reduce((sum, { work }) => sum + work, 0) / all.length,
    storage: all.reduce((most, { storage }) => Math.max(most, storage), 0),
    errorEstimate: all.reduce((most, { errorEstimate }) => Math.max(most, errorEstimate), 0),
  };
}
