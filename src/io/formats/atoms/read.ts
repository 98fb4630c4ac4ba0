import { decodeText } from "../../../support/text.js";
import { checkAtoms, type Atoms } from "../../../electronic/models/structure/atoms.js";
import { InputError, within } from "../../../support/errors.js";
import { refuseUnknownOptions, type Warns } from "../../../support/option-names.js";
import { bytesSource, readAll, type Source } from "../../bytes/source.js";
import { LIMITS } from "../../limits.js";
import { Lines } from "../../text/lines.js";
import type { Report } from "../report.js";
import { atomFormat, atomFormatByName, type AtomFormat } from "./detect.js";
import { readGen } from "./gen.js";
import { readPoscar } from "./poscar.js";
import { readXyz } from "./xyz.js";

const READERS = { xyz: readXyz, poscar: readPoscar, gen: readGen };

/** The atoms of an XYZ, extended XYZ, POSCAR or gen file in memory. `name` is for messages. */
export function readAtoms(bytes: Uint8Array, name: string, options: Warns = {}): Atoms {
  refuseUnknownOptions("readAtoms", options, {});
  return atomsFrom(bytesSource(bytes, name), { note: () => undefined });
}

export function atomsFrom(
  source: Source,
  report: Pick<Report, "note">,
  format?: AtomFormat,
): Atoms {
  const { name } = source;
  const text = decodeText(readAll(source, LIMITS.documentBytes), name);
  format ??= atomFormat(text.slice(0, 2 ** 16).split("\n")) ?? atomFormatByName(name);
  if (!format) {
    throw new InputError(`${name}: expected atoms as XYZ, extended XYZ, POSCAR or DFTB+'s gen`);
  }
  const atoms = READERS[format](new Lines(text, name), report);
  within(name, () => checkAtoms(atoms));
  return atoms;
}
