import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { NOT_TEXT } from "../../support/text.js";
import { decimalOf } from "./decimal.js";

/** Reads a text whose lines are known by their position. `what` names the thing wanted. */
export class Lines {
  private at = 0;

  /** `line` is the number of lines that come before the text in its file. */
  constructor(
    private readonly text: string,
    readonly name: string,
    private line = 0,
  ) {}

  fail(message: string): never {
    throw new InputError(`${this.name}, line ${Math.max(this.line, 1)}: ${message}`);
  }

  /** The next line, blank or not; undefined past the last. */
  take(): string | undefined {
    if (this.at >= this.text.length) return undefined;
    const start = this.at;
    this.at = this.text.indexOf("\n", start) + 1 || this.text.length;
    this.line++;
    return this.text.slice(start, this.at).trim();
  }

  /** The words of the next line that has any before its comment; undefined if there is none. */
  tryWords(): string[] | undefined {
    for (let line = this.take(); line !== undefined; line = this.take()) {
      const words = wordsOf(line);
      if (words.length > 0) return words;
    }
    return undefined;
  }

  /** The same, without moving on. */
  peekWords(): string[] {
    return new Lines(this.text.slice(this.at), this.name).tryWords() ?? [];
  }

  /** A name. Two that are not text could pass for one. */
  label(word: string): string {
    if (!word.includes(NOT_TEXT)) return word;
    return this.fail(`the name ${quote(word)} is not UTF-8; save the file as UTF-8`);
  }

  words(what: string): string[] {
    return this.tryWords() ?? this.fail(`the file ends here, before ${what}`);
  }

  number(word: string | undefined, what: string): number {
    if (word === undefined) this.fail(`the line ends before ${what}`);
    const value = decimalOf(word);
    if (Number.isFinite(value)) return value;
    const hint = /\d,\d/.test(word) ? "; write decimal points, and blanks between numbers" : "";
    return this.fail(`expected a finite number for ${what}, got ${quote(word)}${hint}`);
  }

  count(word: string | undefined, what: string, least = 1): number {
    const value = this.number(word, what);
    if (Number.isSafeInteger(value) && value >= least) return value;
    return this.fail(`expected a whole number from ${least} up for ${what}, got ${value}`);
  }

  vector(words: readonly string[], first: number, what: string): number[] {
    return [0, 1, 2].map((k) => this.number(words[first + k], what));
  }

  /** Room for the positions of `count` atoms, if the rest of the text can hold so many. */
  positions(count: number): Float64Array {
    if (count > Math.max(this.text.length - this.at, 1e5)) {
      this.fail(`the header promises ${count} atoms, more than the file can hold`);
    }
    return new Float64Array(3 * count);
  }
}

/** The words of a line, up to a comment. Text in double quotes is one word. */
export function wordsOf(line: string): string[] {
  if (line.startsWith("```")) return [];
  if (!/["#!]/.test(line)) return line.match(/\S+/g) ?? [];
  const words = line.match(/"(?:[^"\\]|\\.)*"|[#!].*|[^\s#!]+/g) ?? [];
  return words.filter((word) => !/^[#!]/.test(word)).map((word) => word.replace(/^"(.*)"$/, "$1"));
}
