import { InputError } from "../../support/errors.js";
import type { Input } from "../input.js";
import type { Format } from "./names.js";

/** A part of a file's name, and what stands there in the name of its partner. */
type Renaming = readonly [RegExp, string];

const H_AND_S: Renaming = [/(?<=^|[_.-])H(?=[_.])/, "S"];
const OVERLAP_NAMES: Partial<Record<Format, readonly Renaming[]>> = {
  dftb: [[/hamsqr\d/i, "oversqr"]],
  "dftb-sparse": [[/hamreal\d/i, "overreal"]],
  abacus: [
    [/HR-sparse_SPIN\d/i, "SR-sparse_SPIN0"],
    [/hrs\d/i, "sr"],
    [/hrs\d/i, "srs1"],
  ],
  "abacus-dense": [
    [/(?<=data-\d+-)H/i, "S"],
    [/(?<=data-)1-H/i, "0-S"],
    [/^hk/i, "sk"],
    [/^hks2/i, "sks1"],
    [/^hk(\d*)s\d+/i, "sk$1"],
  ],
  elsi: [H_AND_S],
  "pexsi-text": [H_AND_S],
  "pexsi-binary": [H_AND_S],
  "matrix-market": [[/^Hamiltonian(?=\.mtx)/, "Overlap"]],
};

/** The programs whose basis is never orthogonal. */
const NEEDS_OVERLAP: Partial<Record<Format, string>> = {
  dftb: "DFTB+",
  "dftb-sparse": "DFTB+",
  abacus: "ABACUS",
  "abacus-dense": "ABACUS",
};

/** The paths that these renamings make of a file's. */
function renamed({ path }: Input, renamings: readonly Renaming[]): string[] {
  const folder = path.replace(/[^/\\]*$/, "");
  const name = path.slice(folder.length).replace(/\.gz$/i, "");
  return renamings.flatMap(([part, other]) =>
    part.test(name) ? folder + name.replace(part, other) : [],
  );
}

export function hasPartner(input: Input, renamings: readonly Renaming[]): boolean {
  return renamed(input, renamings).some(input.liesBeside);
}

export async function partnerOf(
  input: Input,
  renamings: readonly Renaming[],
): Promise<Input | undefined> {
  const path = renamed(input, renamings).find(input.liesBeside);
  if (path === undefined) return undefined;
  const source = await input.beside(path);
  return source && { ...input, source, path };
}

/** The overlap that H's program wrote beside it. */
export async function overlapBeside(input: Input, format: Format): Promise<Input | undefined> {
  const names = OVERLAP_NAMES[format] ?? [];
  const found = await partnerOf(input, names);
  const isOverlap = /(over(sqr|real)|data-\d+-S)[^/\\]*$/i.test(input.path);
  if (found || isOverlap || !NEEDS_OVERLAP[format]) return found;
  const [expected = "no overlap"] = renamed(input, names).map((path) => `no ${path}`);
  throw new InputError(
    `${input.source.name} is in ${NEEDS_OVERLAP[format]}'s basis, which is not orthogonal, and ` +
      `${expected} lies beside it: name the overlap with --overlap, or take S = 1 with ` +
      "--no-overlap (overlap: false)",
  );
}

/** The NAME_imag of PEXSI's NAME_real. */
export async function imaginaryBeside(input: Input, format: Format): Promise<Input | undefined> {
  return format === "pexsi-text" ? partnerOf(input, [[/(?<=_)real(?=\.)/i, "imag"]]) : undefined;
}
