import { join } from "node:path";
import { discard } from "../../../io/draft.node.js";
import { pendingStages, type Step, type Terms } from "../../../linalg/parts/stages.js";
import type { Retry } from "../../../linalg/tasks/tries.js";
import { ComputationError } from "../../../support/errors.js";
import type { Shelf } from "../../../support/platform/shelf.js";
import { crc } from "../checksum.node.js";
import { entriesOf, refresh, removeFolder } from "../disk.node.js";
import { checksumOf, readRecord, writeRecord } from "../record.node.js";
import type { Try } from "./tries.js";

/** A file that was not there, or not intact. It is gone now, so it will be made again. */
export class Lost extends ComputationError {}

/** How often one process makes up for lost pieces before it gives up on the disk. */
export const MOST_REPAIRS = 64;

/** Until there are this many milliseconds of work to lose in a power cut, none waits for the disk. */
const WORTH_FLUSHING = 10_000;

/**
 * Pieces hold the engine's own heap, so this rises with any change of its padding or of what a piece
 * holds. It is in each folder's name: those of another layout are never read, and are computed again.
 */
const PIECE_LAYOUT = 2;

/** A folder of records, each of which says where it belongs. */
export class RecordFolder implements Shelf {
  readonly isInMemory = false;
  protected readonly path: string;
  private readonly openedAt = performance.now();

  constructor(
    parent: string,
    private readonly label: string,
  ) {
    this.path = join(parent, `${label}-${PIECE_LAYOUT}`);
    refresh(this.path);
  }

  get<Piece extends object>(name: string): Piece {
    const found = readRecord<{ name: string; piece: Piece }>(this.pathOf(name), crc);
    if (typeof found !== "string" && found.name === `${this.label}/${name}`) return found.piece;
    if (found !== "missing") this.remove(name);
    throw new Lost(`${this.pathOf(name)} is ${found === "missing" ? found : "damaged"}`);
  }

  put(name: string, piece: object): void {
    const flush = performance.now() - this.openedAt > WORTH_FLUSHING;
    const record = { name: `${this.label}/${name}`, piece };
    writeRecord(this.pathOf(name), record, { checksum: crc, flush });
  }

  remove(name: string): void {
    discard(this.pathOf(name));
  }

  /** Those that have a file: quick, since none is opened. */
  names(): Set<string> {
    return new Set(entriesOf(this.path).flatMap((name) => /^(.*)\.rec$/.exec(name)?.[1] ?? []));
  }

  private pathOf(name: string): string {
    return join(this.path, `${name}.rec`);
  }
}

/** parts/PENCIL-CUT/K.rec: the share of the problem that the stages of part K load. */
export function partsOf(root: string, { pencil, cut }: Try): RecordFolder {
  return new RecordFolder(join(root, "parts"), `${pencil}-${cut.name}`);
}

/** Once no task is left that could need them. */
export function removeParts(root: string): void {
  for (const folder of ["parts", "pieces"]) removeFolder(join(root, folder));
}

export const scalingName = (part: number): string => `scaling-${part}`;

/** Tells which of the files that a part's stages load are not there; undefined if all are. */
export function lacksIn(
  parts: RecordFolder,
  pieces: RecordFolder,
  { isScaled }: Terms,
): (index: number) => { part: boolean; scaling: boolean } | undefined {
  const [written, scaled] = [parts.names(), pieces.names()];
  return (index) => {
    const part = !written.has(String(index));
    const scaling = isScaled && !scaled.has(scalingName(index));
    return part || scaling ? { part, scaling } : undefined;
  };
}

const RETRY = "retry";

/** pieces/TASK-KEY: what the stages of one try hand each other. */
export class Pieces extends RecordFolder {
  constructor(
    root: string,
    private readonly attempt: Try,
  ) {
    const { of, pencil, terms } = attempt;
    super(join(root, "pieces"), `${of}-${checksumOf({ pencil, terms }).slice(0, 16)}`);
  }

  /** The steps that are still to run for the end, or for the step with this index. */
  pending(goal = this.attempt.steps.length - 1): Step[] {
    const names = this.names();
    return pendingStages(this.attempt.steps.slice(0, goal + 1), (name) => names.has(name));
  }

  /** How to try again, if the end has found this try wanting. */
  get retry(): Retry | undefined {
    try {
      return this.get<Retry>(RETRY);
    } catch (error) {
      if (error instanceof Lost) return undefined;
      throw error;
    }
  }

  giveUp(retry: Retry): void {
    this.put(RETRY, retry);
    for (const name of this.names()) if (name !== RETRY) this.remove(name);
  }

  clear(): void {
    removeFolder(this.path);
  }
}
