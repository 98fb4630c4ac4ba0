/**
 * A forest of blocks that partitions the sites. Block b eliminates the interior sites
 * `order[blockStart[b] … blockStart[b + 1])`, at least one.
 *
 * Blocks are numbered in postorder: a subtree is a run of numbers that ends with its root. Two
 * coupled sites lie in the same block, or the block of one is an ancestor of the other's.
 */
export interface DissectionTree {
  readonly order: Int32Array;
  readonly blockStart: Int32Array;
  /** Each block's parent, or −1 for a root. */
  readonly parent: Int32Array;
}
