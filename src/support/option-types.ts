// Types that follow what a call's options certainly hold. They change nothing for options whose
// type leaves it open, as that of a variable does, and a misspelt name stays an error.

/** Has the compiler infer `Given`, the options of these names, and demands nothing. */
export type Noting<Given, Name> =
  { [K in keyof Given & Name]: Given[K] } | { readonly [K in never]?: never };

/** The names among `Name` that are certainly set. */
type Certain<Given, Name extends string> = {
  [K in Name]: Given extends Record<K, NonNullable<unknown>> ? K : never;
}[Name];

/** Allows at most one of these options. */
export type AtMostOne<Given, Name extends string> = [Certain<Given, Name>] extends [never]
  ? unknown
  : {
      [Kept in Certain<Given, Name>]: {
        readonly [K in Exclude<Certain<Given, Name>, Kept>]?: undefined;
      };
    }[Certain<Given, Name>];

/** Those fields of a result that options of the same names have certainly switched on. */
export type Asked<Given, Result, Name extends keyof Result & string> = Required<
  Pick<Result, { [K in Name]: Given extends Record<K, true> ? K : never }[Name]>
>;
