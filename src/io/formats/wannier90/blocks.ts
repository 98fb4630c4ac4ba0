import type { SparseMatrix } from "../../../linalg/sparse/matrix.js";
import type { Scanner } from "../../text/scanner.js";
import { EntryList } from "../entry-list.js";

/** The matrix ⟨m, 0|H|n, R⟩ for one lattice vector R, already divided by its weight. */
export interface Block {
  readonly cell: readonly number[];
  readonly matrix: SparseMatrix;
}

/** Where a Wannier90 model lies in space, in ångström. */
export interface Cell {
  readonly vectors?: number[][];
  readonly centres?: number[][];
}

/** One cell's orbitals and their hoppings, in eV. Both R and −R are listed. */
export interface WannierModel extends Cell {
  readonly orbitals: number;
  readonly blocks: readonly Block[];
  /** Set where the file itself shows a run with gamma_only. */
  readonly gammaOnly?: boolean;
}

/** Wannier90 prints lattice vectors in five columns. Within this bound their keys are exact. */
export const MAX_CELL = 99_999;

export function cellKey(cell: ArrayLike<number>): number {
  const span = 2 * MAX_CELL + 1;
  return (cell[0] * span + cell[1]) * span + cell[2];
}

/** Reads "R1 R2 R3" from the current line. */
export function readCell(scanner: Scanner): number[] {
  return ["R1", "R2", "R3"].map((name) => scanner.integer(name, -MAX_CELL, MAX_CELL));
}

interface OpenBlock {
  /** Its rank in order of first appearance. */
  readonly index: number;
  readonly cell: readonly number[];
  readonly entries: EntryList;
}

/** Gathers hoppings by their lattice vector. */
export class BlockList {
  private readonly open = new Map<number, OpenBlock>();
  private last?: OpenBlock;

  constructor(
    private readonly name: string,
    private readonly orbitals: number,
    /** The entries of each block, where that is known. */
    private readonly capacity = 0,
  ) {}

  /** The block of the lattice vector that the first three numbers give. */
  at(cell: ArrayLike<number>): OpenBlock {
    const { last } = this;
    if (last?.cell[0] === cell[0] && last.cell[1] === cell[1] && last.cell[2] === cell[2])
      return last;
    const key = cellKey(cell);
    let block = this.open.get(key);
    if (!block) {
      const entries = new EntryList(this.name, this.orbitals, true, this.capacity);
      block = { index: this.open.size, cell: [cell[0], cell[1], cell[2]], entries };
      this.open.set(key, block);
    }
    return (this.last = block);
  }

  toBlocks(): Block[] {
    return [...this.open.values()].map(({ cell, entries }) => ({
      cell,
      matrix: entries.toMatrix(),
    }));
  }
}
