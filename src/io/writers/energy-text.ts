/** A number to `count` significant digits, without trailing zeros. */
export function digits(value: number, count = 12): string {
  const rounded = Number(value.toPrecision(count));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

export function unitName(unit: string | null): string {
  return unit === "ev" ? "eV" : (unit ?? "");
}

export function energyText(
  value: number | null,
  unit: string | null,
  count?: number,
): string | null {
  return value === null ? null : `${digits(value, count)} ${unitName(unit)}`.trim();
}

/** The names of an energy and of a density of states, with their unit. */
export function ldosHeadings(unit: string | null): [energy: string, total: string] {
  if (!unit) return ["energy", "states per unit energy"];
  return [`energy (${unitName(unit)})`, `states per ${unitName(unit)}`];
}
