import { InputError, type Warn } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { plainDecimal } from "../../support/text.js";
import { CHUNK_BYTES, slices, type Source } from "../bytes/source.js";
import { LIMITS, mebibytes } from "../limits.js";
import { Decimals } from "./decimal.js";
import { asUtf8 } from "./decode.js";
import { checkLastNumber } from "./last-number.js";

const [TAB, LF, CR, CTRL_Z, SPACE] = [9, 10, 13, 26, 32];
const [BANG, HASH, PERCENT] = [33, 35, 37];

/** No token is longer than this, and at least this much is in the buffer when one is begun. */
const LOOKAHEAD = 2048;
/** A promise of less text than this is cheap to follow, up to the line where the file ends. */
const MODEST_BYTES = 2 ** 22;

type Bounds = readonly [least: number, most: number];

const decoder = new TextDecoder();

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
  private readonly decimals: Decimals;
  private readonly one = new Float64Array(1);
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
    this.buffer = new Uint8Array(chunkBytes + LOOKAHEAD + 16);
    this.decimals = new Decimals(this.buffer);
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
    const value = this.readPlain(this.one, 0) ? this.one[0] : this.readRare();
    if (!Number.isFinite(value)) this.failAtToken(`a finite number for ${what}`);
    return value;
  }

  /** The next number on this line, which must be whole and within the bounds. */
  integer(what: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
    return this.whole(this.number(what), what, least, most);
  }

  /** The same check of a number that has been read from this line. */
  whole(value: number, what: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most}`;
    return this.fail(`expected a whole number from ${range} for ${what}, got ${value}`);
  }

  /** Fills `into` from this line, or with `crosses` from any. `bounds` ask for whole numbers. */
  numbers(into: Float64Array, what: string, crosses: boolean, bounds?: Bounds): Float64Array {
    for (let next = 0; next < into.length;) {
      const first = next;
      if (crosses) this.seek(what);
      next = this.readPlain(into, first);
      if (next === first) into[next++] = this.number(what);
      for (let k = first; bounds && k < next; k++) this.whole(into[k], what, bounds[0], bounds[1]);
    }
    return into;
  }

  /** From the end of a line, reads the next if that is just enough plain numbers to fill `into`. */
  tryNextLine(into: Float64Array): boolean {
    if (this.end - this.position < LOOKAHEAD) this.lookAhead();
    const { buffer, decimals, position } = this;
    const feed = position + +(buffer[position] === CR);
    if (buffer[feed] !== LF || feed >= this.end) return false;
    if (decimals.read(feed + 1, this.limit, into, 0) < into.length) return false;
    let end = decimals.end;
    while (buffer[end] === SPACE) end++;
    if (!isLineEnd(buffer[end]) || end >= this.limit) return false;
    this.line++;
    this.passNumber(decimals.end);
    this.position = end;
    return true;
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

  /** A token that reaches this far may go on in the next chunk. */
  private get limit(): number {
    return this.exhausted ? this.end + 1 : this.end;
  }

  private readPlain(into: Float64Array, first: number): number {
    const next = this.decimals.read(this.position, this.limit, into, first);
    if (next > first) this.passNumber(this.decimals.end);
    return next;
  }

  /** Rare spellings, extreme exponents and near ties go through a string. */
  private readRare(): number {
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
