import type { Complex } from "../linalg/complex.js";
import { readBytes } from "../support/platform/bytes.js";

/** How a flag's text is read. `read` gives undefined for a text that is not `expected`. */
export interface ValueType<T> {
  readonly expected: string;
  readonly read: (text: string) => T | undefined;
}

const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const REAL = new RegExp(`^[+-]?${UNSIGNED}$`, "i");
const COMPLEX = new RegExp(
  `^(?:([+-]?${UNSIGNED})\\s*(?=[+-]))?([+-]?)\\s*(${UNSIGNED})?[ij]$`,
  "i",
);
const QUANTITY = new RegExp(`^[+−-]?${UNSIGNED}\\s*([\\p{L}°][\\p{L}° /]*)?$`, "iu");
const ENDS_IN_UNIT = /^(.*?[\d.)][ij]?)\s*(\p{L}{2,}|(?<=\s)J)$/u;

function readReal(text: string): number | undefined {
  return REAL.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** Text that the library reads: a path or an expression. */
export const text = (expected: string): ValueType<string> => ({
  expected,
  read: (given) => (given.trim() === "" ? undefined : given),
});

export const path = text("a file's name");

/** A number, perhaps with a unit, which the library converts once it knows the system's own. */
export const quantity = (expected: string): ValueType<string> => ({
  expected,
  read: (given) => (QUANTITY.test(given.trim()) ? given : undefined),
});

export const energy = quantity('an energy such as -0.1 or "25 meV"');

export const real: ValueType<number> = { expected: "a number", read: readReal };

export const wholeFrom = (least: number): ValueType<number> => ({
  expected: `a whole number from ${least} up`,
  read: (given) => {
    const value = readReal(given);
    return value !== undefined && Number.isSafeInteger(value) && value >= least ? value : undefined;
  },
});

export const bytes: ValueType<number> = {
  expected: "a size such as 8GB or 500MB",
  read: readBytes,
};

export interface ComplexEnergy extends Complex {
  readonly unit?: string;
}

export const complexEnergy: ValueType<ComplexEnergy> = {
  expected: 'a number such as -0.1, 2i, 0.1+0.003i or "10+3i meV"',
  read: (given) => {
    const [, number = given, unit] = ENDS_IN_UNIT.exec(given.trim()) ?? [];
    const bare = number
      .trim()
      .replaceAll("−", "-")
      .replace(/^\((.*)\)$/, "$1");
    // A lone J may be the joule, as it is for other flags, or the imaginary unit, as in Python.
    if (bare.endsWith("J") && REAL.test(bare.slice(0, -1))) return undefined;
    const parts = COMPLEX.exec(bare);
    const re = readReal(parts ? (parts[1] ?? "0") : bare);
    const im = parts ? readReal(parts[2] + (parts[3] ?? "1")) : 0;
    return re === undefined || im === undefined ? undefined : { re, im, unit };
  },
};

/** One of the choices, in any letter case. */
export const oneOf = <const T extends string | number>(choices: readonly T[]): ValueType<T> => ({
  expected: `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`,
  read: (given) => choices.find((choice) => String(choice) === given.trim().toLowerCase()),
});

/** One to three items, one for each axis. */
export const perAxis = <T>(item: ValueType<T>, expected: string): ValueType<T[]> => ({
  expected,
  read: (given) => {
    const items = given.split(/[x×,]/i).map(item.read);
    return items.length <= 3 && items.every((value) => value !== undefined) ? items : undefined;
  },
});

export const size = perAxis(wholeFrom(1), "one to three whole numbers from 1 up, as in 64x64");
