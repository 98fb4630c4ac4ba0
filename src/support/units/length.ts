/** CODATA 2018. */
export const ANGSTROMS_PER_BOHR = 0.529177210903;

const LENGTHS: readonly (readonly [RegExp, number])[] = [
  [/^(a|å|aa|ang|[aå]ngstr(o|ö|oe)ms?)$/i, 1],
  [/^(bohrs?|a_?0|a_?b|a\.? ?u\.?|atomic units)$/i, ANGSTROMS_PER_BOHR],
  [/^(nm|nanomet(er|re)s?)$/i, 10],
  [/^(pm|picomet(er|re)s?)$/i, 0.01],
  [/^([uμ]m|microns?)$/i, 1e4],
  [/^m$/, 1e10],
];

/** A unit of length as a file spells it, in ångström; undefined if it is none. */
export function angstromsIn(unit: string): number | undefined {
  return LENGTHS.find(([spelling]) => spelling.test(unit))?.[1];
}
