import { InputError } from "../../support/errors.js";
import { requireMemory } from "../../support/platform/memory.js";
import { LIMITS, mebibytes } from "../limits.js";
import { contentOf } from "./member.node.js";
import { bytesSource, readAll, type Source } from "./source.js";

/** The files of a zip archive by name, checked against their checksums. */
export async function unzip(archive: Source): Promise<Map<string, Source>> {
  const { configure, Uint8ArrayReader, ZipReader } =
    await import("@zip.js/zip.js/lib/zip-core-native.js");
  configure({ useWebWorkers: false });
  const bytes = readAll(archive, LIMITS.archiveBytes);
  const refuse = (error: Error): never => {
    const cause = /encrypted|compression method/i.test(error.message)
      ? "is encrypted, or packed by other than deflate; unpack it first"
      : "is damaged or cut short";
    throw new InputError(`${archive.name}: the zip archive ${cause}`);
  };
  const reader = new ZipReader(new Uint8ArrayReader(bytes), { checkSignature: true });
  const entries = await reader.getEntries().catch(refuse);
  const { ratio, zipGraceBytes } = LIMITS.expansion;
  const limit = Math.min(Math.max(zipGraceBytes, ratio * bytes.length), LIMITS.expandedBytes);
  const expanded = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  if (expanded > limit) {
    throw new InputError(
      `${archive.name}: expands past the limit of ${mebibytes(limit)}; unpack it, or save it uncompressed`,
    );
  }
  requireMemory(expanded, `${archive.name}, unpacked,`);
  const members = new Map<string, Source>();
  for (const entry of entries) {
    if (entry.directory) continue;
    const data = await contentOf(entry, bytes).catch(refuse);
    members.set(
      entry.filename,
      bytesSource(data, `${archive.name} (${entry.filename.replace(/\p{C}/gu, "?")})`),
    );
  }
  return members;
}
