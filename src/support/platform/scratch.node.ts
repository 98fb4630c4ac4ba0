import { closeSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { ComputationError, InputError } from "../errors.js";
import { openNameless, removeStrays } from "./nameless.node.js";
import { isNumberArray, mapLeaves, type NumberArray, type Shelf } from "./shelf.js";
import { fill, piecesOf } from "./transfer.node.js";

/** Stands for an array in its piece's file. */
class Stored {
  constructor(
    readonly Type: new (length: number) => NumberArray,
    readonly length: number,
    readonly position: number,
  ) {}
}

/** Keeps each piece's arrays in a file without a name, which cannot outlive the process. */
export class Scratch implements Shelf {
  readonly isInMemory = false;
  private readonly pieces = new Map<string, { file: number; outline?: unknown }>();

  constructor(private readonly folder: string) {
    try {
      if (!existsSync(folder)) mkdirSync(folder);
      closeSync(openNameless(folder));
      removeStrays(folder);
    } catch (error) {
      throw new InputError(`cannot use ${folder} for scratch files: ${reasonOf(error)}`);
    }
  }

  get<Piece extends object>(name: string): Piece {
    const { file = -1, outline } = this.pieces.get(name) ?? {};
    const isStored = (value: unknown): value is Stored => value instanceof Stored;
    return this.guarded("read", () =>
      mapLeaves(outline, isStored, ({ Type, length, position }) => {
        const array = new Type(length);
        const end = piecesOf(array).reduce((at, piece) => at + fill(file, piece, at), position);
        if (end < position + array.byteLength) throw new Error("it ends early");
        return array;
      }),
    ) as Piece;
  }

  put(name: string, piece: object): void {
    this.remove(name);
    this.guarded("write", () => {
      const kept: { file: number; outline?: unknown } = { file: openNameless(this.folder) };
      this.pieces.set(name, kept);
      let end = 0;
      kept.outline = mapLeaves(piece, isNumberArray, (array) => {
        const stored = new Stored(
          array instanceof Int32Array ? Int32Array : Float64Array,
          array.length,
          end,
        );
        for (const bytes of piecesOf(array)) writeFileSync(kept.file, bytes);
        end += array.byteLength;
        return stored;
      });
    });
  }

  remove(name: string): void {
    const kept = this.pieces.get(name);
    this.pieces.delete(name);
    if (kept) closeSync(kept.file);
  }

  private guarded<T>(verb: string, work: () => T): T {
    try {
      return work();
    } catch (cause) {
      const message = `cannot ${verb} a scratch file in ${this.folder}: ${reasonOf(cause)}`;
      throw new ComputationError(message, { cause });
    }
  }
}

function reasonOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
