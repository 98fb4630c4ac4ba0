import { readSync } from "node:fs";

/** Reads, writes and hashes take under 2 GiB at a time. */
export const PIECE = 2 ** 28;

/** Reads until `target` is full or the file ends, and returns the bytes read. */
export function fill(file: number, target: Uint8Array, position: number): number {
  let filled = 0;
  for (let read = 1; read > 0 && filled < target.length; filled += read) {
    read = readSync(file, target, filled, target.length - filled, position + filled);
  }
  return filled;
}

export function piecesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array[] {
  return Array.from({ length: Math.ceil(byteLength / PIECE) }, (_, k) => {
    const length = Math.min(PIECE, byteLength - k * PIECE);
    return new Uint8Array(buffer, byteOffset + k * PIECE, length);
  });
}
