import { SATURATION } from "./occupation.js";
import { increasingRoot } from "./root.js";

/**
 * The μ at which `levels`, each `weights[k]` ≥ 1 states (else one), hold `filled` states. They need
 * not ascend, if those that fill at kT = 0 come first.
 *
 * It balances the electrons above the last filled level against the holes below it, in
 * logarithms, so the root is found in a gap of any width, where N(μ) is flat to rounding.
 * An empty or a full filling gets a μ that is `SATURATION` kT beyond the levels.
 */
export function chemicalPotential(
  levels: ArrayLike<number>,
  filled: number,
  kT: number,
  weights?: readonly number[],
): number {
  const total = weights?.reduce((sum, weight) => sum + weight, 0) ?? levels.length;
  // The first `split` levels hold `filled − surplus` states, with |surplus| as small as can be.
  let split = weights ? 0 : Math.round(filled);
  let surplus = filled - split;
  while (weights && surplus >= weights[split] / 2) surplus -= weights[split++];
  let [last, next] = [-Infinity, Infinity];
  for (let k = 0; k < split; k++) if (levels[k] > last) last = levels[k];
  for (let k = split; k < levels.length; k++) if (levels[k] < next) next = levels[k];
  if (filled <= 0) return next - SATURATION * kT;
  if (filled >= total) return last + SATURATION * kT;
  const [down, up] = [filled, total - filled].map(
    (states) => kT * (3 + Math.log(total) - Math.log(Math.min(states, 1))),
  );

  /**
   * ln(extra + Σ f) over one side, with an exponential for each level and not for each trial:
   * a level d beyond the edge has f = t·a/(1 + t·a), for a = exp(−d/kT) and a t that all share.
   */
  const carriers = (from: number, to: number, edge: number, sign: number, extra: number) => {
    const factors = new Float64Array(to - from);
    const states: number[] = [];
    let count = 0;
    for (let k = from; k < to; k++) {
      const distance = sign * (levels[k] - edge);
      if (distance > down + up + SATURATION * kT) continue;
      factors[count++] = Math.exp(-distance / kT);
      if (weights) states.push(weights[k]);
    }
    return (mu: number): number => {
      if (count === 0) return Math.log(extra);
      const exponent = (sign * (mu - edge)) / kT;
      const t = Math.exp(exponent);
      let sum = 0;
      for (let k = 0; k < count; k++)
        sum += ((weights ? states[k] : 1) * factors[k]) / (1 + t * factors[k]);
      return extra > 0 ? Math.log(extra + t * sum) : exponent + Math.log(sum);
    };
  };
  const electrons = carriers(split, levels.length, next, 1, -surplus);
  const holes = carriers(0, split, last, -1, surplus);
  const [lowest, highest] = [split > 0 ? last : next, split < levels.length ? next : last];
  return increasingRoot((mu) => electrons(mu) - holes(mu), lowest - down, highest + up);
}
