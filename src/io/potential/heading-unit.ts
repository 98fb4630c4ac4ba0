/** The units that a table's headings, titles and comments state. */
import { InputError, within } from "../../support/errors.js";
import { quote } from "../../support/quote.js";
import { parseEnergy, looksLikeUnit, type EnergyUnit } from "../../support/units/energy.js";
import { angstromsIn } from "../../support/units/length.js";
import { NOT_TEXT } from "../../support/text.js";
import type { Table } from "../text/table.js";

/** What stands where an energy's unit would, and is none. Alone, V, K and J may name constants. */
const NO_ENERGY =
  /^([kmuμn][VK]|MV|[gtGT]eV|[kKMGT]?Hz|[Kk]elvins?|(milli)?[Vv]olts?|cm\^?-1|\ufffd+e?V)$/;
const ATOMIC = /^(a\.? ?u\.?|atomic units)$/i;
/** No unit: a count, or the arguments in "V(x, y)". */
const NO_UNIT =
  /^([-–1]?|[Ii]ndex|[Cc]ells?|[Ss]ites?|lattice units|dimensionless|([xyzrijkn]|site)([\s,;]+([xyzijkl]|orbital))*)$/;
/** How prose sets a unit apart: "(meV)", "[meV]", "in meV", "units: meV", "V/meV", or alone. */
const STATED = /(?:[([/_:=]|\b(?:in|of|are|units?)\s|^(?=\S+$))\s*(?=([^\s,;()[\]]+)\s*(.?))/gi;
/** A power of ten that belongs to the unit. */
const FACTOR = /(?:[([]|\bin |\bof |\bunits?\W+)((?:10\^|1e)\S+ ?\p{L}+)(?=[)\]]|$)/iu;

/** A lone K or J may name a constant. */
const isEnergy = (word: string): boolean =>
  looksLikeUnit(word) && !/^(.?[kj]|.*kelvins?|(°|deg).)$/i.test(word);

const isEnergyLike = (word: string): boolean =>
  isEnergy(word.replaceAll(NOT_TEXT, "")) || NO_ENERGY.test(word);

/** A number's own unit, as in "T = 300 K", is not the table's. */
const withoutQuantities = (text: string): string =>
  text
    .replace(/(?<![\p{L}\d_.^]|\^-)\.?\d[\d.]*(e[+-]?\d+)?\s*[\p{L}/\ufffd]*/giu, " ")
    .normalize("NFKC");

/** A heading's unit: "V (meV)", "V [meV]", "V/meV", "V in meV", or a last word as in "V_meV". */
function unitOfHeading(heading: string, isUnit: (word: string) => unknown): string | undefined {
  const text = heading.normalize("NFKC").replace(/\\(mathrm|text|rm)|\$/g, "");
  const brackets = [...text.matchAll(/(?<!_)[([{]+([^()[\]{}]*)[)\]}]/g)].map((found) => found[1]);
  // A factor, as in "V*1000" or "V 1e-3 eV", is part of the unit.
  const after = /(?:\/|\sin\s|(?=[*×]\s*\d|\b1e[+-]?\d|\b10\^))(.+)$/i;
  const word = /[^_\s]+$/.exec(withoutQuantities(text))?.[0] ?? "";
  return [
    isUnit(word) ? word : "",
    ...brackets,
    after.exec(text.replace(/[([{].*[)\]}]/, ""))?.[1] ?? "",
  ]
    .map((unit) => unit.trim().replace(/^(in\s+)?(units?(\s+of|\s*[:=])\s*)?/i, ""))
    .findLast((unit) => !NO_UNIT.test(unit) && !unit.includes("="));
}

/** The units that prose sets apart. One that it only mentions may be anything's, and is refused. */
function unitsOfProse(
  text: string,
  file: string,
  isUnit: (word: string) => unknown,
  marked: RegExp,
): string[] {
  const bare = withoutQuantities(text);
  const stated = [...bare.matchAll(STATED)].flatMap(([mark, word, next]) => {
    const unit = word.replace(/(?<=\p{L}{2})[.:]$/u, "");
    const isSetApart = /^([([:]|in|unit)/i.test(mark) && /^[)\]]?$/.test(next);
    return isUnit(unit) || (isSetApart && marked.test(unit)) ? unit : [];
  });
  const loose = bare
    .match(/\ufffd*\p{L}+(\/mol|\^?-1|\d+)?/gu)
    ?.find((word) => isUnit(word) && !stated.includes(word));
  if (loose === undefined) return stated;
  throw new InputError(
    `${file}: ${quote(text)} mentions ${loose}; if that is a column's unit, put it in brackets, ` +
      `as in "V (meV)", and if not, leave it out${hintFor(text)}`,
  );
}

const hintFor = (text: string): string =>
  text.includes(NOT_TEXT) ? ". The file is not UTF-8: save it as UTF-8" : "";

function energiesOf({ name, header = [], remarks }: Table, columns: readonly number[]): string[] {
  const inProse = (text: string): string[] =>
    FACTOR.exec(text)?.slice(1) ?? unitsOfProse(text, name, isEnergyLike, /^([VKJ]|a\.u\.)$/);
  const headed = columns.flatMap((column) => {
    const heading = header[column] ?? "";
    // Over a single column, a title cannot be told from a heading.
    const isProse = header.length === 1 && /^(\s*(?!in\s)[^\s([{/]+(\s|$)){3}/i.test(heading);
    const isUnit = (word: string): boolean =>
      isEnergyLike(word) || /^V\w*[_ ][KJ]$|^(potential|energy|value)[_ ]K$/.test(heading);
    return (isProse ? undefined : unitOfHeading(heading, isUnit)) ?? inProse(heading);
  });
  return headed.length > 0 ? headed : remarks.flatMap(({ text }) => inProse(text));
}

/** A moment in Bohr magnetons is a number of electrons too. */
export function inElectrons({ name, header = [] }: Table, columns: readonly number[]): Scale {
  for (const column of columns) {
    const unit = unitOfHeading(header[column] ?? "", isEnergyLike);
    if (unit === undefined || /^(e|electrons?|(mu|[uμ])[_ ]?B)$/i.test(unit)) continue;
    throw new InputError(
      `${name}: the values are headed ${quote(unit)}, but must be in electrons or μB${hintFor(unit)}`,
    );
  }
  return { unit: "electrons", scale: 1 };
}

interface Scale {
  readonly unit?: string;
  readonly scale: number;
}

/** The values' unit as the file spells it, and the factor that takes it to the system's. */
export async function energyScale(
  table: Table,
  columns: readonly number[],
  systemUnit: EnergyUnit | undefined,
): Promise<Scale> {
  const { name } = table;
  const scales = new Map<number, string>();
  for (const unit of new Set(energiesOf(table, columns))) {
    scales.set(await scaleOf(unit, name, systemUnit), unit);
  }
  if (scales.size > 1) {
    throw new InputError(
      `${name}: its headings name the units ${[...scales.values()].join(" and ")}; ` +
        'give the values one, in a heading such as "V (meV)"',
    );
  }
  const [[scale, unit] = [1, undefined]] = scales;
  return { unit, scale };
}

async function scaleOf(unit: string, file: string, systemUnit?: EnergyUnit): Promise<number> {
  if (ATOMIC.test(unit) && systemUnit === "hartree") return 1;
  // Capitals alone may be a program's habit, but MeV is not meV.
  if (!isEnergy(unit) || unit === "MeV") {
    throw new InputError(
      `${file}: the values are headed ${quote(unit)}, which is not a known unit of their energy; ` +
        `give them in eV, meV, Ha or Ry, or in the system's own unit under a heading without one${hintFor(unit)}`,
    );
  }
  const spelling = unit.toLowerCase().replace(/j(\/|oules?)/, (j) => (j === "j/" ? "J/" : "J"));
  return within(file, () => parseEnergy(`1 ${spelling}`, systemUnit));
}

/** The length that each coordinate is counted in, in ångström; undefined if none is stated. */
export function lengthUnits(table: Table, columns: readonly number[]): number[] | undefined {
  const inAngstroms = (unit: string): number => {
    const length = angstromsIn(unit);
    if (length !== undefined) return length;
    throw new InputError(
      `${table.name}: ${quote(unit)} is an unknown unit of length; use Å, nm or bohr${hintFor(unit)}`,
    );
  };
  const isLength = (word: string): unknown => !/^(a.?|pm|m)$/i.test(word) && angstromsIn(word);
  const inProse = (text: string): number[] =>
    unitsOfProse(text, table.name, isLength, /^(A|\ufffdm?)$/).map(inAngstroms);
  const headed = columns.map((column) => {
    const unit = unitOfHeading(table.header?.[column] ?? "", angstromsIn);
    // "x/a" and "x (a)" count lattice constants.
    return unit === undefined || unit === "a" ? undefined : inAngstroms(unit);
  });
  const own = headed.filter((length) => length !== undefined);
  if (own.length === columns.length) return own;
  const [shared, other] = new Set(
    own.length > 0 ? own : table.remarks.flatMap(({ text }) => inProse(text)),
  );
  if (other !== undefined) {
    throw new InputError(
      `${table.name}: its headings name several units of length; give each coordinate its own, as in "x (nm)"`,
    );
  }
  return shared === undefined ? undefined : columns.map(() => shared);
}
