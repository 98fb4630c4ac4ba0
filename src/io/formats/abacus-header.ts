import type { Atoms } from "../../electronic/models/structure/atoms.js";
import { head, type Source } from "../bytes/source.js";
import { asUtf8 } from "../text/decode.js";
import { Lines } from "../text/lines.js";
import { fieldsOf, Scanner } from "../text/scanner.js";
import { readPoscar } from "./atoms/poscar.js";

/** A line that only an ABACUS file has, with either header. */
export const ABACUS_MARK = /^\s*(matrix\s+dimension\s+of\s|[-\s]*ionic[\s_]+step\s)/i;
export const STEP_LINE = /^[-\s]*(ionic[\s_]+)?step\b/i;

/** No header says that values are complex: only their parentheses do. */
const COMPLEX_VALUE = /^[ \t]*(\d+[ \t]*)?\(\s*[+-]?[\d.]/m;
const [OPEN, CLOSE, COMMA, BLANK] = [40, 41, 44, 32];

/** A scanner to which a complex value, (re,im), is two numbers. */
export function abacusScanner(given: Source): { scanner: Scanner; complex: boolean } {
  const source = asUtf8(given);
  const complex = COMPLEX_VALUE.test(new TextDecoder().decode(head(source, 2 ** 21)));
  return { scanner: new Scanner(complex ? withoutParentheses(source) : source), complex };
}

function withoutParentheses(source: Source): Source {
  return {
    ...source,
    *chunks(keep) {
      for (const chunk of source.chunks(keep)) {
        yield chunk.map((byte) =>
          byte === OPEN || byte === CLOSE || byte === COMMA ? BLANK : byte,
        );
      }
    },
  };
}

export interface AbacusHeader {
  /** As in H(R), in capitals. */
  readonly letter: string;
  readonly dimension: number;
  readonly blocks: number;
  readonly channels?: number;
  readonly atoms?: Atoms;
  /** Whether the one block is a sum over R. */
  readonly isFolded?: boolean;
}

/** Leaves the scanner before the first block. */
export function readAbacusHeader(scanner: Scanner): AbacusHeader {
  while (scanner.advance() && !ABACUS_MARK.test(scanner.peekLine())) {
    if (scanner.line > 10) break;
    scanner.skipLine();
  }
  return /ionic/i.test(scanner.peekLine()) ? newHeader(scanner) : oldHeader(scanner);
}

function oldHeader(scanner: Scanner): AbacusHeader {
  const [[letter, dimension], [, blocks]] = ["Dimension", "number"].map((word) => {
    const line = scanner.seek(`"Matrix ${word} of H(R)"`).peekLine().replace(/\s+/g, " ");
    const found = new RegExp(`^matrix ${word} of (\\w+)\\W+r\\W+(\\d+) ?([#!%].*)?$`, "i").exec(
      line,
    );
    if (!found || Number(found[2]) < 1) {
      scanner.fail(`expected ABACUS's "Matrix ${word} of H(R): n", with n from 1 up`);
    }
    scanner.skipLine();
    return [found[1].toUpperCase(), Number(found[2])] as const;
  });
  return { letter, dimension, blocks };
}

function newHeader(scanner: Scanner): AbacusHeader {
  const comments = (): string => {
    let text = "";
    while (scanner.atLineEnd()) {
      text += `${scanner.peekLine()}\n`;
      if (!scanner.skipLine()) break;
    }
    return text;
  };
  scanner.skipLine();
  const letter = /(\w+)(?:\(R\)| R )/i.exec(comments())?.[1];
  const [channels, , dimension, blocks] = [
    "the number of spin channels",
    "the spin channel",
    "the dimension",
    "the number of blocks",
  ].map((what) => scanner.seek(what).integer(what, 1));

  scanner.endLine("the number of blocks");
  scanner.seek("the cell");
  const [above, cell] = [scanner.line - 1, [] as string[]];
  let isFolded = false;
  for (let isPastMode = false; ;) {
    const line = scanner.peekLine();
    if (isPastMode && /^-?\d+ -?\d+ -?\d+ \d+$/.test(fieldsOf(line).join(" "))) break;
    isPastMode ||= /^\s*(direct|cartesian)/i.test(line);
    isFolded ||= /^\s*#\s*representation:.*(gamma|folded)/i.test(line);
    cell.push(line);
    if (!isPastMode && cell.length > 30) scanner.fail('expected the cell, with a line "Direct"');
    if (!scanner.skipLine()) scanner.fail("the file ends here, before its first block");
  }
  const atoms = readPoscar(new Lines(cell.join("\n"), scanner.source.name, above));
  return { letter: letter?.toUpperCase() ?? "", dimension, blocks, channels, atoms, isFolded };
}
