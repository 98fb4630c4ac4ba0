import { Uint8ArrayWriter, type FileEntry } from "@zip.js/zip.js/lib/zip-core-native.js";

export function contentOf(entry: FileEntry): Promise<Uint8Array> {
  return entry.getData(new Uint8ArrayWriter());
}
