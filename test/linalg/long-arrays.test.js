import { expect, test } from "vitest";
import { incoming, outgoing } from "../../src/linalg/runner/long-arrays.js";

// Pages that are never written take no memory.
test("arrays that end beyond 4 GiB pass between threads whole", () => {
  const whole = new Float64Array(new SharedArrayBuffer(2 ** 32 + 64));
  whole[whole.length - 1] = 7;
  const short = { values: Int32Array.of(1, 2), at: NaN };
  const message = { list: [short, whole], pieces: new Map([["end", { re: whole.subarray(-2) }]]) };
  const { list, pieces } = incoming(structuredClone(outgoing(message)));
  expect(list[0]).toEqual(short);
  expect([list[1].length, list[1].at(-1)]).toEqual([2 ** 29 + 8, 7]);
  expect([...pieces.get("end").re]).toEqual([0, 7]);
  expect(outgoing(short)).toBe(short);
});
