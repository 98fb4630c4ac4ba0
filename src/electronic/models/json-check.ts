import type { core } from "zod/mini";
import { InputError } from "../../support/errors.js";
import { nearestName } from "../../support/option-names.js";
import { FieldError } from "./field-error.js";
import { MODEL_FORMAT_VERSION, MODEL_FORMATS, type ModelFile } from "./json-format.js";
import { TABLES_FORMAT } from "./structure/tables-format.js";

const MAX_DEPTH = 8;
const MIXED_CASE_FIELDS = new Map(
  Object.values(MODEL_FORMATS).flatMap(({ shape }) =>
    Object.keys(shape).map((field) => [field.toLowerCase(), field] as const),
  ),
);
/** Fields whose text is the user's own: names, species, files and expressions. */
const VERBATIM =
  /^(name|species|atoms|between|bonds|slaterKoster|hopping|shape|field|disorder|zeeman|spinOrbit)$/;

/** Returns parsed JSON that fits the model format, or refuses it with its first fault. */
export function checkModelFile(given: unknown): ModelFile {
  const value = inOwnCase(given, 0);
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InputError(`a model must be a JSON object, got ${abridged(value)}`);
  }
  const { formatVersion = 1, model = "custom" } = value as Record<string, unknown>;
  if (formatVersion !== MODEL_FORMAT_VERSION) {
    throw new FieldError(
      `the model's formatVersion is ${abridged(formatVersion)}, ` +
        `and this version of Resolvent reads ${MODEL_FORMAT_VERSION}`,
      ["formatVersion"],
    );
  }
  const format = Object.entries(MODEL_FORMATS).find(([name]) => name === model)?.[1];
  if (!format) {
    const names = Object.keys(MODEL_FORMATS).join(", ");
    throw new FieldError(`"model" must be one of ${names}; got ${abridged(model)}`, ["model"]);
  }
  // A record of every fault in a long list would overflow the heap.
  const context = { reportInput: true, abortEarly: hasLongList(value) };
  const result = format.safeParse(value, context);
  if (result.success) return result.data;
  throw firstFault(result.error.issues, [], Object.keys(format.shape));
}

/** The same for Slater-Koster tables. */
export function checkTables(given: unknown): unknown {
  const result = TABLES_FORMAT.safeParse(inOwnCase(given, 0), { reportInput: true });
  if (result.success) return result.data;
  throw firstFault(result.error.issues, [], Object.keys(TABLES_FORMAT.shape));
}

function hasLongList(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 1000 || value.some(hasLongList);
  return typeof value === "object" && value !== null && Object.values(value).some(hasLongList);
}

/** Fields and words in the format's own letter case, so that "Unit": "eV" is understood. */
function inOwnCase(value: unknown, depth: number, parent = "", verbatim = false): unknown {
  if (typeof value === "string") return verbatim ? value.trim() : value.trim().toLowerCase();
  if (typeof value !== "object" || value === null) return value;
  if (depth > MAX_DEPTH) throw new InputError("the model is nested deeper than its format");
  if (Array.isArray(value)) return value.map((item) => inOwnCase(item, depth + 1, "", verbatim));
  const fields = new Map<string, unknown>();
  for (const [key, item] of Object.entries(value)) {
    const lower = key.toLowerCase();
    const field = ["species", "spinOrbit"].includes(parent)
      ? key
      : (MIXED_CASE_FIELDS.get(lower) ?? lower);
    if (fields.has(field)) throw new InputError(`the model gives ${abridged(field)} twice`);
    const isVerbatim = field !== "unit" && (verbatim || VERBATIM.test(field));
    fields.set(field, inOwnCase(item, depth + 1, field, isVerbatim));
  }
  return Object.fromEntries(fields);
}

function firstFault(
  issues: readonly core.$ZodIssue[],
  parentPath: readonly PropertyKey[],
  topFields: readonly string[],
): FieldError {
  // A misspelt field is also a missing one, and the misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...parentPath, ...issue.path];
  const place = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  const subject = path.length > 0 ? `the model's ${place.join("").slice(1)}` : "the model";

  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const known =
      path.length > 0
        ? ""
        : `; its fields are ${topFields.join(", ")}. The nearest is "${nearestName(key, topFields)}"`;
    return new FieldError(`${subject} has no field ${abridged(key)}${known}`, [...path, key]);
  }
  if (issue.code === "invalid_union") {
    // An alternative that fails only deep inside is the one that was meant.
    const isInside = (fault: core.$ZodIssue): boolean =>
      path.at(-1) === "slaterKoster"
        ? fault.code !== "invalid_type" || fault.path.length > 0
        : fault.path.length > 1;
    const meant = issue.errors.find((faults) => faults.every(isInside));
    if (meant) return firstFault(meant, path, topFields);
  }
  const message =
    issue.input === undefined
      ? `${subject} is missing: it must be ${issue.message}`
      : `${subject} must be ${issue.message}, got ${abridged(issue.input)}`;
  return new FieldError(message, path);
}

function abridged(value: unknown): string {
  const text = typeof value === "number" ? String(value) : String(JSON.stringify(value));
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}
