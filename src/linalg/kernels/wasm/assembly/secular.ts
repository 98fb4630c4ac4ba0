// The sums of a secular equation, with one trial root in each lane.

// prettier-ignore
export function secularSums(n: usize, count: usize, poles: usize, weights: usize,
  a: usize, stride: usize): void {
  for (let i: usize = 0; i < count; i += 2) {
    const row = 8 * (a + i), column = 8 * stride;
    const split = v128.load(row), origin = v128.load(row + column), offset = v128.load(row + 2 * column);
    const ends = <usize>load<f64>(i + 1 < count ? row + 8 : row) + 1, begins = <usize>load<f64>(row) + 1;
    for (let side: usize = 0; side < 2; side++) {
      const length = side ? n - begins : ends;
      let sum = f64x2.splat(0), slope = f64x2.splat(0);
      for (let step: usize = 0; step < length; step++) {
        const j = side ? n - 1 - step : step, place = f64x2.splat(<f64>j);
        const distance = f64x2.sub(f64x2.sub(v128.load64_splat(8 * (poles + j)), origin), offset);
        const isOwn = side ? f64x2.lt(split, place) : f64x2.ge(split, place);
        const inverse = v128.and(isOwn, f64x2.div(f64x2.splat(1), distance));
        const term = f64x2.mul(v128.load64_splat(8 * (weights + j)), inverse);
        sum = f64x2.add(sum, term);
        slope = f64x2.add(slope, f64x2.mul(term, inverse));
      }
      v128.store(row + (3 + side) * column, sum);
      v128.store(row + (5 + side) * column, slope);
    }
  }
}
