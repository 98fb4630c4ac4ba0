import type { Complex } from "../../../linalg/complex.js";
import type { SelectedInverseResult } from "../../../linalg/greens-function.js";

const PAIRS = { list: "pair" } as const;
const pair = ({ re, im }: Complex): number[] => [re, im];

/** What JSON holds of each shift. */
export const BY_SHIFT = {
  table: {
    shifts: { kind: PAIRS, help: "Each z, as [re, im]" },
    traces: { kind: PAIRS, help: "Tr G at each" },
    logDeterminants: { kind: PAIRS, help: "ln det(H − zS) at each" },
  },
  of: ({ results }: SelectedInverseResult): object => ({
    shifts: results.map(({ shift }) => pair(shift)),
    traces: results.map(({ trace }) => pair(trace)),
    logDeterminants: results.map(({ logDeterminant }) => pair(logDeterminant)),
  }),
} as const;
