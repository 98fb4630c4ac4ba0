/** A matrix of patches as plain data, for a file. */
import type { PatchAlgebra } from "./algebra.js";
import type { Patches, Written } from "./matrix.js";
import { PAGE_SLOTS, takePage } from "./pages.js";
import { Full } from "./writer.js";

export interface StoredPatches {
  readonly symmetric: boolean;
  readonly parts: (Written & { readonly contents: Int32Array[] })[];
}

/** It shares the matrix's memory. */
export function stored({ pages }: PatchAlgebra, { symmetric, parts }: Patches): StoredPatches {
  const withContents = (part: Written): StoredPatches["parts"][number] => ({
    ...part,
    contents: Array.from(part.pages, (page) => pages.contents(page)),
  });
  return { symmetric, parts: parts.map(withContents) };
}

/** Empties what was stored, so that the matrix is not held twice. */
export function restored(algebra: PatchAlgebra, { symmetric, parts }: StoredPatches): Patches {
  const moved = parts.splice(0).map(({ list, pages, contents }) => {
    algebra.pages.offer(0);
    const taken = pages.map(() => takePage(algebra.pages));
    if (taken.includes(0)) throw new Full();
    algebra.pages.claim(taken);
    taken.forEach((page, k) => algebra.pages.contents(page).set(contents[k]));
    const shifts = new Map(
      Array.from(pages, (page, k) => [page, 4 * PAGE_SLOTS * (taken[k] - page)]),
    );
    for (let k = 2; k < list.length; k += 4)
      list[k] += shifts.get(Math.floor(list[k] / (4 * PAGE_SLOTS))) as number;
    return { list, pages: taken };
  });
  return algebra.indexed(moved, symmetric);
}
