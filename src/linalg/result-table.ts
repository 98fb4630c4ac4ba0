import type { NdArray } from "ndarray";
import type { Marked, Typed } from "../support/tables.js";
import type { Values } from "./complex.js";
import type { SparseMatrix } from "./sparse/matrix.js";

/** The kinds of a result's fields. Those from "array" on are too large for JSON, and go to files. */
interface Types {
  number: number;
  whole: number;
  wholes: number | number[];
  text: string;
  switch: boolean;
  pair: readonly [number, number];
  numbers: Float64Array;
  rows: NdArray<Float64Array>;
  array: NdArray<Float64Array>;
  vectors: Values[];
  matrix: SparseMatrix;
  data: unknown;
}

/** A plain list holds the choices. */
type FieldKind =
  | keyof Types
  | readonly (string | number)[]
  | { readonly list: FieldKind }
  | { readonly byName: FieldKind }
  | { readonly fields: ResultTable };

/** All that is said of a field. Its types in TypeScript and Python, its JSON and its schema follow. */
interface Field {
  readonly kind: FieldKind;
  readonly help: string;
  readonly holds?: object;
  /** Null where it does not apply. */
  readonly orNull?: true;
  /** A number that may be NaN, which JSON has as null. */
  readonly orNaN?: true;
  /** Absent unless it is asked for. */
  readonly asked?: true;
  /** Stored JSON of the same format may lack it, so the schema does not demand it. */
  readonly isLater?: true;
}

export type ResultTable = Readonly<Record<string, Field>>;

type OfKind<Kind> = Kind extends keyof Types
  ? Types[Kind]
  : Kind extends readonly (infer Choice)[]
    ? Choice
    : Kind extends { list: infer Item }
      ? OfKind<Item>[]
      : Kind extends { byName: infer Item }
        ? Readonly<Record<string, OfKind<Item>>>
        : ResultIn<Kind[keyof Kind]>;

type FieldsIn<Table> = {
  readonly [Name in keyof Table]:
    | Typed<Table[Name], OfKind<Table[Name]["kind" & keyof Table[Name]]>>
    | (Table[Name] extends { orNull: true } ? null : never);
};

/** The result that a table describes. */
export type ResultIn<Table> = FieldsIn<Marked<Table, "asked", false>> &
  Partial<FieldsIn<Marked<Table, "asked">>>;

export const isPrinted = ({ kind }: Field): boolean =>
  !["array", "vectors", "matrix", "data"].includes(kind as string);

export function rowsOf({ data, shape: [count, length] }: NdArray<Float64Array>): number[][] {
  return Array.from({ length: count }, (_, k) => [...data.subarray(k * length, (k + 1) * length)]);
}

/** The fields of a result that JSON holds. */
export function printedFields(table: ResultTable, result: object): object {
  const printed = Object.entries(result).flatMap(([name, value]) => {
    if (!table[name] || !isPrinted(table[name])) return [];
    const kind = value === null ? "data" : table[name].kind;
    return [[name, kind === "rows" ? rowsOf(value) : kind === "numbers" ? [...value] : value]];
  });
  return Object.fromEntries(printed);
}
