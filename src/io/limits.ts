import { InputError } from "../support/errors.js";
import { requireMemory } from "../support/platform/memory.js";

const MiB = 2 ** 20;

/** What the readers accept. docs/formats.md states the same figures. */
export const LIMITS = {
  rows: 100_000_000,
  entries: 1_000_000_000,
  /** Rows that no entry can reach. More than this is a damaged size, and no real matrix. */
  emptyRows: 10_000_000,
  /** What a compressed file may expand to as it streams past. */
  expandedBytes: 32_768 * MiB,
  /** A tar or zip archive, or a pipe: these are held in memory. */
  archiveBytes: 2048 * MiB,
  /** A table or a JSON model: these become one string. */
  documentBytes: 500 * MiB,
  /**
   * What is held in memory may expand by `ratio` at most, once past `graceBytes`. A zip archive
   * gets more grace, since an array of equal hoppings packs a thousandfold.
   */
  expansion: { ratio: 200, graceBytes: 32 * MiB, zipGraceBytes: 512 * MiB },
  /** Blanks and comments between one number and the next. */
  fillerBytes: 16 * MiB,
} as const;

/** Refuses a matrix, on its header's word, that is past the limits or this machine's memory. */
export function requireWithinLimits(place: string, rows: number, entries: number): void {
  const claim = `a matrix of ${rows} rows and ${entries} entries`;
  if (rows > LIMITS.rows || entries > LIMITS.entries) {
    throw new InputError(
      `${place}: ${claim} is past the limit of ${LIMITS.rows} rows and ${LIMITS.entries} entries`,
    );
  }
  if (rows - 2 * entries > LIMITS.emptyRows) {
    throw new InputError(`${place}: ${claim} is past the limit of ${LIMITS.emptyRows} empty rows`);
  }
  // The entries as listed, their sorting order and the compressed rows are alive together.
  requireMemory(16 * rows + 48 * entries, `${place}: ${claim}`);
}

export function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MiB)} MiB`;
}
