import { crystalOf } from "../../../electronic/models/builder.js";
import type { Hopping } from "../../../electronic/models/spec.js";
import type { Crystal } from "../../../electronic/system/crystal.js";
import type { WannierModel } from "./blocks.js";

export function crystalOfModel(model: WannierModel): Crystal {
  const { orbitals, vectors, centres } = model;
  const hoppings = hoppingsOf(model);
  const crystal = crystalOf({
    size: [1, 1, 1],
    unit: "ev",
    orbitals,
    hoppings,
    addConjugates: false,
  });
  const centred = crystal.orbitals.map((orbital, k) => ({ ...orbital, offset: centres?.[k] }));
  const isUnplaced = vectors && !centres && orbitals > 1;
  return { ...crystal, vectors, orbitals: centred, ...(isUnplaced && { unplaced: true }) };
}

function* hoppingsOf({ blocks }: WannierModel): Generator<Hopping> {
  for (const { cell, matrix } of blocks) {
    const { rowStart, columns, re, im } = matrix;
    // A block's zeros stay in the pattern, but a block of nothing else only pads the list of R.
    if (!re.some(Boolean) && !im?.some(Boolean)) continue;
    for (let from = 0; from < matrix.size; from++) {
      for (let e = rowStart[from]; e < rowStart[from + 1]; e++) {
        yield { cell, from, to: columns[e], value: { re: re[e], im: im ? im[e] : 0 } };
      }
    }
  }
}
