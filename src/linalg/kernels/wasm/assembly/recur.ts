// y = scale·A·x + shift·x + keep·z for a sparse A and vectors abreast, with ⟨y, x⟩ and ⟨y, y⟩.
import { COMPLEX } from "./flags";

/** Stores two numbers of y, and adds to their sums at `sums` and `plane` further on. */
function finish(own: v128, next: v128, y: usize, sums: usize, plane: usize): void {
  v128.store(y, next);
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(next, own)));
  v128.store(sums + plane, f64x2.add(v128.load(sums + plane), f64x2.mul(next, next)));
}

// prettier-ignore
export function recur(rows: usize, width: usize, flags: i32, rowStart: usize, columns: usize,
  re: usize, im: usize, x: usize, z: usize, y: usize, work: usize): void {
  const scale = v128.load64_splat(8 * work), shift = v128.load64_splat(8 * work + 8);
  const keep = v128.load64_splat(8 * work + 16);
  const plane: usize = 8 * width, line: usize = flags & COMPLEX ? 2 * plane : plane;
  memory.fill(8 * work, 0, 2 * plane);
  for (let i: usize = 0; i < rows; i++) {
    const first = load<usize>(8 * rowStart + 4 * i), end = load<usize>(8 * rowStart + 4 * i + 4);
    for (let p: usize = 0; p < plane; p += 16) {
      let sumRe = f64x2.splat(0), sumIm = f64x2.splat(0);
      for (let e = first; e < end; e++) {
        const from = 8 * x + p + line * load<usize>(8 * columns + 4 * e);
        const a = v128.load64_splat(8 * (re + e)), f = v128.load(from);
        sumRe = f64x2.add(sumRe, f64x2.mul(a, f));
        if (line === plane) continue;
        const b = v128.load64_splat(8 * (im + e)), g = v128.load(from + plane);
        sumRe = f64x2.sub(sumRe, f64x2.mul(b, g));
        sumIm = f64x2.add(sumIm, f64x2.add(f64x2.mul(a, g), f64x2.mul(b, f)));
      }
      for (let at = line * i + p; at < line * (i + 1); at += plane) {
        const own = v128.load(8 * x + at);
        const rest = f64x2.add(f64x2.mul(keep, v128.load(8 * z + at)), f64x2.mul(shift, own));
        finish(own, f64x2.add(rest, f64x2.mul(scale, sumRe)), 8 * y + at, 8 * work + p, plane);
        sumRe = sumIm;
      }
    }
  }
}
