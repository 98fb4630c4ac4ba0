import { InputError, type Warn } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { plainDecimal } from "../../support/text.js";
import { CHUNK_BYTES, slices, type Source } from "../bytes/source.js";
import { LIMITS, mebibytes } from "../limits.js";
import { nearestDouble, PART_DIGITS } from "./decimal.js";
import { asUtf8 } from "./decode.js";
import { checkLastNumber } from "./last-number.js";

const [TAB, LF, CR, CTRL_Z, SPACE] = [9, 10, 13, 26, 32];
const [BANG, HASH, PERCENT, PLUS, MINUS, POINT, ZERO] = [33, 35, 37, 43, 45, 46, 48];
const [LOWER_D, LOWER_E, LOWER_CASE_BIT] = [100, 101, 32];

/** No token is longer than this, and at least this much is in the buffer when one is begun. */
const LOOKAHEAD = 2048;
/** A promise of less text than this is cheap to follow, up to the line where the file ends. */
const MODEST_BYTES = 2 ** 22;

/** From here on, the leading part of a significand has all its digits. */
const LEADING_FULL = 10 ** (PART_DIGITS - 1);

const decoder = new TextDecoder();

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;
/** The number that four bytes spell, the first of them lowest; −1 unless all are digits. */
function fourDigits(word: number): number {
  const digits = word ^ 0x30303030;
  if ((digits | (digits + 0x76767676)) & 0x80808080) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return 100 * (pairs & 0xff) + (pairs >>> 16);
}
const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;
const startsComment = (byte: number): boolean => byte === PERCENT || byte === HASH || byte === BANG;

/**
 * Reads numbers from streaming text, straight from its bytes. Comments run from %, # or ! to the
 * end of the line. `what` names the thing wanted, for messages.
 */
export class Scanner {
  line = 1;
  /** Holds text in [position, end), followed by a line feed that stops every loop. */
  private readonly buffer: Uint8Array;
  private readonly words: DataView;
  private position = 0;
  private end = 0;
  private exhausted = false;
  private bytesSinceNumber = 0;
  /** Where the last number ended, in the buffer. */
  private numberEnd = -1;
  private numberLine = 1;
  private readonly chunks: Iterator<Uint8Array>;

  constructor(readonly source: Source) {
    const chunkBytes = Math.min(CHUNK_BYTES, source.maxLength + 1);
    this.buffer = new Uint8Array(chunkBytes + LOOKAHEAD + 8);
    this.words = new DataView(this.buffer.buffer);
    this.chunks = slices(asUtf8(source).chunks(), chunkBytes);
    this.lookAhead();
  }

  get place(): string {
    return `${this.source.name}, line ${this.line}`;
  }

  fail(message: string): never {
    throw new InputError(`${this.place}: ${message}`);
  }

  /** Refuses a header that promises more numbers, of two bytes at least, than there can be. */
  expect(numbers: number, what: string): void {
    if (2 * numbers <= Math.max(this.source.maxLength, MODEST_BYTES)) return;
    this.fail(`the header promises ${what}, more than the file can hold`);
  }

  /** Moves to the next token on any line, and tells whether there is one. */
  advance(): boolean {
    while (this.atLineEnd()) if (!this.skipLine()) return false;
    return true;
  }

  /** Moves to the next token on any line, which must exist. */
  seek(what: string): this {
    if (this.advance()) return this;
    this.line = this.numberLine;
    return this.fail(`the file ends here, before ${what}`);
  }

  /** Skips blanks, and tells whether the line has no more tokens. */
  atLineEnd(): boolean {
    const { buffer } = this;
    for (;;) {
      if (this.end - this.position < LOOKAHEAD) this.lookAhead();
      const byte = buffer[this.position];
      if (byte === SPACE || byte === TAB || byte === CTRL_Z) this.position++;
      else if (byte === 0xc2 && buffer[this.position + 1] === 0xa0) this.position += 2;
      else return isLineEnd(byte) || startsComment(byte);
    }
  }

  /** Requires that the line holds nothing more. */
  endLine(after: string): void {
    if (!this.atLineEnd()) this.fail(`expected nothing after ${after}, got ${quote(this.token())}`);
  }

  toLineEnd(): void {
    const { buffer } = this;
    do {
      while (!isLineEnd(buffer[this.position])) this.position++;
      if (this.end - this.position < LOOKAHEAD) this.lookAhead();
    } while (!isLineEnd(buffer[this.position]));
  }

  /** Moves to the start of the next line, and tells whether there is one. */
  skipLine(): boolean {
    this.toLineEnd();
    if (this.position >= this.end) return false;
    const { buffer } = this;
    const pair = buffer[this.position] === CR && buffer[this.position + 1] === LF;
    this.position = Math.min(this.position + (pair ? 2 : 1), this.end);
    this.line++;
    return true;
  }

  /** The rest of the line, comment included, without moving. A very long line is cut. */
  peekLine(): string {
    this.lookAhead();
    let end = this.position;
    while (!isLineEnd(this.buffer[end]) && end < this.position + LOOKAHEAD) end++;
    return decoder.decode(this.buffer.subarray(this.position, end));
  }

  /** Moves past the lines of words that stand above the first number. */
  skipTitles(): void {
    while (this.advance() && !fieldsOf(this.peekLine()).every(plainDecimal)) this.skipLine();
  }

  /** The next number on this line, correctly rounded. */
  number(what: string): number {
    if (this.atLineEnd()) this.fail(`the line ends before ${what}`);
    const value = this.scan();
    if (!Number.isFinite(value)) this.failAtToken(`a finite number for ${what}`);
    return value;
  }

  /** The next number on this line, which must be whole and within the bounds. */
  integer(what: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
    const value = this.atLineEnd() ? this.number(what) : (this.shortInteger() ?? this.number(what));
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most}`;
    return this.fail(`expected a whole number from ${range} for ${what}, got ${value}`);
  }

  /** Reads the rest of the line if it is just enough numbers to fill `into`; else stays put. */
  tryNumbers(into: Float64Array): boolean {
    this.lookAhead();
    const start = this.position;
    let count = 0;
    while (this.position - start < LOOKAHEAD - 1) {
      const byte = this.buffer[this.position];
      if (byte === SPACE || byte === TAB) this.position++;
      else if (count < into.length && Number.isFinite((into[count] = this.scan()))) count++;
      else break;
    }
    const next = this.buffer[this.position];
    if (count === into.length && (isLineEnd(next) || startsComment(next))) return true;
    this.position = start;
    return false;
  }

  /** Requires the end of the file. That also verifies the checksum of a compressed source. */
  finish(after: string, warn: Warn): void {
    if (this.advance()) this.fail(`the file goes on after ${after}`);
    this.line = this.numberLine;
    if (this.numberEnd !== this.end) return;
    const tail = this.buffer.subarray(Math.max(0, this.end - LOOKAHEAD), this.end);
    checkLastNumber(decoder.decode(tail), this.place, warn);
  }

  private failAtToken(expected: string): never {
    const token = this.token();
    let hint = "";
    if (token.includes("**")) hint = "; Fortran writes stars for a value too wide for its field";
    if (/\d,\d/.test(token)) hint = "; write decimal points, and blanks between numbers";
    this.fail(`expected ${expected}, got ${quote(token)}${hint}`);
  }

  /** Moves past the token here if it is up to nine digits, and returns their number. */
  private shortInteger(): number | undefined {
    const { buffer, position } = this;
    let at = position;
    let value = 0;
    for (; isDigit(buffer[at]) && at < position + 9; at++)
      value = (10 * value + buffer[at] - ZERO) | 0;
    if (at === position || !(buffer[at] === SPACE || isLineEnd(buffer[at]))) return undefined;
    this.passNumber(at);
    return value;
  }

  /** Parses the token here and moves past it; or returns a non-finite value and stays. */
  private scan(): number {
    const { buffer } = this;
    let at = this.position;
    const negative = buffer[at] === MINUS;
    if (negative || buffer[at] === PLUS) at++;

    // The significant digits fill `leading` first, then `trailing`.
    const first = at;
    let leading = 0;
    let trailing = 0;
    let trailingDigits = 0;
    let point = -1;
    for (; ; at++) {
      const byte = buffer[at];
      if (isDigit(byte)) {
        if (leading < LEADING_FULL) {
          leading = 10 * leading + (byte - ZERO);
        } else {
          trailing = 10 * trailing + (byte - ZERO);
          trailingDigits++;
        }
      } else if (byte === POINT && point < 0) {
        point = at;
        for (; leading < LEADING_FULL / 1000; at += 4) {
          const four = fourDigits(this.words.getInt32(at + 1, true));
          if (four < 0) break;
          leading = 10_000 * leading + four;
        }
      } else break;
    }
    if (at === first + (point < 0 ? 0 : 1)) return this.scanSlowly();

    let exponent = point < 0 ? 0 : point + 1 - at;
    const letter = buffer[at] | LOWER_CASE_BIT;
    if (letter === LOWER_E || letter === LOWER_D) {
      const sign = buffer[++at] === MINUS ? -1 : 1;
      if (sign < 0 || buffer[at] === PLUS) at++;
      if (!isDigit(buffer[at])) return NaN;
      let written = 0;
      while (isDigit(buffer[at])) written = 10 * written + (buffer[at++] - ZERO);
      exponent += sign * written;
    }
    const ended = buffer[at] === SPACE || buffer[at] === TAB || isLineEnd(buffer[at]);
    if (!ended || at - this.position >= LOOKAHEAD) return this.scanSlowly();

    const value = nearestDouble(leading, trailing, trailingDigits, exponent);
    if (!Number.isFinite(value)) return this.scanSlowly();
    this.passNumber(at);
    return negative ? -value : value;
  }

  /** Rare spellings, extreme exponents and near ties go through a string. */
  private scanSlowly(): number {
    const end = this.tokenEnd();
    const value = end - this.position < LOOKAHEAD ? Number(plainDecimal(this.token())) : NaN;
    if (Number.isFinite(value)) this.passNumber(end);
    return value;
  }

  private passNumber(end: number): void {
    this.position = this.numberEnd = end;
    this.numberLine = this.line;
    this.bytesSinceNumber = 0;
  }

  private tokenEnd(): number {
    const { buffer } = this;
    for (let at = this.position; ; at++) {
      const byte = buffer[at];
      if (byte === SPACE || byte === TAB || isLineEnd(byte) || startsComment(byte)) return at;
      if (byte === CTRL_Z || (byte === 0xc2 && buffer[at + 1] === 0xa0)) return at;
    }
  }

  private token(): string {
    return decoder.decode(this.buffer.subarray(this.position, this.tokenEnd()));
  }

  /** Refills the buffer if it is running out. */
  private lookAhead(): void {
    while (!this.exhausted && this.end - this.position < LOOKAHEAD) {
      const { done, value: chunk } = this.chunks.next();
      if (done) {
        this.exhausted = true;
      } else {
        this.buffer.copyWithin(0, this.position, this.end);
        this.end -= this.position;
        this.numberEnd -= this.position;
        this.position = 0;
        this.buffer.set(chunk, this.end);
        this.end += chunk.length;
        this.bytesSinceNumber += chunk.length;
      }
      this.buffer[this.end] = LF;
      if (this.bytesSinceNumber > LIMITS.fillerBytes) {
        this.fail(`no number in ${mebibytes(LIMITS.fillerBytes)} of text, which is the limit`);
      }
    }
  }
}

/** The words of a line, without its comment. */
export function fieldsOf(line: string): string[] {
  return line.replace(/[%#!].*/, "").match(/\S+/g) ?? [];
}
