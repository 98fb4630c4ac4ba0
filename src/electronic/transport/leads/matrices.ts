import type { Entries } from "../../../linalg/dense/matrix.js";
import { requireHermitian } from "../../../linalg/sparse/hermitian.js";
import { toRectangular, type Rectangular } from "../../../linalg/sparse/rectangular.js";
import { InputError, within, type Warn } from "../../../support/errors.js";
import { refuseUnknownNames } from "../../../support/option-names.js";
import type { Hamiltonian } from "../../system/hamiltonian.js";
import type { LeadBlocks, LeadMatrices } from "../options.js";
import { entriesOf, type HalfChain } from "./blocks.js";

const NAMES = ["cell", "hopping", "coupling"] as const;

/** A lead that is given as matrices, checked against the device. */
export function leadOfMatrices(
  lead: LeadMatrices,
  device: Hamiltonian,
  onWarning: Warn,
): HalfChain {
  if (typeof lead !== "object" || lead === null) {
    throw new InputError('expected { cell, hopping, coupling }, or a face such as "-x"');
  }
  refuseUnknownNames("a lead has no field", lead, { cell: 1, hopping: 1, coupling: 1, overlap: 1 });
  if (Boolean(lead.overlap) !== Boolean(device.overlap)) {
    throw new InputError(
      lead.overlap
        ? "it has an overlap, and the device has none"
        : "the device has an overlap, so it needs the three blocks of its own overlap too",
    );
  }
  const h = checked(lead, "", device.matrix.size, onWarning);
  const s = lead.overlap && checked(lead.overlap, "overlap's ", device.matrix.size, onWarning);
  if (s && s.size !== h.size) {
    throw new InputError(`its cell has ${h.size} rows, but its overlap's has ${s.size}`);
  }
  const [cell, forward, coupling] = h.blocks.map((block, k) => ({
    h: block,
    ...(s && { s: s.blocks[k] }),
  }));
  return { chain: { size: h.size, cell, forward }, side: 1, coupling };
}

function checked(
  given: LeadBlocks,
  owner: string,
  sites: number,
  onWarning: Warn,
): { size: number; blocks: Entries[] } {
  if (owner)
    refuseUnknownNames("its overlap has no field", given, { cell: 1, hopping: 1, coupling: 1 });
  const [cell, hopping, coupling] = NAMES.map((name) => {
    if (!given[name]) throw new InputError(`its ${owner}${name} is missing`);
    return within(`its ${owner}${name}`, () => toRectangular(given[name]));
  });
  const [size] = cell.shape;
  const requireShape = ({ shape }: Rectangular, name: string, rows: number, why: string): void => {
    if (shape[0] === rows && shape[1] === size) return;
    throw new InputError(
      `its ${owner}${name} is ${shape.join(" × ")}, but must be ${rows} × ${size}, ${why}`,
    );
  };
  requireShape(cell, "cell", size, "a square");
  requireShape(hopping, "hopping", size, "as its cell is");
  requireShape(coupling, "coupling", sites, "the device's sites by the cell's");
  const hermitian = requireHermitian(cell, `its ${owner}cell`, onWarning);
  return { size, blocks: [hermitian, hopping, coupling].map(entriesOf) };
}
