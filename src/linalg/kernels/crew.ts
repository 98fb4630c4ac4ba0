/**
 * Threads that share one native heap. The leader runs the algorithm, and posts kernel calls that do
 * not depend on each other, which all take in turn. No bit depends on who takes which.
 */
import { shared } from "../../support/platform/memory.js";
import { LOWER, PACKING_SPACE, TRANSPOSE_A, TRANSPOSE_B, WIDE_PRODUCT } from "./kernels.js";
import type { Machine } from "./kernels.js";
import { machineOn } from "./native/machine.js";

export interface Crew {
  readonly members: number;
  /** The packing space of each follower, and then the leader's heap. */
  readonly memory: Float64Array;
  readonly counts: Int32Array;
  /** A ring of calls: which kernel, and its numbers. */
  readonly calls: Float64Array;
}

const [POSTED, TAKEN, FINISHED] = [0, 16, 32];
const DISMISSED = -1;
const [RING, CALL_LENGTH] = [256, 14];
/** The kernels that are shared, and where their three matrices begin among their numbers. */
const SHARED = [
  { name: "multiply", first: 4 },
  { name: "hermitianTimes", first: 2 },
] as const;
/** Waking a thread takes as long as so many looks at a count, or a product of so many terms. */
const [SPINS, WORTH_SHARING] = [2e4, 2e6];

export function crewOf(members: number, doubles: number): Crew {
  return {
    members,
    memory: shared(Float64Array, (members - 1) * PACKING_SPACE + doubles),
    counts: shared(Int32Array, 48),
    calls: shared(Float64Array, RING * CALL_LENGTH),
  };
}

/** Members count from 0, and the last one leads. */
export function serve(crew: Crew, member: number): void {
  const takeAll = takerOf(crew, member);
  for (let posted = 0; posted !== DISMISSED; posted = changed(crew.counts, POSTED, posted))
    takeAll();
}

export function lead<T>(crew: Crew, work: (machine: Machine) => T): T {
  const { members, memory, counts, calls } = crew;
  const own = machineOn(memory.subarray((members - 1) * PACKING_SPACE));
  const takeAll = takerOf(crew, members - 1);
  let [written, isCollecting] = [0, false];
  const post = (kernel: number, ...numbers: number[]): void =>
    calls.set([kernel, ...numbers], (written++ % RING) * CALL_LENGTH);
  const together = (make: () => void): void => {
    isCollecting = true;
    make();
    isCollecting = false;
    Atomics.store(counts, POSTED, written);
    Atomics.notify(counts, POSTED);
    takeAll();
    for (let done = Atomics.load(counts, FINISHED); done < written;)
      done = changed(counts, FINISHED, done);
  };
  const kernels: Machine["kernels"] = {
    ...own.kernels,
    hermitianTimes: (...numbers) =>
      isCollecting ? post(1, ...numbers) : own.kernels.hermitianTimes(...numbers),
    multiply(...numbers) {
      const [m, n, k, flags, a, aStride, aImag, b, bStride, bImag, c, cStride, cImag] = numbers;
      const wanted = flags & LOWER ? 4 * members : members;
      const shares = Math.min(wanted, Math.floor(n / (WIDE_PRODUCT + 8)), RING);
      if (shares < 2 || m * n * k < WORTH_SHARING) return own.kernels.multiply(...numbers);
      const start = (share: number): number => (share < shares ? ((share * n) / shares) & -8 : n);
      together(() => {
        for (let share = 0; share < shares; share++) {
          const j = start(share);
          const i = flags & LOWER ? j : 0;
          // prettier-ignore
          post(0, m - i, start(share + 1) - j, k, flags,
            a + i * (flags & TRANSPOSE_A ? aStride : 1), aStride, aImag,
            b + j * (flags & TRANSPOSE_B ? 1 : bStride), bStride, bImag,
            c + i + j * cStride, cStride, cImag);
        }
      });
    },
  };
  try {
    return work({ ...own, kernels, together });
  } finally {
    Atomics.store(counts, POSTED, DISMISSED);
    Atomics.notify(counts, POSTED);
  }
}

/** A member's heap begins at its own packing space, so the leader's addresses are further on. */
function takerOf({ members, memory, counts, calls }: Crew, member: number): () => void {
  const { kernels } = machineOn(memory.subarray(member * PACKING_SPACE));
  const further = (members - 1 - member) * PACKING_SPACE;
  return () => {
    for (let next; (next = Atomics.load(counts, TAKEN)) < Atomics.load(counts, POSTED);) {
      if (Atomics.compareExchange(counts, TAKEN, next, next + 1) !== next) continue;
      const at = (next % RING) * CALL_LENGTH;
      const [kernel, ...numbers] = calls.subarray(at, at + CALL_LENGTH);
      const { name, first } = SHARED[kernel];
      for (let matrix = 0; matrix < 3; matrix++) numbers[first + 3 * matrix] += further;
      (kernels[name] as (...numbers: number[]) => void)(...numbers);
      Atomics.add(counts, FINISHED, 1);
      Atomics.notify(counts, FINISHED);
    }
  };
}

/** Waits until a count is no longer `known`. */
function changed(counts: Int32Array, which: number, known: number): number {
  for (let spin = 0; Atomics.load(counts, which) === known; spin++)
    if (spin > SPINS) Atomics.wait(counts, which, known);
  return Atomics.load(counts, which);
}
