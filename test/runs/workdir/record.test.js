import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { crc, sha256 } from "../../../src/runs/workdir/checksum.node.js";
import { checksumOf, readRecord, writeRecord } from "../../../src/runs/workdir/record.node.js";
import { flipBit, scratch } from "./support.js";

const sample = { z: Float64Array.of(1.5), a: [Int32Array.of(-2, 3), -0, -Infinity] };

test("a record has the bytes that the documentation gives", () => {
  const path = join(scratch(), "sample.rec");
  writeRecord(path, sample);
  const line =
    '{"a":[{"$array":0,"type":"int32","length":2},{"$number":"-0"},{"$number":"-Infinity"}],' +
    '"z":{"$array":1,"type":"float64","length":1}}\n';
  const arrays = Buffer.from("feffffff03000000" + "000000000000f83f", "hex");
  const content = Buffer.concat([Buffer.from(line), arrays]);
  const checksum = createHash("sha256").update(content).digest("hex");
  expect(readFileSync(path)).toEqual(Buffer.concat([content, Buffer.from(checksum)]));
  expect(checksumOf(sample)).toBe(checksum);
});

test("CRC-32 has its published check value, however the bytes are divided", () => {
  expect(crc([Buffer.from("1234"), Buffer.from("56789")])).toBe("cbf43926");
});

test("every number comes back with its bits", () => {
  const path = join(scratch(), "any.rec");
  const values = fc.record({
    numbers: fc.array(fc.double(), { maxLength: 600, size: "max" }),
    nested: fc.record({ re: fc.float64Array(), indices: fc.int32Array() }),
    text: fc.fullUnicodeString(),
  });
  const roundTrip = (value) => {
    writeRecord(path, value);
    expect(readRecord(path)).toEqual(value);
  };
  fc.assert(fc.property(values, roundTrip), { seed: 10, numRuns: 30 });
});

test("a view is stored without the rest of its buffer", () => {
  const view = Float64Array.of(1, 2, 3).subarray(1, 2);
  expect(checksumOf({ view })).toBe(checksumOf({ view: Float64Array.of(2) }));
});

test.each([
  ["SHA-256", sha256],
  ["CRC-32", crc],
])("any changed byte, any cut and any addition shows as damage, by %s", (_, checksum) => {
  const path = join(scratch(), "sample.rec");
  expect(readRecord(path, checksum)).toBe("missing");
  writeRecord(path, sample, { checksum });
  expect(readRecord(path, checksum)).toEqual(sample);
  const whole = readFileSync(path);
  for (let position = 0; position < whole.length; position++) {
    writeFileSync(path, whole);
    flipBit(path, position);
    expect(readRecord(path, checksum)).toBe("damaged");
    writeFileSync(path, whole.subarray(0, position));
    expect(readRecord(path, checksum)).toBe("damaged");
  }
  writeFileSync(path, Buffer.concat([whole, Buffer.from("\n")]));
  expect(readRecord(path, checksum)).toBe("damaged");
});
