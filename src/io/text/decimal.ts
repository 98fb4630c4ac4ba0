/** Decimal numbers as programs write them, and their correctly rounded doubles. */
import { productError } from "../../linalg/sum.js";
import { plainDecimal } from "../../support/text.js";

/** Within this range no product below overflows, and none loses bits to underflow. */
const MAX_EXPONENT = 250;
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** 10^e = powerHigh + powerLow to 106 bits, at e + MAX_EXPONENT. Filled on first use. */
const powerHigh = new Float64Array(2 * MAX_EXPONENT + 1);
const powerLow = new Float64Array(2 * MAX_EXPONENT + 1);

function tabulatePower(exponent: number): void {
  const shift = exponent < 0 ? 128 + Math.ceil(-exponent * Math.log2(10)) : 0;
  const power = 10n ** BigInt(Math.abs(exponent));
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / power : power;
  const high = Number(scaled);
  const scale = Number(1n << BigInt(shift));
  powerHigh[exponent + MAX_EXPONENT] = high / scale;
  powerLow[exponent + MAX_EXPONENT] = Number(scaled - BigInt(high)) / scale;
}

/** How many digits each of the two parts of a significand may have, to be an exact double. */
const PART_DIGITS = 15;

/**
 * The double nearest to (leading·10^trailingDigits + trailing)·10^exponent, or NaN where this
 * quick route cannot be sure of it. The product is formed to about 100 bits, and accepted if both
 * ends of its error interval round to the same double.
 */
function nearestDouble(
  leading: number,
  trailing: number,
  trailingDigits: number,
  exponent: number,
): number {
  if (trailingDigits > PART_DIGITS || Math.abs(exponent) > MAX_EXPONENT) return NaN;
  const shifted = leading * EXACT_POWERS[trailingDigits];
  const high = shifted + trailing;
  if (high < 2 ** 53 && exponent >= -22 && exponent <= 22) {
    // Both operands are exact, so there is one rounding.
    return exponent < 0 ? high / EXACT_POWERS[-exponent] : high * EXACT_POWERS[exponent];
  }
  const low = trailing - (high - shifted) + productError(leading, EXACT_POWERS[trailingDigits]);

  const at = exponent + MAX_EXPONENT;
  if (powerHigh[at] === 0) tabulatePower(exponent);
  const product = high * powerHigh[at];
  const tail = productError(high, powerHigh[at]) + high * powerLow[at] + low * powerHigh[at];
  const margin = product * 1e-29;
  const above = product + (tail + margin);
  return above === product + (tail - margin) ? above : NaN;
}

const [TAB, LF, CR, SPACE, PLUS, MINUS, POINT, ZERO] = [9, 10, 13, 32, 43, 45, 46, 48];
const [LOWER_D, LOWER_E, LOWER_CASE_BIT] = [100, 101, 32];

/** The number that four bytes spell, the first of them lowest; −1 unless all are digits. */
function fourDigits(word: number): number {
  const digits = word ^ 0x30303030;
  if ((digits | (digits + 0x76767676)) & 0x80808080) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return Math.imul(pairs, 0x00640001) >>> 16;
}

/** Reads plain decimals from bytes that end in a line feed and eight more. */
export class Decimals {
  /** Where the last number that was read ends. */
  end = 0;
  private readonly words: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.words = new DataView(bytes.buffer);
  }

  /**
   * Fills `into` from `next` on, with the numbers that follow `at` on its line, and returns where it
   * has got to. It stops before one that reaches `limit`, has a rare spelling or is nearly a tie.
   */
  read(at: number, limit: number, into: Float64Array, next: number): number {
    const { bytes, words } = this;
    let end = at;
    for (; next < into.length; next++, end = at) {
      let byte = bytes[at];
      while (byte === SPACE || byte === TAB) byte = bytes[++at];
      const sign = 1 - 2 * +(byte === MINUS);
      at += +(byte === MINUS) | +(byte === PLUS);

      const first = at;
      let whole = 0;
      for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at])
        whole = (Math.imul(whole, 10) + byte - ZERO) | 0;
      let digits = at - first;
      if (digits > 9) break;
      if (byte === SPACE && digits > 0 && at < limit) {
        into[next] = sign * whole;
        continue;
      }

      let leading = whole;
      let trailing = 0;
      let trailingDigits = 0;
      let exponent = 0;
      if (byte === POINT) {
        const point = ++at;
        // Four digits at a time: twice into the leading part, and then into the trailing one.
        for (let four; (four = fourDigits(words.getInt32(at, true))) >= 0; at += 4) {
          if (at - point < 8 && digits <= 7) leading = 1e4 * leading + four;
          else {
            trailing = 1e4 * trailing + four;
            trailingDigits += 4;
          }
        }
        for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at], trailingDigits++)
          trailing = 10 * trailing + (byte - ZERO);
        exponent = point - at;
        digits -= exponent;
      }
      if (digits === 0) break;

      if ((byte | LOWER_CASE_BIT) === LOWER_E || (byte | LOWER_CASE_BIT) === LOWER_D) {
        const isNegative = +(bytes[++at] === MINUS);
        const start = (at += isNegative | +(bytes[at] === PLUS));
        let written = 0;
        for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at])
          written = (Math.imul(written, 10) + byte - ZERO) | 0;
        if (at === start || at > start + 4) break;
        exponent += (written ^ -isNegative) + isNegative;
      }
      if (!(byte === SPACE || byte === LF || byte === CR || byte === TAB) || at >= limit) break;
      const value = nearestDouble(leading, trailing, trailingDigits, exponent);
      if (Number.isNaN(value)) break;
      into[next] = sign * value;
    }
    this.end = end;
    return next;
  }
}

const [word, one] = [new Decimals(new Uint8Array(64)), new Float64Array(1)];

/** The number that a word spells in any of the ways of `plainDecimal`, or NaN. */
export function decimalOf(text: string): number {
  const length = Math.min(text.length, 48);
  for (let k = 0; k < length; k++) word.bytes[k] = Math.min(text.charCodeAt(k), 255);
  word.bytes[length] = LF;
  const isPlain = word.read(0, length + 1, one, 0) === 1 && word.end === text.length;
  return isPlain ? one[0] : Number(plainDecimal(text));
}
