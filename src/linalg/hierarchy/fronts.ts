import type { Values } from "../complex.js";
import type { Core, View } from "../kernels/core.js";
import { boundarySize, interiorSize, type Analysis } from "./analysis.js";
import type { ShiftedMatrix } from "./shifted.js";
import { INDEX_MAP } from "./workspace.js";

/**
 * Where everything lies in each block's front, and the traffic between fronts and sparse matrices.
 * A front lists the pivots that the children passed up, then the block's own interior, then its
 * boundary. A Schur complement lists the pivots that the block passes up, then its boundary.
 */
export class Fronts {
  /** Pivots that each block passes up. */
  readonly passed: Int32Array;
  /** Pivots that each block's children passed to it. */
  readonly received: Int32Array;
  /** Where the pivots that a block passes up start in its parent's front. */
  private readonly passedTo: Int32Array;

  constructor(
    private readonly analysis: Analysis,
    private readonly core: Core,
  ) {
    const blocks = analysis.parent.length;
    this.passed = new Int32Array(blocks);
    this.received = new Int32Array(blocks);
    this.passedTo = new Int32Array(blocks);
  }

  /** Makes room in a block's front for what its children passed up. */
  receive(block: number): void {
    const { firstDescendant } = this.analysis;
    let count = 0;
    const first = firstDescendant[block];
    for (let child = block - 1; child >= first; child = firstDescendant[child] - 1) {
      this.passedTo[child] = count;
      count += this.passed[child];
    }
    this.received[block] = count;
  }

  interior(block: number): number {
    return this.received[block] + interiorSize(this.analysis, block);
  }

  size(block: number): number {
    return this.interior(block) + boundarySize(this.analysis, block);
  }

  schurSize(block: number): number {
    return this.passed[block] + boundarySize(this.analysis, block);
  }

  /** The places of a block's Schur complement in its parent's front, written from `at` on. */
  placesInParent(
    block: number,
    into: Int32Array = new Int32Array(this.schurSize(block)),
    at = 0,
  ): Int32Array {
    const { boundaryStart, placeInParent, parent } = this.analysis;
    const shift = this.received[parent[block]];
    for (let t = 0; t < this.passed[block]; t++) into[at++] = this.passedTo[block] + t;
    for (let k = boundaryStart[block]; k < boundaryStart[block + 1]; k++) {
      into[at++] = shift + placeInParent[k];
    }
    return into;
  }

  /** Writes those places for the kernels, and says where. */
  mapToParent(block: number): number {
    this.placesInParent(block, this.core.indices, 2 * INDEX_MAP);
    return INDEX_MAP;
  }

  /** Stores the entries of M whose first site to go is in this block, in its cleared front. */
  assemble(block: number, matrix: ShiftedMatrix, symmetric: boolean, front: View): void {
    const { heap } = this.core;
    const at = front.at + this.received[block] * (front.stride + 1);
    // A site at a time, through the packing space.
    for (let p = 0; p < interiorSize(this.analysis, block); p++) {
      const end = 3 * this.list(block, p, p + 1, matrix, symmetric, front, 0);
      for (let k = 0; k < end; k += 3) {
        heap[at + heap[k]] = heap[k + 1];
        if (front.imag) heap[at + heap[k] + front.imag] = heap[k + 2];
      }
    }
  }

  /**
   * Lists those of the interior's sites `from … to`, as (offset in the front, re, im) from `at` on.
   * Says how many.
   */
  // prettier-ignore
  list(block: number, from: number, to: number, matrix: ShiftedMatrix, symmetric: boolean,
    { stride }: View, at: number): number {
    const { order, blockStart, pattern, placeInFront, mirror } = this.analysis;
    const { heap } = this.core;
    const { re, im, shift } = matrix;
    let next = at;
    for (let p = from, r = blockStart[block] + from; p < to; p++, r++) {
      for (let e = pattern.rowStart[order[r]], end = pattern.rowStart[order[r] + 1]; e < end; e++) {
        const q = placeInFront[e];
        if (q < 0) continue;
        const below = symmetric ? e : mirror[e];
        heap[next++] = q + p * stride;
        heap[next++] = re[below] - (q === p ? shift.re : 0);
        heap[next++] = (im ? im[below] : 0) - (q === p ? shift.im : 0);
        if (symmetric || q === p) continue;
        heap[next++] = p + q * stride;
        heap[next++] = re[e];
        heap[next++] = im ? im[e] : 0;
      }
    }
    return (next - at) / 3;
  }

  /** The reverse of `assemble`: reads those same entries of G out of the inverted front. */
  harvest(block: number, front: View, inverse: Values): void {
    const { order, blockStart, pattern, placeInFront, mirror } = this.analysis;
    const { heap } = this.core;
    const { stride, imag } = front;
    const { re, im } = inverse;
    const at = front.at + this.received[block] * (stride + 1);
    for (let p = 0, r = blockStart[block]; r < blockStart[block + 1]; p++, r++) {
      for (let e = pattern.rowStart[order[r]]; e < pattern.rowStart[order[r] + 1]; e++) {
        const q = placeInFront[e];
        if (q < 0) continue;
        re[e] = heap[at + p + q * stride];
        re[mirror[e]] = heap[at + q + p * stride];
        if (!im) continue;
        im[e] = heap[at + p + q * stride + imag];
        im[mirror[e]] = heap[at + q + p * stride + imag];
      }
    }
  }
}
