// Rings of molecules with a gap, and their exact density matrices.
import { eigenstates } from "../../support/eigenstates.js";
import { matrixOf, randomStream } from "../../support/random.js";

/**
 * Each molecule has a level near −1 and two near 1, and is coupled to the next two. The sites are
 * shuffled. `defects` are further levels, and `scale` spreads the norms of the basis.
 */
export function molecules({
  count,
  seed = 1,
  complex,
  overlap,
  defects = [],
  scale = 1,
  offset = 0,
}) {
  const random = randomStream(seed);
  const size = 3 * count + defects.length;
  const keys = Array.from({ length: size }, random);
  const place = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  const norms = keys.map((key) => (overlap ? scale ** key : 1));
  const [h, s] = [[], []];
  const couple = (i, j, strength) => {
    const draw = (most) => [most * (2 * random() - 1), complex ? most * (2 * random() - 1) : 0];
    const [t, o] = [draw(strength), overlap ? draw(strength) : [0, 0]];
    for (const [list, [re, im]] of [
      [h, t.map((x, k) => x + offset * o[k])],
      [s, o],
    ]) {
      const f = norms[i] * norms[j];
      list.push(
        [place[i], place[j], f * re, complex ? f * im : undefined],
        [place[j], place[i], f * re, complex ? -f * im : undefined],
      );
    }
  };
  for (let i = 0; i < size; i++) {
    const level = defects[i - 3 * count] ?? (i % 3 ? 1 : -1) + 0.1 * random();
    h.push([place[i], place[i], (level + offset) * norms[i] ** 2]);
    s.push([place[i], place[i], norms[i] ** 2]);
    if (i >= 3 * count) couple(i, (7 * i) % (3 * count), 0.05);
    else for (let k = 1; k <= 6 && k < 1.5 * count; k++) couple(i, (i + k) % (3 * count), 0.12 / k);
  }
  return { matrix: matrixOf(size, h), ...(overlap && { overlap: matrixOf(size, s) }) };
}

/** The levels, the populations, and element (i, j) of P or W as [re, im], for two spins. */
export function exactly(system, occupation) {
  const { size, im } = system.matrix;
  const solved = eigenstates(system, Boolean(im));
  const levels = solved.levels.filter((_, k) => !im || k % 2 === 0);
  const weights = solved.levels.map((level, k) => 2 * occupation(level, im ? k >> 1 : k));
  const c = solved.amplitudes;
  const real = (i, j, power) =>
    weights.reduce((sum, w, k) => sum + w * solved.levels[k] ** power * c[i][k] * c[j][k], 0);
  const element = (i, j, power = 0) => [real(i, j, power), im ? real(size + i, j, power) : 0];
  const populations = Array.from({ length: size }, (_, i) => {
    const { overlap: s } = system;
    let sum = s ? 0 : element(i, i)[0];
    for (let e = s?.rowStart[i]; s && e < s.rowStart[i + 1]; e++) {
      const [x, y] = element(i, s.columns[e]);
      sum += x * s.re[e] + y * (s.im?.[e] ?? 0);
    }
    return sum;
  });
  const energy =
    solved.levels.reduce((sum, level, k) => sum + weights[k] * level, 0) / (im ? 2 : 1);
  return { levels, populations, element, energy };
}
