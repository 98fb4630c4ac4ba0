// Patterns for the tests and the benchmark of the dissection.
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";

/** A seeded source of numbers in [0, 1). */
export function randomSource(seed) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  return () => uniformFloat64(generator);
}

/** The symmetric pattern, with a full diagonal, of the pairs that `list` passes to its argument. */
export function patternOf(size, list) {
  const rows = Array.from({ length: size }, (_, i) => [i]);
  list((i, j) => {
    rows[i].push(j);
    rows[j].push(i);
  });
  const rowStart = new Int32Array(size + 1);
  const columns = [];
  rows.forEach((row, i) => {
    row.sort((a, b) => a - b).forEach((j, k) => j !== row[k - 1] && columns.push(j));
    rowStart[i + 1] = columns.length;
  });
  return { size, rowStart, columns: Int32Array.from(columns) };
}

export function forEachEntry({ size, rowStart, columns }, visit) {
  for (let i = 0; i < size; i++) {
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) visit(i, columns[e]);
  }
}

/**
 * A lattice's pattern, its `lattice` and the `positions` of its sites. All orbitals are coupled
 * within a cell and along each of the `hops`, which are the unit steps unless given.
 */
export function latticeOf(size, { periodic = true, orbitals = 1, hops, keep } = {}) {
  const wraps = size.map((_, axis) => periodic[axis] ?? periodic);
  const steps = hops ?? size.map((_, axis) => size.map((_, other) => Number(axis === other)));
  const offsets = [size.map(() => 0), ...steps];
  const strides = size.map((_, axis) => size.slice(axis + 1).reduce((a, b) => a * b, orbitals));
  const cellOf = (slot) => size.map((side, axis) => Math.floor(slot / strides[axis]) % side);
  const all = Int32Array.from({ length: strides[0] * size[0] }, (_, slot) => slot);
  const slots = keep ? all.filter((slot) => slot === 0 || keep(slot)) : all;
  const siteAt = new Int32Array(all.length).fill(-1);
  slots.forEach((slot, site) => (siteAt[slot] = site));

  const positions = new Float64Array(3 * slots.length);
  const pattern = patternOf(slots.length, (couple) => {
    slots.forEach((slot, site) => {
      const cell = cellOf(slot);
      positions.set(cell, 3 * site);
      for (const step of offsets) {
        // Infinite for a step off an open edge.
        let first = 0;
        for (let axis = 0; axis < size.length; axis++) {
          const x = cell[axis] + step[axis];
          const wrapped = x - size[axis] * Math.floor(x / size[axis]);
          first += wraps[axis] || x === wrapped ? wrapped * strides[axis] : Infinity;
        }
        for (let k = first; k < first + orbitals; k++) if (siteAt[k] >= 0) couple(site, siteAt[k]);
      }
    });
  });
  const lattice = { size, periodic: wraps, orbitals, ...(keep && { slots }) };
  return { pattern, lattice, positions };
}

/** The same graph with its sites numbered at random. */
export function shuffled(pattern, seed) {
  const random = randomSource(seed);
  const number = new Int32Array(pattern.size);
  for (let k = 0; k < pattern.size; k++) {
    const other = Math.floor(random() * (k + 1));
    number[k] = number[other];
    number[other] = k;
  }
  return patternOf(pattern.size, (couple) =>
    forEachEntry(pattern, (i, j) => i < j && couple(number[i], number[j])),
  );
}

/** The honeycomb lattice on a torus of side × side cells. */
export function honeycombOf(side) {
  const first = (x, y) => 2 * ((x % side) * side + (y % side));
  const pattern = patternOf(2 * side * side, (couple) => {
    for (let x = 0; x < side; x++) {
      for (let y = 0; y < side; y++) {
        for (const a of [first(x, y), first(x + 1, y), first(x, y + 1)]) couple(a, first(x, y) + 1);
      }
    }
  });
  return { pattern, lattice: { size: [side, side], periodic: [true, true], orbitals: 2 } };
}

/** Sites thrown at random on a square, two to a unit of area, and coupled within 1.4. */
export function amorphousOf(side, seed) {
  const random = randomSource(seed);
  const size = 2 * side * side;
  const xs = Float64Array.from({ length: size }, () => side * random()).sort();
  const ys = xs.map(() => side * random());
  const pattern = patternOf(size, (couple) => {
    for (let i = 0; i < size; i++) {
      for (let j = i + 1; xs[j] - xs[i] < 1.4; j++) {
        if ((xs[j] - xs[i]) ** 2 + (ys[j] - ys[i]) ** 2 < 1.4 ** 2) couple(i, j);
      }
    }
  });
  const positions = new Float64Array(3 * size);
  xs.forEach((x, i) => positions.set([x, ys[i]], 3 * i));
  return { pattern, positions };
}
