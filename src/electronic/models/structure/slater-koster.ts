import { InputError } from "../../../support/errors.js";
import { quote } from "../../../support/quote.js";
import type { EnergyUnit } from "../../../support/units/energy.js";
import { compileExpression } from "../compile.js";
import { isWithin, type BlockRule, type BondRule } from "./rule.js";
import { ORBITALS, SHELLS, type Shell } from "../shells.js";
import { BondFrame, integralNames } from "./two-centre.js";

/** Two-centre integrals by name, such as "sps" for (spσ): numbers, or expressions in r. */
type Integrals = Readonly<Record<string, number | string | undefined>>;

/** The integrals of two species, up to a distance. A name's first shell is the first species'. */
interface TableBond {
  readonly between: readonly [string, string];
  /** Only a bond with no integrals, which says that the two are not bonded, may lack it. */
  readonly cutoff?: number;
  readonly overlap?: Integrals;
  readonly [integral: string]: unknown;
}

/** A Slater-Koster model. */
export interface SlaterKosterTables {
  readonly description?: string;
  /** "ev" unless told. */
  readonly unit?: EnergyUnit;
  /** Each species' on-site energies, by shell or by orbital. They say which orbitals it has. */
  readonly species: Readonly<Record<string, Readonly<Record<string, number | undefined>>>>;
  /** Of several for one pair, that with the shortest cutoff beyond the distance applies. */
  readonly bonds: readonly TableBond[];
}

type Radial = (r: number) => number;

/** A bond as one of its ends sees it: σ, π and δ for each pair of shells, such as "sp". */
interface Range {
  readonly cutoff: number;
  readonly integrals: Map<string, Radial[]>;
}

/** `species` is that of each atom. */
export async function slaterKosterRule(
  given: SlaterKosterTables,
  species: readonly string[],
  asked?: EnergyUnit,
): Promise<BondRule> {
  const tables = (await import("../json-check.js")).checkTables(given) as SlaterKosterTables;
  const unit = tables.unit ?? asked ?? "ev";
  if (asked && asked !== unit) {
    throw new InputError(`the Slater-Koster tables are in ${unit}, not in ${asked}`);
  }
  const present = [...new Set(species)];
  const bases = present.map((name) => basisOf(tables, name));
  const kinds = Int32Array.from(species, (name) => present.indexOf(name));
  const shells = bases.map((basis) => [...new Set(basis.map(({ orbital }) => orbital.shell))]);
  for (const { between } of tables.bonds) between.forEach((name) => basisOf(tables, name));
  const listed = tables.bonds.filter(({ between }) =>
    between.every((name) => present.includes(name)),
  );
  const joins = ({ between }: TableBond, pair: readonly string[]): boolean =>
    pair.every((name) => between.includes(name)) && between.every((name) => pair.includes(name));
  const filled = listed.filter(hasIntegrals);
  const bonds = listed
    .filter(({ between }) => filled.some((bond) => joins(bond, between)))
    .map(withCutoff)
    .toSorted((a, b) => a.cutoff - b.cutoff);
  if (bonds.length === 0) {
    throw new InputError(`the Slater-Koster tables have no bond among ${present.join(", ")}`);
  }
  const longest = bonds[bonds.length - 1].cutoff;
  const isListed = present.map((a) =>
    present.map((b) => listed.some((bond) => joins(bond, [a, b]))),
  );

  const frame = new BondFrame();
  const ruleOf = async (part: (bond: TableBond) => Integrals): Promise<BlockRule> => {
    const ranges = present.map(() => present.map((): Range[] => []));
    for (const bond of bonds) {
      const { between, cutoff } = bond;
      const [a, b] = between.map((name) => present.indexOf(name));
      if (ranges[a][b].at(-1)?.cutoff === cutoff) {
        throw new InputError(`the bond ${between.join("-")} is given twice with one cutoff`);
      }
      const ends = [shells[a], shells[b]];
      const [forward, backward] = await radials(bond, part(bond), ends, unit);
      ranges[a][b].push({ cutoff, integrals: forward });
      if (a !== b) ranges[b][a].push({ cutoff, integrals: backward });
    }
    return (atom, { atom: other, r, dx, dy, dz }, block) => {
      const [a, b] = [kinds[atom], kinds[other]];
      const range = ranges[a][b].find(({ cutoff }) => isWithin(r, cutoff));
      if (!isListed[a][b] && isWithin(r, longest)) refuseUnlisted(present[a], present[b], r);
      if (!range) return false;
      frame.aim(dx / r, dy / r, dz / r, SHELLS.d);
      let [entry, pair, values] = [0, "", [0]];
      for (const row of bases[a]) {
        for (const column of bases[b]) {
          const key = row.orbital.shell + column.orbital.shell;
          if (key !== pair) values = range.integrals.get((pair = key))?.map((f) => f(r)) ?? [0];
          block[entry++] = frame.element(
            row.number,
            column.number,
            values[0],
            values[1] ?? 0,
            values[2] ?? 0,
          );
        }
      }
      return true;
    };
  };
  return {
    unit,
    cutoffs: bonds.map(({ cutoff }) => cutoff),
    orbitalsOf: (name) => bases[present.indexOf(name)],
    hamiltonian: await ruleOf((bond) => bond as Integrals),
    overlap: bonds.some((bond) => bond.overlap)
      ? await ruleOf((bond) => bond.overlap ?? {})
      : undefined,
  };
}

function hasIntegrals(bond: TableBond): boolean {
  return Object.entries(bond).some(
    ([name, value]) => value !== undefined && name !== "between" && name !== "cutoff",
  );
}

function withCutoff(bond: TableBond): TableBond & { cutoff: number } {
  if (bond.cutoff !== undefined) return { ...bond, cutoff: bond.cutoff };
  throw new InputError(`the bond ${bond.between.join("-")} needs a cutoff, in ångström`);
}

function refuseUnlisted(first: string, second: string, r: number): never {
  throw new InputError(
    `the Slater-Koster tables have no bond ${first}-${second}, though two such atoms are ` +
      `${Number(r.toPrecision(4))} Å apart, within the cutoff of another: give its integrals, or ` +
      `add the empty bond ${JSON.stringify({ between: [first, second] })} if they are not bonded`,
  );
}

function basisOf(
  { species }: SlaterKosterTables,
  name: string,
): { orbital: (typeof ORBITALS)[number]; number: number; name: string; energy: number }[] {
  if (!Object.hasOwn(species, name)) {
    const known = Object.keys(species).join(", ");
    throw new InputError(`the Slater-Koster tables have no species ${quote(name)}, only ${known}`);
  }
  return ORBITALS.flatMap((orbital, number) => {
    const energy = species[name][orbital.name] ?? species[name][orbital.shell];
    return energy === undefined ? [] : { orbital, number, name: orbital.name, energy };
  });
}

/** A bond's integrals as functions, as seen from its first species and from its second. */
async function radials(
  { between }: TableBond,
  given: Integrals,
  [firstShells, secondShells]: Shell[][],
  unit: EnergyUnit,
): Promise<Range["integrals"][]> {
  const [forward, backward] = [new Map<string, Radial[]>(), new Map<string, Radial[]>()];
  const label = between.join("-");
  const isAlike = between[0] === between[1];
  for (const first of firstShells) {
    for (const second of secondShells) {
      const mirrors = integralNames(second, first);
      const functions = integralNames(first, second).map((name, k) => {
        const [value, mirror] = [given[name], given[mirrors[k]]];
        if (isAlike && value !== undefined && (mirror ?? value) !== value) {
          throw new InputError(`${name} and ${mirrors[k]} of ${label} are one integral: give one`);
        }
        if (!isAlike && value === undefined && mirror !== undefined) {
          throw new InputError(
            `the bond ${label} has ${mirrors[k]} but no ${name}, with ${first} on ${between[0]} ` +
              `and ${second} on ${between[1]}, which is another integral: give it, as 0 if you mean that`,
          );
        }
        return radial(value ?? (isAlike ? mirror : 0) ?? 0, `${name} of ${label}`, unit);
      });
      const compiled = await Promise.all(functions);
      forward.set(first + second, compiled);
      backward.set(second + first, compiled);
    }
  }
  return [forward, backward];
}

async function radial(given: number | string, noun: string, unit: EnergyUnit): Promise<Radial> {
  if (typeof given === "number") return () => given;
  const compiled = await compileExpression(given, { noun, variables: ["r"], unit });
  return (r) => {
    const value = compiled(r);
    if (Number.isFinite(value)) return value;
    throw new InputError(`${noun} must be finite and real, got ${value} at r = ${r}`);
  };
}
