import type { PeriodicTerms } from "../dense/periodic-terms.js";
import { adjoint, combine, zeros } from "../dense/matrix.js";
import type { Cap } from "./tasks.js";
import type { Recurrence } from "./transfer.js";

/** The blocks of each layer of a cap at a wave vector. `forward` leads to the next layer inwards. */
export function stackOf(
  { starts }: Cap,
  { places, values }: PeriodicTerms,
  wave: readonly number[],
): Recurrence[] {
  const sizes = starts.slice(1).map((end, layer) => end - starts[layer]);
  const layerOf = sizes.flatMap((size, layer) => Array<number>(size).fill(layer));
  const blocks = sizes
    .slice(1)
    .map((next, layer) => [sizes[layer], next].map((columns) => zeros(sizes[layer], columns)));
  for (let p = 0, v = 0; v < values.length; p += 5, v += 2) {
    const [from, to] = [places[p + 3], places[p + 4]];
    const block = blocks[layerOf[from]]?.[layerOf[to] - layerOf[from]];
    if (!block) continue;
    const angle =
      2 * Math.PI * (wave[0] * places[p] + wave[1] * places[p + 1] + wave[2] * places[p + 2]);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const at = from - starts[layerOf[from]] + (to - starts[layerOf[to]]) * block.rows;
    block.re[at] += values[v] * cos - values[v + 1] * sin;
    block.im[at] += values[v] * sin + values[v + 1] * cos;
  }
  return blocks.map(([cell, forward]) => ({
    back: adjoint(forward),
    cell: combine([0.5, cell], [0.5, adjoint(cell)]),
    forward,
  }));
}
