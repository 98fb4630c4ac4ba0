import { InputError } from "../../support/errors.js";
import { mebibytes } from "../limits.js";

/** Named bytes that can be read from the start any number of times, a chunk at a time. */
export interface Source {
  readonly name: string;
  /** The length, or for compressed data an upper bound on it. */
  readonly maxLength: number;
  /** `keep` says that the caller will hold every chunk, so that stricter limits apply. */
  chunks(keep?: boolean): Iterable<Uint8Array>;
}

export const CHUNK_BYTES = 2 ** 18;

export function bytesSource(bytes: Uint8Array, name: string): Source {
  return { name, maxLength: bytes.length, chunks: () => slices([bytes], CHUNK_BYTES) };
}

/** The same bytes, in views of at most `length`. */
export function* slices(chunks: Iterable<Uint8Array>, length: number): Generator<Uint8Array> {
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += length) yield chunk.subarray(at, at + length);
  }
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** The first `length` bytes, or all of a shorter source. */
export function head(source: Source, length: number): Uint8Array {
  const chunks = [];
  let total = 0;
  for (const chunk of source.chunks()) {
    chunks.push(chunk.subarray(0, length - total));
    total += chunk.length;
    if (total >= length) break;
  }
  return concatenate(chunks);
}

export function readAll(source: Source, limit: number): Uint8Array<ArrayBuffer> {
  const chunks = [];
  let total = 0;
  for (const chunk of source.chunks(true)) {
    total += chunk.length;
    if (total > limit) {
      throw new InputError(`${source.name}: past the limit of ${mebibytes(limit)} for its kind`);
    }
    chunks.push(chunk);
  }
  return concatenate(chunks);
}

/** Whether `bytes` holds `signature`, one character a byte, at `offset`. */
export function hasSignature(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((letter, k) => bytes[offset + k] === letter.charCodeAt(0));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
