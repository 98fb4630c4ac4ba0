import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";

/** A function of some bytes, in a fixed number of hexadecimal digits. */
export type Checksum = (pieces: readonly Uint8Array[]) => string;

export const sha256: Checksum = (pieces) =>
  pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest("hex");

/** Several times as fast. It shows damage, but is no use as a name. */
export const crc: Checksum = (pieces) => {
  const sum = pieces.reduce((before, piece) => crc32(piece, before), 0);
  return sum.toString(16).padStart(8, "0");
};
