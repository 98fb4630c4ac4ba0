import { hasSignature, head, type Source } from "./source.js";

/** The content of a gzipped source; any other source as it is. */
export async function unpacked(source: Source): Promise<Source> {
  if (!hasSignature(head(source, 2), "\x1f\x8b")) return source;
  const { gunzip } = await import("./inflate.js");
  return gunzip(source);
}
