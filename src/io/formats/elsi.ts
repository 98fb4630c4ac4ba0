import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { BinaryReader, FLOAT64, INT32, INT64 } from "../bytes/binary.js";
import { head, viewOf, type Source } from "../bytes/source.js";
import { requireWithinLimits } from "../limits.js";
import { fromFortranColumns } from "./compressed.js";
import type { Report } from "./report.js";

export const ELSI_VERSION = 170915;

/** Reads ELSI's .csc: a header of 16 integers, n column pointers, the rows, the values. */
export function readElsi(source: Source, report: Report): Hamiltonian {
  // The 32-bit and the 64-bit form have one version number. Its upper half tells them apart.
  const start = head(source, 8);
  const integer = start.length === 8 && viewOf(start).getInt32(4) === 0 ? INT64 : INT32;
  const reader = new BinaryReader(source);
  const [version, , type, size, electrons, count] = reader.numbers(integer, 16, "ELSI's header");
  if (version !== ELSI_VERSION) reader.fail(`expected ELSI's mark ${ELSI_VERSION}, got ${version}`);
  if (type !== 0 && type !== 1) reader.fail(`expected type 0 (real) or 1 (complex), got ${type}`);
  if (size < 1 || count < 0) reader.fail(`the header gives ${size} rows and ${count} entries`);

  const valueCount = (type + 1) * count;
  reader.expect(
    integer.bytes * size + 4 * count + 8 * valueCount,
    `${size} rows and ${count} entries`,
  );
  requireWithinLimits(source.name, size, count);
  report.size(source.name, size, count);
  const pointers = new Float64Array(size + 1);
  pointers.set(reader.numbers(integer, size, "the column pointers"));
  pointers[size] = count + 1;
  const rows = reader.integers(count, "the row indices");
  const values = reader.numbers(FLOAT64, valueCount, "the values");
  reader.finish();

  const matrix = fromFortranColumns(source.name, { pointers, rows, values });
  // A field that was never set is negative.
  return electrons > 0 ? { matrix, electrons } : { matrix };
}
