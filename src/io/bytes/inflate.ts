import { Inflate, type ZStream } from "pako";
import { InputError } from "../../support/errors.js";
import { LIMITS, mebibytes } from "../limits.js";
import { slices, type Source } from "./source.js";

/** The most that deflate can expand by. */
const MAX_RATIO = 1032;
/** Input for one step, which so gives some 2 MiB at most. */
const STEP_BYTES = 2 ** 11;

/** The content of a gzip file of one or more members, checked against their checksums. */
export function gunzip(packed: Source): Source {
  const { name } = packed;
  const maxLength = Math.min(MAX_RATIO * packed.maxLength, LIMITS.expandedBytes);
  const { ratio, graceBytes } = LIMITS.expansion;
  const damaged = (): Error =>
    new InputError(`${name}: the compressed data are damaged or cut short`);
  return {
    name,
    maxLength,
    *chunks(keep) {
      let inflater = new Inflate();
      let stream!: ZStream;
      let [consumed, expanded] = [0, 0];
      for (const step of slices(packed.chunks(), STEP_BYTES)) {
        consumed += step.length;
        // After a member come the zeros of tape blocking, or the next member.
        if (inflater.ended && step.every((byte) => byte === 0)) continue;
        if (inflater.ended) inflater = new Inflate();
        const chunks: Uint8Array[] = [];
        inflater.onStart = (begun) => (stream = begun);
        inflater.onData = (chunk) => chunks.push(chunk);
        if (!inflater.push(step)) throw damaged();
        if (step.subarray(stream.next_in).some((byte) => byte !== 0)) throw damaged();
        expanded += chunks.reduce((sum, chunk) => sum + chunk.length, 0);
        const limit = keep ? Math.max(graceBytes, ratio * consumed) : maxLength;
        if (expanded > limit) {
          throw new InputError(
            `${name}: expands past the limit of ${mebibytes(limit)}; unpack it first`,
          );
        }
        yield* chunks;
      }
      if (!inflater.ended) throw damaged();
    },
  };
}
