import type { Hamiltonian } from "../../electronic/system/hamiltonian.js";
import { InputError } from "../../support/errors.js";
import type { TableBounds } from "../text/rows.js";

/** Room for titles, and for a table that is only somewhat too long to be told its exact fault. */
const SPARE_ROWS = 1000;
const [LF, SPACE, MINUS, SLASH, NINE] = [10, 32, 45, 47, 57];

/** No layout has more rows or columns than the lattice has places, vacancies included. */
export function boundsFor({ matrix, geometry }: Hamiltonian): TableBounds {
  const { size = [matrix.size], orbitals = 1 } = geometry?.lattice ?? {};
  const most = size.reduce((a, b) => a * b, orbitals) + SPARE_ROWS;
  return { rows: most, columns: most, purpose: `a potential on ${matrix.size} sites` };
}

/** Refuses too many lines that begin as numbers do, before the work of decoding them all. */
export function requireFewRows(bytes: Uint8Array, name: string, most: TableBounds): void {
  for (let at = 0, line = 1, rows = 0; at < bytes.length; line++) {
    while (bytes[at] <= SPACE && bytes[at] !== LF) at++;
    const beginsNumber = bytes[at] >= MINUS && bytes[at] <= NINE && bytes[at] !== SLASH;
    if (beginsNumber && ++rows > most.rows) {
      throw new InputError(
        `${name}, line ${line}: more than ${most.rows} rows, too many for ${most.purpose}`,
      );
    }
    at = bytes.indexOf(LF, at) + 1 || bytes.length;
  }
}
