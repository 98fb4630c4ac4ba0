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

export const energyHeading = (unit: string | null): string =>
  unit ? `energy (${unitName(unit)})` : "energy";

export const statesHeading = (unit: string | null): string =>
  `states per ${unitName(unit) || "unit energy"}`;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
