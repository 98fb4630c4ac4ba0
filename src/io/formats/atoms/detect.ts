import { plainDecimal } from "../../../support/text.js";
import { wordsOf } from "../../text/lines.js";

export const ATOM_FORMATS = ["xyz", "poscar", "gen"] as const;

export type AtomFormat = (typeof ATOM_FORMATS)[number];

export const ANOTHER_FRAME =
  'a second frame begins here; give a file of one, as "ase convert -n -1 FILE last.xyz" makes of the last';

/** The format of a file of atoms, from its first lines. */
export function atomFormat(lines: readonly string[]): AtomFormat | undefined {
  const start = lines.slice(0, 40).map(wordsOf);
  const first = start.find((words) => words.length > 0) ?? [];
  if (isPoscar(start.slice(1).filter((words) => words.length > 0))) return "poscar";
  if (/^\d+ [csf]$/i.test(first.join(" "))) return "gen";

  const at = start.findIndex((words) => /^\d+$/.test(words.join(" ")));
  if (at < 0 || at > 10) return undefined;
  if (/\b(lattice|properties)"?\s*=|Atoms\. Timestep:/i.test(lines[at + 1] ?? "")) return "xyz";
  const [name, ...rest] = start.slice(at + 2).find((words) => words.length > 0) ?? [];
  if (rest.length < 3 || !rest.slice(0, 3).every(plainDecimal)) return undefined;
  // Rows that begin with an atomic number could be a matrix's, below its counts.
  const isCommented = !start[at + 1].every(plainDecimal) || rest.some((word) => word.includes("."));
  return /^[a-z]/i.test(name) || (at === 0 && isCommented && rest.length === 3) ? "xyz" : undefined;
}

/** A scale, three vectors, and counts that lines of names precede or a word follows. */
function isPoscar(rows: readonly string[][]): boolean {
  const numbers = (words: string[]): number => [...words, "end"].findIndex((w) => !plainDecimal(w));
  const shape = rows.map(numbers).join(" ");
  return /^[13] 3 3 3 ((0 )+[1-9]|(20 )*[1-9]\d* 0)/.test(shape);
}

/** The format that a file's name suggests, whose reader can then say what is wrong with it. */
export function atomFormatByName(name: string): AtomFormat | undefined {
  const bare = name.replace(/^.*[/\\]|\.gz$/gi, "");
  if (/\.(ext)?xyz$/i.test(bare)) return "xyz";
  if (/\.gen$/i.test(bare)) return "gen";
  return /poscar|contcar|\.vasp$/i.test(bare) ? "poscar" : undefined;
}
