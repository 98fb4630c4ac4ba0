import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesSource } from "../../src/io/bytes/source.js";
import { Scanner } from "../../src/io/text/scanner.js";

const scannerOf = (text) => new Scanner(bytesSource(Buffer.from(text), "numbers"));

/** The tokens that the scanner reads otherwise than JavaScript's own, correctly rounded, parser. */
function misread(tokens) {
  const scanner = scannerOf(tokens.join(" "));
  return tokens.filter((token) => !Object.is(scanner.number("a value"), Number(token)));
}

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 8, numRuns, unbiased: true });
const significands = sample(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), 4000);

test("doubles of every size, printed to any number of digits, are correctly rounded", () => {
  const tokens = significands.flatMap((bits, k) => {
    const value =
      (Number(bits) / 2 ** 52) * (k % 2 ? 2 ** ((k % 2090) - 1070) : -(2 ** ((k % 61) - 30)));
    return [String(value), ...[5, 14, 15, 16, 18, 24, 29, 35].map((n) => value.toExponential(n))];
  });
  expect(misread(tokens)).toEqual([]);
});

test("numbers at and next to the midpoint of two doubles are correctly rounded", () => {
  const tokens = significands.flatMap((bits, k) => {
    const places = k % 40;
    const midpoint = (2n * bits + 1n) * 5n ** BigInt(places);
    return [-1n, 0n, 1n].map((step) => `${midpoint + step}e-${places}`);
  });
  const extremes = [
    "2.2250738585072011e-308",
    "4.9e-324",
    "1.7976931348623157e308",
    "1e23",
    "-0.0",
  ];
  expect(misread([...tokens, ...extremes, "0e999", `0.${"0".repeat(400)}7e401`])).toEqual([]);
});

test.each([
  ["1.0D-3", 1e-3],
  ["1.0-100", 1e-100],
  ["-.25+101", -0.25e101],
  ["+1.", 1],
  ["−2.5q0", -2.5],
  ["7!comment", 7],
])("%s is read as %d", (token, value) => {
  expect(scannerOf(token).number("a value")).toBe(value);
});

test.each([
  "1-2",
  "1.5-2.5",
  "1,5",
  "1e",
  "1e999",
  ".",
  "-",
  "0x10",
  "NaN",
  "Infinity",
  "1.2.3",
  "1_000",
])("%s is refused, with its line", (token) => {
  const scanner = scannerOf(`% comment\r\n\r\n${token}\r\n`).seek("a value");
  expect(() => scanner.number("a value")).toThrow(
    `numbers, line 3: expected a finite number for a value, got "${token}"`,
  );
});

test("numbers and line ends survive being cut between chunks", () => {
  const lines = significands.map((bits) => `${Number(bits) / 7e15}\r\n`);
  const bytes = Buffer.from(lines.join(""));
  for (const length of [1, 7, 2048]) {
    const chunks = function* () {
      for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
    };
    const scanner = new Scanner({ name: "numbers", maxLength: bytes.length, chunks });
    const found = lines.map(() => [scanner.seek("a value").number("a value"), scanner.line]);
    expect(found).toEqual(lines.map((line, k) => [Number(line), k + 1]));
  }
});

test("runs and lines of numbers are read whole across the ends of chunks", () => {
  const values = significands.flatMap((bits) =>
    Array.from({ length: 9 }, (_, k) => (Number(bits) - 2 ** 52) / 7 ** (9 + 2 * k)),
  );
  const run = scannerOf(values.join(" ")).numbers(
    new Float64Array(values.length),
    "a value",
    false,
  );
  expect([...run]).toEqual(values);

  const scanner = scannerOf(`\n${values.map((x, k) => x + (k % 3 < 2 ? " " : " \r\n")).join("")}`);
  const [row, found] = [new Float64Array(3), []];
  while (scanner.tryNextLine(row)) found.push(...row);
  expect(found).toEqual(values);
  expect(scanner.line).toBe(1 + values.length / 3);
});
