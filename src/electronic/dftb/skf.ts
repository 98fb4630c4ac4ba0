/** One Slater-Koster file of dftb.org's, in its own bohr and hartree. */
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { plainDecimal } from "../../support/text.js";

/** The integrals of a row, of H and then of S: ddσ ddπ ddδ pdσ pdπ ppσ ppπ sdσ spσ ssσ. */
export const INTEGRALS = 10;
const LEAST_ROWS = 9;

/** Each by angular momentum. */
export interface FreeAtom {
  readonly energies: readonly number[];
  readonly occupations: readonly number[];
  /** That of the s shell. */
  readonly hubbard: number;
}

/** Σ c_n (r − origin)ⁿ, from r = `from` on. */
export interface Piece {
  readonly from: number;
  readonly origin: number;
  readonly coefficients: readonly number[];
}

export interface Repulsion {
  readonly cutoff: number;
  readonly pieces: readonly Piece[];
  /** Before the first piece it is exp(−a₁r + a₂) + a₃. */
  readonly core: readonly number[];
}

export interface SkfFile {
  readonly step: number;
  readonly table: Float64Array;
  readonly atom?: FreeAtom;
  readonly repulsion: Repulsion;
}

export function readSkf(text: string, name: string, isAlike: boolean): SkfFile {
  const lines = new ListInput(text, name);
  if (/^\s*@/.test(text))
    lines.fail("it is in the extended format, for f shells, which is not read");
  const [step, points] = lines.numbers(2, "the grid's step and its number of points");
  if (!(step > 0 && Number.isInteger(points) && points >= LEAST_ROWS && points <= lines.count))
    lines.fail(
      `expected a step above 0 and from ${LEAST_ROWS} to ${lines.count} points, one for a line, got ${step} and ${points}`,
    );
  const own = isAlike
    ? lines.numbers(10, "the energies, U and occupations of the atom")
    : undefined;
  if (
    own &&
    !(own[6] > 0 && own.slice(7).every((electrons, k) => electrons >= 0 && electrons <= 10 - 4 * k))
  )
    lines.fail("expected a U above 0, and occupations that the shells can hold");
  const atom = own && {
    energies: own.slice(0, 3).reverse(),
    hubbard: own[6],
    occupations: own.slice(7).reverse(),
  };
  const [, ...polynomial] = lines.numbers(10, "the mass and the polynomial repulsion");
  // As in DFTB+, the last point is not used.
  const table = new Float64Array(2 * INTEGRALS * (points - 1));
  for (let row = 0; row < points - 1; row++)
    table.set(lines.numbers(2 * INTEGRALS, `row ${row + 1} of ${points - 1}`), 2 * INTEGRALS * row);
  if (lines.skipTo("spline")) return { step, table, atom, repulsion: readSpline(lines) };

  // Where a spline follows, the polynomial is only a filler, and the file has lost its repulsion.
  if (polynomial.every((c) => c === polynomial[0]))
    lines.fail(
      "there is neither a spline nor a polynomial for the repulsion: the file is cut short, or only for bands",
    );
  // Σ c_n (cutoff − r)ⁿ, from n = 2.
  const cutoff = polynomial[8];
  const coefficients = [0, 0, ...polynomial.slice(0, 8).map((c, n) => (n % 2 ? -c : c))];
  return {
    step,
    table,
    atom,
    repulsion: { cutoff, core: [], pieces: [{ from: 0, origin: cutoff, coefficients }] },
  };
}

function readSpline(lines: ListInput): Repulsion {
  const [count, cutoff] = lines.numbers(2, "the spline's number of pieces and its cutoff");
  if (!(Number.isInteger(count) && count >= 1 && count <= lines.count))
    lines.fail(`expected the spline's number of pieces, got ${count}`);
  const core = lines.numbers(3, "the repulsion's exponential");
  let reached: number | undefined;
  const pieces = Array.from({ length: count }, (_, k) => {
    const [from, to, ...coefficients] = lines.numbers(
      k < count - 1 ? 6 : 8,
      `piece ${k + 1} of ${count}`,
    );
    if (!(to > from) || Math.abs(from - (reached ?? from)) > 1e-6)
      lines.fail(`the piece from ${from} to ${to} does not go on from the one before`);
    reached = to;
    return { from, origin: from, coefficients };
  });
  return { cutoff: Math.min(cutoff, reached ?? cutoff), core, pieces };
}

/** Fortran's list input: commas or blanks, repeat counts such as 20*0.0, and anything after the last number wanted. */
class ListInput {
  private readonly lines: string[];
  private line = 0;

  constructor(
    text: string,
    private readonly name: string,
  ) {
    this.lines = text.split("\n");
  }

  get count(): number {
    return this.lines.length;
  }

  fail(message: string): never {
    throw new InputError(`${this.name}, line ${Math.max(this.line, 1)}: ${message}`);
  }

  numbers(count: number, what: string): number[] {
    while (this.lines[this.line]?.trim() === "") this.line++;
    if (this.line >= this.count) this.fail(`the file ends before ${what}`);
    const numbers: number[] = [];
    for (const word of this.lines[this.line++].split(/[\s,]+/)) {
      if (word === "" || numbers.length >= count) continue;
      const star = word.indexOf("*");
      const [repeats, value] = [
        star < 0 ? 1 : Number(word.slice(0, star)),
        Number(plainDecimal(word.slice(star + 1))),
      ];
      if (!(Number.isInteger(repeats) && repeats > 0 && Number.isFinite(value)))
        this.fail(`expected a number of ${what}, got ${quote(word)}`);
      for (let k = 0; k < repeats && numbers.length < count; k++) numbers.push(value);
    }
    if (numbers.length < count)
      this.fail(`expected ${count} numbers for ${what}, got ${numbers.length}`);
    return numbers;
  }

  /** Goes past the next line that is this word, if there is one. */
  skipTo(word: string): boolean {
    const found = this.lines.findIndex(
      (line, k) => k >= this.line && line.trim().toLowerCase() === word,
    );
    if (found >= 0) this.line = found + 1;
    return found >= 0;
  }
}
