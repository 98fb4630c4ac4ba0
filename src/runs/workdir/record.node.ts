import { closeSync, fstatSync, openSync } from "node:fs";
import { fileError } from "../../io/file-error.node.js";
import { toFill } from "../../support/platform/memory.js";
import { fill, PIECE, piecesOf } from "../../support/platform/transfer.node.js";
import { sha256, type Checksum } from "./checksum.node.js";
import { storeFile } from "./disk.node.js";

// A record is a line of JSON, the bytes of the typed arrays that the line stands in for, and a
// checksum of both. Equal values give equal bytes, so SHA-256 names them.

const ARRAY_TYPES = { float64: Float64Array, int32: Int32Array };
type StoredArray = Float64Array | Int32Array;

/** Stores JSON that may also hold Float64Array, Int32Array, −0 and numbers that are not finite. */
export function writeRecord(
  path: string,
  value: unknown,
  { checksum = sha256, flush = true } = {},
): void {
  const content = encode(value);
  storeFile(path, [...content, checksum(content)], flush);
}

/** The SHA-256 of the value's record. */
export function checksumOf(value: unknown): string {
  return sha256(encode(value));
}

/** The value's bytes, in pieces that share its arrays' memory. */
function encode(value: unknown): Uint8Array[] {
  const arrays: StoredArray[] = [];
  const line = JSON.stringify(value, (_, item: unknown) => {
    if (item instanceof Float64Array || item instanceof Int32Array) {
      const type = item instanceof Float64Array ? "float64" : "int32";
      return { $array: arrays.push(item) - 1, type, length: item.length };
    }
    if (Object.is(item, -0)) return { $number: "-0" };
    if (typeof item === "number" && !Number.isFinite(item)) return { $number: String(item) };
    if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
    return Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
  return [Buffer.from(`${line}\n`), ...arrays.flatMap(piecesOf)];
}

/** What a file holds, or that it is not there or not as it was written. */
export type Reading<T extends object> = T | "missing" | "damaged";

export function readRecord<T extends object>(path: string, checksum = sha256): Reading<T> {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    return decode<T>(file, checksum);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return "missing";
    throw fileError(error, "read", path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function decode<T extends object>(file: number, checksum: Checksum): Reading<T> {
  const line = readLine(file);
  let unclaimed = fstatSync(file).size - line.length;
  const arrays: StoredArray[] = [];
  let value: T;
  try {
    value = JSON.parse(line.toString(), (_, item) => {
      if (item?.$number !== undefined) return Number(item.$number);
      if (item?.$array === undefined) return item;
      const Type = ARRAY_TYPES[item.type as keyof typeof ARRAY_TYPES];
      // A damaged length must not be allocated.
      unclaimed -= item.length * Type.BYTES_PER_ELEMENT;
      return unclaimed >= 0 && (arrays[item.$array] = toFill<StoredArray>(Type, item.length));
    });
  } catch {
    return "damaged";
  }
  if (unclaimed !== checksum([]).length) return "damaged";

  const content = arrays.flatMap(piecesOf);
  const stored = Buffer.alloc(unclaimed);
  let position = line.length;
  for (const piece of [...content, stored]) position += fill(file, piece, position);
  return stored.toString() === checksum([line, ...content]) ? value : "damaged";
}

/** The first line with its end, or the whole of a file that has none. */
function readLine(file: number): Buffer {
  for (let length = 2 ** 12; ; length *= 4) {
    const start = Buffer.alloc(length);
    const read = fill(file, start, 0);
    const end = start.indexOf("\n");
    if (end >= 0) return start.subarray(0, end + 1);
    if (read < length || length >= PIECE) return start.subarray(0, read);
  }
}
