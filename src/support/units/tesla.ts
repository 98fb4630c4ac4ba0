import { InputError } from "../errors.js";
import { PREFIXES } from "./energy.js";

const PART = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(?:([mk]?)(T|t|[Tt]esla))?$/;

/** "10T", "500 mT" or "0,3,4 T" in tesla, or undefined. A part with no unit has the last one's. */
export function readTesla(text: string): number | number[] | undefined {
  const parts = text.split(",").map((part) => PART.exec(part.trim().replace("−", "-")));
  const tesla = parts.map(
    (part) => Number(part?.[1]) * (PREFIXES[(part?.[3] ? part : parts.at(-1))?.[2] ?? ""] ?? 1),
  );
  if (!tesla.every(Number.isFinite) || ![1, 3].includes(tesla.length)) return undefined;
  return tesla.length === 1 ? tesla[0] : tesla;
}

export const TESLA_EXPECTED = "a field in tesla, such as 10T along z, or 0,3,4T for x, y and z";

export function parseTesla(text: string): number | number[] {
  const tesla = readTesla(text);
  if (tesla === undefined) throw new InputError(`expected ${TESLA_EXPECTED}, got "${text}"`);
  return tesla;
}
