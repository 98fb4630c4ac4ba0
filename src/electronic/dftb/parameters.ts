/** A set of SKF files, as far as some elements need it. */
import { cached } from "../../support/cached.js";
import { InputError } from "../../support/errors.js";
import { host } from "../../support/platform/host.node.js";
import { quote } from "../../support/quote.js";
import { decodeText } from "../../support/text.js";
import { readSkf, type SkfFile } from "./skf.js";

/** A folder; or files by their names, such as "O-H.skf", where there are no folders. */
export type SkfSource = string | Readonly<Record<string, Uint8Array | string>>;

/** For each element: a record, or text such as "Si=d,S=p". */
export type ByElement<Value> = string | Readonly<Record<string, Value>>;

export const SHELL_NAMES = ["s", "p", "d"] as const;

/** The highest shells in the sets mio, pbc, 3ob and auorg. Heavier elements have d. */
const USUAL_SHELLS = ["H He", "Li Be B C N O F Ne Na Mg Al Si K Ca"].map((names) =>
  names.split(" "),
);

/** 3ob's ∂U/∂n, in hartree. */
// prettier-ignore
export const HUBBARD_DERIVATIVES: Readonly<Record<string, number>> = {
  Br: -0.0573, C: -0.1492, Ca: -0.034, Cl: -0.0697, F: -0.1623, H: -0.1857, I: -0.0433, K: -0.0339,
  Mg: -0.02, N: -0.1535, Na: -0.0454, O: -0.1575, P: -0.14, S: -0.11, Zn: -0.03,
};

/** Reads each file when it is first needed. */
export class SkfSet {
  private readonly files = new Map<string, SkfFile>();
  private readonly names: readonly string[];
  private readonly place: string;

  constructor(readonly source: SkfSource) {
    this.place = typeof source === "string" ? source : "the parameters";
    if (typeof source === "object" && source !== null) this.names = Object.keys(source);
    else if (typeof source === "string" && host.listFolder)
      this.names = this.reading(() => host.listFolder?.(source) ?? []);
    else
      throw new InputError(
        "dftb needs its parameters: a folder of SKF files (--parameters), or those files by name",
      );
    if (!this.names.some((name) => /\.skf$/i.test(name)))
      throw new InputError(
        `there is no .skf file in ${this.place}: name the folder that holds them`,
      );
  }

  /** The lower shell of each integral is on the first atom. */
  pair(first: string, second: string): SkfFile {
    return cached(this.files, `${first}-${second}`, () => {
      const name = this.nameOf(first, second);
      if (!name)
        throw new InputError(
          `there is no file ${first}-${second}.skf in ${this.place}, and ${first} and ${second} need it`,
        );
      const { source } = this;
      const path = typeof source === "string" ? `${source.replace(/[/\\]$/, "")}/${name}` : name;
      const content =
        typeof source === "string" ? this.reading(() => host.readFile?.(path) ?? "") : source[name];
      const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
      return readSkf(decodeText(bytes, path), path, first === second);
    });
  }

  /** The highest angular momentum of each element. */
  momentaOf(elements: readonly string[], shells: ByElement<string> = {}): number[] {
    const given = byElement("shells", shells, elements);
    return elements.map((element) => {
      if (!this.nameOf(element, element)) {
        const known = this.names.flatMap((name) => /^(\w+)-\1\.skf$/i.exec(name)?.[1] ?? []).sort();
        throw new InputError(
          `there is no element ${quote(element)} in ${this.place}, which has ${known.join(", ") || "none"}`,
        );
      }
      const usual = USUAL_SHELLS.findIndex((names) => names.includes(element));
      const shell = String(given.get(element) ?? SHELL_NAMES.at(usual));
      const momentum = (SHELL_NAMES as readonly string[]).indexOf(shell);
      if (momentum < 0)
        throw new InputError(
          `the highest shell of ${element} must be s, p or d, got ${quote(shell)}`,
        );
      const left = this.pair(element, element).atom?.occupations.findLastIndex(Boolean) ?? 0;
      if (left > momentum)
        throw new InputError(
          `${element} has electrons in its ${SHELL_NAMES[left]} shell: give --shells ${element}=${SHELL_NAMES[left]}`,
        );
      return momentum;
    });
  }

  private nameOf(first: string, second: string): string | undefined {
    const wanted = `${first}-${second}.skf`.toLowerCase();
    return this.names.find((name) => name.toLowerCase() === wanted);
  }

  private reading<T>(read: () => T): T {
    try {
      return read();
    } catch (cause) {
      throw new InputError(
        `cannot read the parameters in ${this.place}: ${(cause as Error).message}`,
        { cause },
      );
    }
  }
}

/** A name that differs from an element's only in its case is a slip, and would be ignored in silence. */
export function byElement(
  option: string,
  given: ByElement<string | number>,
  elements: readonly string[],
): Map<string, string | number> {
  const pairs =
    typeof given === "string"
      ? given.split(",").map((pair) => pair.split(/[=:]/).map((word) => word.trim()))
      : Object.entries(given);
  for (const [name, value, more] of pairs) {
    const isSlip =
      !/^[A-Z]/.test(String(name)) ||
      elements.some((e) => e !== name && e.toLowerCase() === String(name).toLowerCase());
    if (isSlip || value === undefined || value === "" || more !== undefined)
      throw new InputError(
        `${option} takes an element's symbol and its value, as in O=…,H=…; got ${JSON.stringify(given)}`,
      );
  }
  return new Map(pairs as [string, string | number][]);
}
