import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";

/** A function of some bytes, in hexadecimal. */
export interface Checksum {
  readonly digits: number;
  of(pieces: Iterable<Uint8Array>): string;
}

export const SHA_256: Checksum = {
  digits: 64,
  of(pieces) {
    const hash = createHash("sha256");
    for (const piece of pieces) hash.update(piece);
    return hash.digest("hex");
  },
};

/** Several times as fast. It shows damage, but is no use as a name. */
export const CRC_32: Checksum = {
  digits: 8,
  of: (pieces) =>
    [...pieces]
      .reduce((crc, piece) => crc32(piece, crc), 0)
      .toString(16)
      .padStart(8, "0"),
};
