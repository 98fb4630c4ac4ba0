import { dissect } from "../dissection/dissect.js";
import { geometryOf, type Geometry } from "../geometry.js";
import { analyze, type Analysis } from "../hierarchy/analysis.js";
import type { SparsePattern } from "../sparse/matrix.js";
import { restricted, symmetricUnion } from "../sparse/pattern.js";

/** An analysis whose last block holds the sites `last`, in that order. The rest are dissected. */
export function analyzeWithRoot(
  patterns: readonly SparsePattern[],
  last: Int32Array,
  geometry: Geometry = {},
): Analysis {
  const pattern = symmetricUnion(patterns[0].size, patterns);
  const isLast = new Set(last);
  const kept = new Int32Array(pattern.size).map((_, site) => site).filter((i) => !isLast.has(i));
  const below =
    kept.length > 0
      ? dissect(restricted(pattern, kept)[0], geometryOf(kept, geometry))
      : { order: kept, blockStart: Int32Array.of(0), parent: kept };

  const root = below.parent.length;
  const order = new Int32Array(pattern.size);
  order.set(below.order.map((k) => kept[k]));
  order.set(last, kept.length);
  const blockStart = Int32Array.from([...below.blockStart, pattern.size]);
  const parent = Int32Array.from([...below.parent.map((above) => (above < 0 ? root : above)), -1]);
  return analyze([pattern], { tree: { order, blockStart, parent } });
}
