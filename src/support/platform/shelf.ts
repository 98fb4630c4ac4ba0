/** Where pieces wait between the stages of a split task. A piece is plain data with typed arrays. */
export interface Shelf {
  /** Whether what it holds counts as the process's memory. */
  readonly isInMemory: boolean;
  /** The caller owns what it gets, and gives up what it puts. */
  get<Piece extends object>(name: string): Piece;
  put(name: string, piece: object): void;
  remove(name: string): void;
}

export type NumberArray = Float64Array | Int32Array;

/** The same piece, with something else for each of its objects that `isLeaf`. */
export function mapLeaves<Leaf>(
  piece: unknown,
  isLeaf: (value: unknown) => value is Leaf,
  change: (leaf: Leaf) => unknown,
): unknown {
  if (isLeaf(piece)) return change(piece);
  if (typeof piece !== "object" || piece === null) return piece;
  if (Array.isArray(piece)) return piece.map((item) => mapLeaves(item, isLeaf, change));
  return Object.fromEntries(
    Object.entries(piece).map(([name, item]) => [name, mapLeaves(item, isLeaf, change)]),
  );
}

export function isNumberArray(value: unknown): value is NumberArray {
  return value instanceof Float64Array || value instanceof Int32Array;
}

/** The memory of a piece that can change threads without a copy. */
export function buffersOf(piece: object): ArrayBuffer[] {
  const buffers = new Set<ArrayBufferLike>();
  mapLeaves(piece, isNumberArray, ({ buffer }) => buffers.add(buffer));
  return [...buffers].filter((buffer) => buffer instanceof ArrayBuffer);
}

/** For pieces that are each read once. */
export class MemoryShelf implements Shelf {
  readonly isInMemory = true;

  constructor(readonly pieces = new Map<string, object>()) {}

  get<Piece extends object>(name: string): Piece {
    const piece = this.pieces.get(name);
    this.remove(name);
    return piece as Piece;
  }

  put(name: string, piece: object): void {
    this.pieces.set(name, piece);
  }

  remove(name: string): void {
    this.pieces.delete(name);
  }
}
