import { InputError } from "../../linalg/errors.js";
import { LIMITS, mebibytes } from "../limits.js";
import { unpackMember, type PackedMember } from "./inflate.js";
import { readAll, viewOf, type Source } from "./source.js";

const END_RECORD = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const DEFLATED = 8;

/**
 * The members of a zip archive, by name. The central directory is read here because fflate's
 * `unzip` drops its checksums, and inflates every member whole.
 */
export function unzip(archive: Source): Map<string, Source> {
  const bytes = readAll(archive, LIMITS.archiveBytes);
  const members = new Map<string, Source>();
  try {
    for (const [name, member] of directory(bytes)) {
      members.set(name, unpackMember(member, `${archive.name} (${name.replace(/\p{C}/gu, "?")})`));
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`${archive.name}: the zip archive is damaged or cut short`);
  }
  const expanded = [...members.values()].reduce((sum, { maxLength }) => sum + maxLength, 0);
  const { ratio, zipGraceBytes } = LIMITS.expansion;
  const limit = Math.min(Math.max(zipGraceBytes, ratio * bytes.length), LIMITS.expandedBytes);
  if (expanded > limit) {
    throw new InputError(
      `${archive.name}: expands past the limit of ${mebibytes(limit)}; unpack it, or save it uncompressed`,
    );
  }
  return members;
}

/** Throws a RangeError wherever the records lead outside the file. */
function* directory(bytes: Uint8Array): Generator<[string, PackedMember]> {
  const view = viewOf(bytes);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);

  let end = bytes.length - 22;
  while (long(end) !== END_RECORD) {
    // Only a comment may follow the end record.
    if (--end < bytes.length - 22 - 0xffff) throw new RangeError("no end record");
  }
  let at = long(end + 16);
  for (let left = short(end + 10); left > 0; left--) {
    if (long(at) !== DIRECTORY_ENTRY) throw new RangeError("no directory entry");
    const extra = at + 46 + short(at + 28);
    // A field of all ones stands for the next value of the zip64 extension.
    let wide = extra + 4;
    const [length, packedLength, header] = [24, 20, 42].map((field) => {
      if (long(at + field) !== 0xffffffff) return long(at + field);
      wide += 8;
      return Number(view.getBigUint64(wide - 8, true));
    });
    const start = header + 30 + short(header + 26) + short(header + 28);
    yield [
      new TextDecoder().decode(bytes.subarray(at + 46, extra)),
      {
        bytes: bytes.subarray(start, start + packedLength),
        deflated: short(at + 10) === DEFLATED,
        length,
        crc: long(at + 16),
      },
    ];
    at = extra + short(at + 30) + short(at + 32);
  }
}
