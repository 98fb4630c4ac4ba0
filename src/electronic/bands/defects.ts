import { REPAIRABLE_DEFECT } from "../../linalg/sparse/hermitian.js";
import { InputError, type Warn } from "../../support/errors.js";
import type { Couplings } from "../system/crystal.js";

const ROUNDING_DEFECT = 1e-11;

/** Refuses a matrix whose M(k) is far from Hermitian at some k, and tells of one that is only nearly so. */
export function judgeDefects(
  name: string,
  couplings: Couplings,
  defects: Float64Array,
  waves: Float64Array,
  onWarning: Warn,
): void {
  const worst = defects.reduce((at, defect, k) => (defect <= defects[at] ? at : k), 0);
  const relative = defects[worst] / scaleOf(couplings, defects[worst] / ROUNDING_DEFECT);
  if (!(relative > ROUNDING_DEFECT)) return;
  const fault = `at k = (${waves.subarray(3 * worst, 3 * worst + 3).join(", ")}) an entry differs from its mirror image's conjugate by ${defects[worst].toPrecision(2)}`;
  if (relative > REPAIRABLE_DEFECT) throw new InputError(`${name} is not Hermitian: ${fault}`);
  onWarning(`${name} is only nearly Hermitian (${fault}); its Hermitian part is used`);
}

/** A barrier on the diagonal must not hide a defect. The search ends at a scale that is `enough`. */
function scaleOf({ places, values }: Couplings, enough: number): number {
  let [between, onSite] = [0, 0];
  for (let p = 0, v = 0; v < values.length && between <= enough; p += 5, v += 2) {
    const size = Math.abs(values[v]) + Math.abs(values[v + 1]);
    const joins = places[p] || places[p + 1] || places[p + 2] || places[p + 3] !== places[p + 4];
    if (joins) between = Math.max(between, size);
    else onSite = Math.max(onSite, size);
  }
  return between || onSite;
}
