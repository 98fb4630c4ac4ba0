import {
  LARGEST_TERM,
  TermList,
  type Couplings,
  type Crystal,
} from "../../../electronic/system/crystal.js";
import { InputError } from "../../../support/errors.js";
import type { WannierModel } from "./blocks.js";

export function crystalOfModel(model: WannierModel): Crystal {
  const { vectors, centres } = model;
  const orbitals = Array.from({ length: model.orbitals }, (_, k) => ({
    position: [0, 0, 0],
    offset: centres?.[k],
  }));
  const isUnplaced = vectors && !centres && orbitals.length > 1;
  const crystal = { dimension: 3, vectors, orbitals, hamiltonian: couplingsOf(model) };
  return { ...crystal, unit: "ev", ...(isUnplaced && { unplaced: true }) };
}

/** Every orbital has a term on its own site. */
function couplingsOf({ orbitals, blocks }: WannierModel): Couplings {
  // A block's zeros stay in the pattern, but a block of nothing else only pads the list of R.
  const kept = blocks.filter(({ matrix: { re, im } }) => re.some(Boolean) || im?.some(Boolean));
  const list = new TermList(kept.reduce((sum, { matrix }) => sum + matrix.re.length, orbitals));
  for (let k = 0; k < orbitals; k++)
    list.add({ dx: 0, dy: 0, dz: 0, from: k, to: k, re: 0, im: 0 });
  for (const { cell, matrix } of kept) {
    const [[dx, dy, dz], { rowStart, columns, re, im }] = [cell, matrix];
    for (let from = 0; from < matrix.size; from++) {
      for (let e = rowStart[from]; e < rowStart[from + 1]; e++) {
        const term = { dx, dy, dz, from, to: columns[e], re: re[e], im: im ? im[e] : 0 };
        if (Math.abs(term.re) + Math.abs(term.im) > LARGEST_TERM)
          throw new InputError(`a hopping of R = (${cell.join(", ")}) is large enough to overflow`);
        list.add(term);
      }
    }
  }
  return list.couplings;
}
