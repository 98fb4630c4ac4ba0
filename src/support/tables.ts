// What the tables of options and of results share, and the types that are made from them.

/** Marks an entry whose type its kind does not tell. It is nothing at run time. */
export const typed = <T>(): { readonly type?: T } => ({});

/** `T` if the entry has been `typed`, and else the type of its kind. */
export type Typed<Entry, OfKind> = Entry extends { readonly holds: { readonly type?: infer T } }
  ? T
  : OfKind;

/** The entries of a table that have this mark, or with `false` those that lack it. */
export type Marked<Table, Mark extends string, Has = true> = {
  [
    Name in keyof Table as (Table[Name] extends Record<Mark, true> ? true : false) extends Has
      ? Name
      : never
  ]: Table[Name];
};

/** The options of a function, from a table of `typed` entries. The table also tells which names are known. */
export type Optional<Table> = {
  readonly [Name in keyof Table]?: Typed<{ holds: Table[Name] }, never>;
};

/** Without the fields that are undefined, so that a spread of it erases no default. */
export function definedOf<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}
