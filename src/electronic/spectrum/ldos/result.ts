import { COMPRESSION_FIELD } from "../../../linalg/hierarchy/tiles/request.js";
import { rowsOf, type ResultIn } from "../../../linalg/result-table.js";
import { RUN_FIELDS, SHARED } from "../../run/result.js";

export const LDOS_RESULT = {
  energies: SHARED.energies,
  total: { kind: "numbers", help: "Im Tr GS / π at each energy" },
  local: {
    kind: "array",
    asked: true,
    help: "Each site's share of `total`, shaped [energies, …lattice]; or [energies, columns]",
  },
  columns: {
    kind: { list: "text" },
    asked: true,
    help: "For chosen sites or sums: what each column of `local` is, such as site_7 or C",
  },
  map: { kind: "array", asked: true, help: "Each site's mean over the energies" },
  broadening: SHARED.broadening,
  spin: SHARED.spin,
  method: { kind: ["poles", "dense"], isLater: true, help: "The one that ran" },
  residual: {
    ...SHARED.residual,
    help: `${SHARED.residual.help}. Of the dense method, an estimate of the relative error`,
  },
  compression: COMPRESSION_FIELD,
  kPoints: SHARED.kPoints,
  ...RUN_FIELDS,
} as const;

/** States per unit of energy. */
export interface LdosResult extends ResultIn<typeof LDOS_RESULT> {}

/** An `LdosResult` that is known to hold `local`, unless that may have been declined. */
export type LdosResultFor<Given> = LdosResult &
  (false extends (unknown extends Given ? false : Given["local" & keyof Given])
    ? unknown
    : Required<Pick<LdosResult, "local">>);

/** JSON holds `local` only where it is of a few columns. */
export const COLUMNS = {
  table: { local: { kind: "rows", asked: true, help: "For each energy, a value for each column" } },
  of: ({ local, columns }: LdosResult): object => ({ local: columns && local && rowsOf(local) }),
} as const;
