// y = A·x for a Hermitian A, by its lower triangle.

/** Down a column of one plane: y += factor·column, and returns column·x. */
function down(rows: usize, column: usize, factor: f64, x: usize, y: usize): f64 {
  const scale = f64x2.splat(factor);
  let sums = f64x2.splat(0);
  let i: usize = 0;
  for (; i + 16 <= 8 * rows; i += 16) {
    const a = v128.load(column + i);
    v128.store(y + i, f64x2.add(v128.load(y + i), f64x2.mul(a, scale)));
    sums = f64x2.add(sums, f64x2.mul(a, v128.load(x + i)));
  }
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  if (i === 8 * rows) return sum;
  store<f64>(y + i, load<f64>(y + i) + factor * load<f64>(column + i));
  return sum + load<f64>(column + i) * load<f64>(x + i);
}

// prettier-ignore
export function hermitianTimes(n: usize, width: usize, a: usize, stride: usize, imag: usize,
  x: usize, _xStride: usize, xImag: usize, y: usize, _yStride: usize, yImag: usize): void {
  memory.fill(8 * y, 0, 8 * n);
  memory.fill(8 * (y + yImag), 0, 8 * n);
  for (let j: usize = 0; j < width; j++) {
    const rows = n - j - 1, aRe = 8 * (a + j + j * stride), aIm = aRe + 8 * imag;
    const xRe = 8 * (x + j), xIm = xRe + 8 * xImag, yRe = 8 * (y + j), yIm = yRe + 8 * yImag;
    const f = load<f64>(xRe), g = load<f64>(xIm), diagonal = load<f64>(aRe);
    let re = diagonal * f + down(rows, aRe + 8, f, xRe + 8, yRe + 8);
    if (imag) {
      re += down(rows, aIm + 8, -g, xIm + 8, yRe + 8);
      const im = down(rows, aRe + 8, g, xIm + 8, yIm + 8) - down(rows, aIm + 8, f, xRe + 8, yIm + 8);
      store<f64>(yIm, load<f64>(yIm) + diagonal * g + im);
    }
    store<f64>(yRe, load<f64>(yRe) + re);
  }
}
