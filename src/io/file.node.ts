import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename } from "node:path";
import { bytesSource, CHUNK_BYTES, readAll, type Source } from "./bytes/source.js";
import { unpacked } from "./bytes/unpack.js";
import { fileError } from "./file-error.node.js";
import { LIMITS } from "./limits.js";

function withFile<T>(path: string, use: (descriptor: number) => T): T {
  let descriptor;
  try {
    descriptor = path === "/dev/stdin" ? 0 : openSync(path, "r");
    return use(descriptor);
  } catch (error) {
    throw fileError(error, "read", path);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}

const PAGE = 4096;

/** The chunks that `read` gives, until it gives none. They are expected to add up to `size`. */
function* chunksOf(
  read: (into: Uint8Array, position: number) => number,
  size = Infinity,
): Generator<Uint8Array> {
  for (let position = 0; ;) {
    const chunk = new Uint8Array(Math.min(CHUNK_BYTES, Math.max(size - position, PAGE)));
    const length = read(chunk, position);
    if (length === 0) return;
    position += length;
    yield length === chunk.length ? chunk : chunk.slice(0, length);
  }
}

/** A file's bytes. No descriptor stays open between chunks, so a reader may stop anywhere. */
export function fileSource(path: string): Source {
  let stats;
  try {
    stats = statSync(path);
  } catch (error) {
    throw fileError(error, "read", path);
  }
  if (stats.isFile()) {
    const read = (into: Uint8Array, position: number): number =>
      withFile(path, (file) => readSync(file, into, { position }));
    return { name: path, maxLength: stats.size, chunks: () => chunksOf(read, stats.size) };
  }
  // A pipe can be read only once.
  return withFile(path, (pipe) => {
    const chunks = (): Iterable<Uint8Array> => chunksOf((into) => readSync(pipe, into));
    const once = { name: path, maxLength: Infinity, chunks };
    return bytesSource(readAll(once, LIMITS.archiveBytes), path);
  });
}

export function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The paths of all that lies beside a file, with its folder spelled as in `path`. */
export function neighbours(path: string): string[] {
  const folder = path.slice(0, path.length - basename(path).length);
  try {
    return readdirSync(folder || ".").map((name) => folder + name);
  } catch (error) {
    throw fileError(error, "read", `the folder of ${path}`);
  }
}

/** The whole content of a table or other document, gzipped or not. */
export async function readBytes(path: string): Promise<Uint8Array> {
  return readAll(await unpacked(fileSource(path)), LIMITS.documentBytes);
}
