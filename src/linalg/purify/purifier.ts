import { roomLeft } from "../../support/platform/room.js";
import type { Backend } from "../kernels/kernels.js";
import { SIDE, SLOT_BYTES } from "../kernels/patches.js";
import { PatchAlgebra } from "../patches/algebra.js";
import { Layout } from "../patches/layout.js";
import { stripsOf } from "../patches/matrix.js";
import { clusterRanks } from "../patches/order.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import type { Root } from "./root.js";

/** The most matrices that exist at once, were they all full and strong, and bytes for the tasks' own pages. */
const [MOST_MATRICES, SPARE_BYTES] = [8, 5e7];

/** What outlasts one purification: the order of the sites, the memory, and the root of the overlap. */
export class Purifier {
  readonly layout: Layout;
  readonly algebra: PatchAlgebra;
  root?: Root;

  constructor(matrix: SparseMatrix, complex: boolean, blocks: number, backend: Backend) {
    this.layout = new Layout(clusterRanks(matrix, complex ? SIDE / 2 : SIDE), complex, blocks);
    const { shape } = this.layout;
    const most = (MOST_MATRICES * 3 * SLOT_BYTES * stripsOf(shape) ** 2) / blocks + SPARE_BYTES;
    this.algebra = new PatchAlgebra(shape, backend, Math.min(most, roomLeft(0)));
  }

  suits(sites: number, complex: boolean, blocks: number): boolean {
    const { ranks, parts, shape } = this.layout;
    return ranks.length === sites && parts === (complex ? 2 : 1) && shape.blocks === blocks;
  }

  /** Frees all but the root. */
  clear(): void {
    this.algebra.pages.keepOnly(this.root?.z.parts.flatMap(({ pages }) => [...pages]) ?? []);
  }

  dispose(): void {
    this.algebra.pages.dispose();
  }
}
