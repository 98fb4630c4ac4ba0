// The JSON schema of what --json prints. envelope.json has the fields that the command adds.
import { readFileSync } from "node:fs";
import { isPrinted } from "../../dist/linalg/result-table.js";

const NUMBERS = { type: "array", items: { type: "number" } };
// JSON has null for NaN.
const ROWS = { type: "array", items: { type: "array", items: { type: ["number", "null"] } } };
const OF_KIND = {
  number: { type: "number" },
  whole: { type: "integer" },
  text: { type: "string" },
  switch: { type: "boolean" },
  pair: { ...NUMBERS, minItems: 2, maxItems: 2 },
  wholes: { anyOf: [{ type: "integer" }, { type: "array", items: { type: "integer" } }] },
  numbers: NUMBERS,
  rows: ROWS,
};

function ofKind(kind) {
  if (typeof kind === "string") return OF_KIND[kind];
  if (Array.isArray(kind)) return { enum: kind };
  if (kind.list?.list === "number") return ROWS;
  if (kind.list) return { type: "array", items: ofKind(kind.list) };
  if (kind.byName) return { type: "object", additionalProperties: ofKind(kind.byName) };
  return ofTable(kind.fields);
}

function ofField({ kind, help, orNull, orNaN }) {
  const schema = { description: help, ...ofKind(kind) };
  if (orNull && schema.enum) return { ...schema, enum: [...schema.enum, null] };
  return orNull || orNaN ? { ...schema, type: [schema.type, "null"] } : schema;
}

function ofTable(table) {
  const fields = Object.entries(table).filter(([, field]) => isPrinted(field));
  const demanded = fields.filter(([, { asked, orNull, isLater }]) => !(asked || orNull || isLater));
  return {
    type: "object",
    required: demanded.map(([name]) => name),
    properties: Object.fromEntries(fields.map(([name, field]) => [name, ofField(field)])),
  };
}

export function resultSchema(calculations) {
  const entries = calculations.map(({ name, summary, result, alsoPrinted }) => {
    const schema = ofTable({ ...result, ...alsoPrinted?.table });
    const properties = { command: { const: name }, ...schema.properties };
    return [name, { description: summary, ...schema, properties }];
  });
  return {
    ...JSON.parse(readFileSync(new URL("envelope.json", import.meta.url))),
    oneOf: entries.map(([name]) => ({ $ref: `#/$defs/${name}` })),
    $defs: Object.fromEntries(entries),
  };
}
