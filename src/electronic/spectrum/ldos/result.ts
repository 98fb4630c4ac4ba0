import { COMPRESSION_FIELD } from "../../../linalg/hierarchy/tiles/request.js";
import { rowsOf, type ResultIn } from "../../../linalg/result-table.js";
import { RUN_FIELDS, SHARED } from "../../run/result.js";
import { LINE_FIELDS } from "../line-options.js";

export const LDOS_RESULT = {
  energies: SHARED.energies,
  total: {
    kind: "numbers",
    asked: true,
    help: "Im Tr GS / π at each energy. Absent only where the method `chebyshev` gave chosen sites, with no `vectors`",
  },
  standardError: { kind: "numbers", asked: true, help: "With `vectors`: that of `total`" },
  local: {
    kind: "array",
    asked: true,
    help: "Each site's share of `total`, shaped [energies, …lattice]; or [energies, columns]",
  },
  localError: {
    kind: "rows",
    asked: true,
    help: "With `vectors`: the standard error of each sum in `local`",
  },
  columns: {
    kind: { list: "text" },
    asked: true,
    help: "For chosen sites or sums: what each column of `local` is, such as site_7 or C",
  },
  map: { kind: "array", asked: true, help: "Each site's mean over the energies" },
  ...LINE_FIELDS,
  spin: SHARED.spin,
  method: { kind: ["poles", "dense", "chebyshev"], isLater: true, help: "The one that ran" },
  moments: {
    kind: "whole",
    asked: true,
    help: "Of the method `chebyshev`: the length of the series",
  },
  vectors: { kind: "whole", asked: true, help: "The random vectors" },
  residual: {
    ...SHARED.residual,
    help: `${SHARED.residual.help}. Of the dense method, an estimate of the relative error; of chebyshev, a site's most error as a share of one line's peak`,
  },
  compression: COMPRESSION_FIELD,
  kPoints: SHARED.kPoints,
  ...RUN_FIELDS,
} as const;

/** States per unit of energy. */
export interface LdosResult extends ResultIn<typeof LDOS_RESULT> {}

type Has<Given, Name extends string> =
  Given extends Record<Name, NonNullable<unknown>> ? true : false;
type Holding<Is, Name extends keyof LdosResult> = Is extends true
  ? Required<Pick<LdosResult, Name>>
  : unknown;
type MayDecline<Given> = false extends (
  unknown extends Given ? false : Given["local" & keyof Given]
)
  ? true
  : Has<Given, "vectors">;

/** An `LdosResult` that is known to hold `total`, `local` and `standardError`, where the options say so. */
export type LdosResultFor<Given> = LdosResult &
  Holding<Has<Given, "sites"> extends true ? false : true, "total"> &
  Holding<Has<Given, "vectors">, "total" | "standardError"> &
  Holding<MayDecline<Given> extends true ? false : true, "local">;

/** JSON holds `local` only where it is of a few columns. */
export const COLUMNS = {
  table: { local: { kind: "rows", asked: true, help: "For each energy, a value for each column" } },
  of: ({ local, columns }: LdosResult): object => ({ local: columns && local && rowsOf(local) }),
} as const;
