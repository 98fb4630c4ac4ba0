// Plane rotations of neighbouring columns.

// prettier-ignore
export function rotate(m: usize, count: usize, turns: usize, a: usize, stride: usize): void {
  for (let turn = 8 * turns; turn < 8 * (turns + 3 * count); turn += 24) {
    const x = 8 * (a + <usize>load<f64>(turn) * stride), y = x + 8 * stride;
    const cos = f64x2.splat(load<f64>(turn + 8)), sin = f64x2.splat(load<f64>(turn + 16));
    for (let i: usize = 0; i < 8 * m; i += 16) {
      const p = v128.load(x + i), q = v128.load(y + i);
      const first = f64x2.add(f64x2.mul(cos, p), f64x2.mul(sin, q));
      const second = f64x2.sub(f64x2.mul(cos, q), f64x2.mul(sin, p));
      if (i + 8 < 8 * m) {
        v128.store(x + i, first);
        v128.store(y + i, second);
      } else {
        store<f64>(x + i, f64x2.extract_lane(first, 0));
        store<f64>(y + i, f64x2.extract_lane(second, 0));
      }
    }
  }
}
