import { Gunzip, Inflate, ZipPassThrough } from "fflate";
import { InputError } from "../../linalg/errors.js";
import { LIMITS, mebibytes } from "../limits.js";
import { concatenate, slices, viewOf, type Source } from "./source.js";

/** The most that deflate can expand by. */
const MAX_RATIO = 1032;
/** Input for one step, which so gives some 2 MiB at most. */
const STEP_BYTES = 2 ** 11;
const EMPTY = new Uint8Array();

/** Length and CRC-32 of a stream. fflate verifies neither, but its zip writer computes both. */
class Checksum {
  private readonly counter = new ZipPassThrough("");

  constructor() {
    this.counter.ondata = () => {};
  }

  get length(): number {
    return this.counter.size;
  }

  add(chunk: Uint8Array): void {
    this.counter.push(chunk);
  }

  finish(): number {
    this.counter.push(EMPTY, true);
    return this.counter.crc >>> 0;
  }
}

function damaged(name: string): InputError {
  return new InputError(`${name}: the compressed data are damaged or cut short`);
}

/** The content of a gzip file of one or more members, checked against their checksums. */
export function gunzip(packed: Source): Source {
  const maxLength = Math.min(MAX_RATIO * packed.maxLength, LIMITS.expandedBytes);
  const { ratio, graceBytes } = LIMITS.expansion;
  return {
    name: packed.name,
    maxLength,
    *chunks(keep) {
      const decoder = new GzipDecoder(packed.name);
      let expanded = 0;
      for (const step of slices(packed.chunks(), STEP_BYTES)) {
        for (const chunk of decoder.push(step)) {
          expanded += chunk.length;
          const limit = keep ? Math.max(graceBytes, ratio * decoder.consumed) : maxLength;
          if (expanded > limit) {
            throw new InputError(
              `${packed.name}: expands past the limit of ${mebibytes(limit)}; unpack it first`,
            );
          }
          yield chunk;
        }
      }
      decoder.finish();
    },
  };
}

class GzipDecoder {
  consumed = 0;
  private output: Uint8Array[] = [];
  private checksum = new Checksum();
  /** The last steps of input, where the trailer of the member that just ended lies. */
  private recent: Uint8Array[] = [];
  private inPadding = false;
  private readonly inflater = new Gunzip((chunk) => {
    this.checksum.add(chunk);
    this.output.push(chunk);
  });

  constructor(private readonly name: string) {
    this.inflater.onmember = (offset) => this.endMember((end) => end === offset);
  }

  push(step: Uint8Array): Uint8Array[] {
    this.output = [];
    this.consumed += step.length;
    this.recent = [...this.recent.slice(-2), step];
    try {
      if (!this.inPadding) this.inflater.push(step);
    } catch {
      // Tape blocking leaves zeros after the last member. Anything else fails in `finish`.
      this.finish();
      this.inPadding = true;
    }
    return this.output;
  }

  finish(): void {
    const recent = concatenate(this.recent);
    if (this.inPadding) {
      if (this.recent.at(-1)?.some((byte) => byte !== 0)) throw damaged(this.name);
      return;
    }
    const lastNonzero = this.consumed - recent.length + recent.findLastIndex((byte) => byte !== 0);
    this.endMember((end) => end > lastNonzero);
  }

  /** Requires the member's CRC-32 and length at an offset that `mayEndAt` accepts. */
  private endMember(mayEndAt: (offset: number) => boolean): void {
    const recent = viewOf(concatenate(this.recent));
    const [length, crc] = [this.checksum.length >>> 0, this.checksum.finish()];
    this.checksum = new Checksum();
    for (let end = recent.byteLength; end >= 8; end--) {
      if (!mayEndAt(this.consumed - recent.byteLength + end)) continue;
      if (recent.getUint32(end - 8, true) === crc && recent.getUint32(end - 4, true) === length) {
        return;
      }
    }
    throw damaged(this.name);
  }
}

/** A zip member's bytes as stored, with what the directory says of them. */
export interface PackedMember {
  readonly bytes: Uint8Array;
  readonly deflated: boolean;
  readonly length: number;
  readonly crc: number;
}

/** The content of a zip member. It stops as soon as it passes its stated length. */
export function unpackMember(member: PackedMember, name: string): Source {
  if (member.length > (member.deflated ? MAX_RATIO : 1) * member.bytes.length) throw damaged(name);
  return {
    name,
    maxLength: member.length,
    *chunks() {
      const checksum = new Checksum();
      let chunk: Uint8Array;
      const inflater = new Inflate((inflated) => (chunk = inflated));
      for (chunk of slices([member.bytes], STEP_BYTES)) {
        try {
          if (member.deflated) inflater.push(chunk);
        } catch {
          throw damaged(name);
        }
        checksum.add(chunk);
        if (checksum.length > member.length) throw damaged(name);
        yield chunk;
      }
      if (checksum.length !== member.length || checksum.finish() !== member.crc)
        throw damaged(name);
    },
  };
}
