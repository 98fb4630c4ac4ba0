import { parseTar } from "nanotar";
import { InputError } from "../../support/errors.js";
import { LIMITS } from "../limits.js";
import { bytesSource, readAll, type Source } from "./source.js";

/** The regular files of a tar archive, by name, without the hidden ones that macOS adds. */
export function untar(archive: Source): Map<string, Source> {
  const bytes = readAll(archive, LIMITS.archiveBytes);
  let items;
  try {
    items = parseTar(bytes.buffer, {
      filter: ({ name, type, size }) => {
        if (!(size >= 0)) throw new RangeError("no size");
        return type === "file" && size > 0 && !/(^|\/)\.[^/]+$/.test(name);
      },
    });
  } catch {
    throw new InputError(`${archive.name}: the tar archive is damaged or cut short`);
  }
  return new Map(
    items.map(({ name, data = new Uint8Array() }) => [
      name,
      bytesSource(data, `${archive.name} (${name.replace(/\p{C}/gu, "?")})`),
    ]),
  );
}
