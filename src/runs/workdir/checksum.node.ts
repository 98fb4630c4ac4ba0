import { createCipheriv, createHash } from "node:crypto";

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

/**
 * With a fixed key this is a CRC of 128 bits: as sure to show damage as SHA-256, and several times
 * as fast. It is no use as a name, since collisions can be made at will.
 */
export const GMAC: Checksum = {
  digits: 32,
  of(pieces) {
    const cipher = createCipheriv("aes-128-gcm", Buffer.alloc(16), Buffer.alloc(12));
    for (const piece of pieces) cipher.setAAD(piece);
    cipher.final();
    return cipher.getAuthTag().toString("hex");
  },
};
