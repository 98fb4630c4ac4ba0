import { crc32, inflateRawSync } from "node:zlib";
import type { FileEntry } from "@zip.js/zip.js";
import { viewOf } from "./source.js";

const [STORED, DEFLATED, HEADER_BYTES] = [0, 8, 30];

/** A member of a zip archive, checked. One call of zlib is three times as fast as Node's web streams. */
export async function contentOf(entry: FileEntry, archive: Uint8Array): Promise<Uint8Array> {
  const { offset, compressionMethod, uncompressedSize: length } = entry;
  if (entry.encrypted || ![STORED, DEFLATED].includes(compressionMethod))
    throw new Error("it is encrypted, or has another compression method");
  // The local header ends in the lengths of a name and of further fields.
  const [name, fields] = [26, 28].map((at) => viewOf(archive).getUint16(offset + at, true));
  const start = offset + HEADER_BYTES + name + fields;
  const packed = archive.subarray(start, start + entry.compressedSize);
  const room = { chunkSize: length + 64, maxOutputLength: length + 1 };
  const content = compressionMethod === STORED ? packed : inflateRawSync(packed, room);
  if (content.length !== length || crc32(content) !== entry.signature) throw new Error("damaged");
  return new Uint8Array(content.buffer, content.byteOffset, length);
}
