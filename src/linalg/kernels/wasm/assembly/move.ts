// The kernels that only move or scan matrices.
import { LOWER, NEGATE, TRANSPOSE_A } from "./flags";

export function planes(imag: usize): usize {
  return imag ? 2 : 1;
}

export function largest(m: usize, n: usize, a: usize, stride: usize, imag: usize): f64 {
  let best = f64x2.splat(0);
  for (let j: usize = 0; j < n; j++) {
    for (let plane: usize = 0; plane < planes(imag); plane++) {
      const x = 8 * (a + j * stride + plane * imag);
      let i: usize = 0;
      for (; i + 2 <= m; i += 2) best = f64x2.pmax(best, f64x2.abs(v128.load(x + 8 * i)));
      if (i < m) best = f64x2.pmax(best, f64x2.abs(v128.load64_zero(x + 8 * i)));
    }
  }
  return max(f64x2.extract_lane(best, 0), f64x2.extract_lane(best, 1));
}

// prettier-ignore
export function copy(m: usize, n: usize, flags: i32,
  a: usize, aStride: usize, aImag: usize, b: usize, bStride: usize, bImag: usize): void {
  const sign: f64 = flags & NEGATE ? -1 : 1;
  const aRow = flags & TRANSPOSE_A ? aStride : 1, aColumn = flags & TRANSPOSE_A ? 1 : aStride;
  for (let j: usize = 0; j < n; j++) {
    for (let plane: usize = 0; plane < planes(aImag); plane++) {
      const from = 8 * (a + j * aColumn + plane * aImag), to = 8 * (b + j * bStride + plane * bImag);
      for (let i = flags & LOWER ? j : 0; i < m; i++) {
        store<f64>(to + 8 * i, sign * load<f64>(from + 8 * i * aRow));
      }
    }
  }
}

export function clear(m: usize, n: usize, flags: i32, a: usize, stride: usize, imag: usize): void {
  for (let j: usize = 0; j < n; j++) {
    for (let plane: usize = 0; plane < planes(imag); plane++) {
      const to = 8 * (a + j * stride + plane * imag);
      for (let i = flags & LOWER ? j : 0; i < m; i++) store<f64>(to + 8 * i, 0);
    }
  }
}

export function mirror(m: usize, n: usize, a: usize, stride: usize, imag: usize): void {
  for (let plane: usize = 0; plane < planes(imag); plane++, a += imag) {
    for (let i: usize = 1; i < m; i++) {
      for (let j: usize = 0; j < min(i, n); j++) {
        store<f64>(8 * (a + j + i * stride), load<f64>(8 * (a + i + j * stride)));
      }
    }
  }
}

function mapped(map: usize, i: usize): usize {
  return load<u32>(8 * map + 4 * i);
}

// prettier-ignore
export function scatterAdd(n: usize, flags: i32, map: usize,
  a: usize, aStride: usize, aImag: usize, b: usize, bStride: usize, bImag: usize): void {
  for (let j: usize = 0; j < n; j++) {
    const from = 8 * (a + j * aStride), to = 8 * (b + mapped(map, j) * bStride);
    for (let i = flags & LOWER ? j : 0; i < n; i++) {
      const source = from + 8 * i, target = to + 8 * mapped(map, i);
      store<f64>(target, load<f64>(target) + load<f64>(source));
      if (!aImag) continue;
      store<f64>(target + 8 * bImag, load<f64>(target + 8 * bImag) + load<f64>(source + 8 * aImag));
    }
  }
}

// prettier-ignore
export function gather(n: usize, map: usize,
  a: usize, aStride: usize, aImag: usize, b: usize, bStride: usize, bImag: usize): void {
  for (let j: usize = 0; j < n; j++) {
    const from = 8 * (a + mapped(map, j) * aStride), to = 8 * (b + j * bStride);
    for (let i: usize = 0; i < n; i++) {
      const source = from + 8 * mapped(map, i), target = to + 8 * i;
      store<f64>(target, load<f64>(source));
      if (aImag) store<f64>(target + 8 * bImag, load<f64>(source + 8 * aImag));
    }
  }
}

function swap(x: usize, y: usize): void {
  const kept = load<f64>(x);
  store<f64>(x, load<f64>(y));
  store<f64>(y, kept);
}

// prettier-ignore
export function exchange(n: usize, count: usize, flags: i32, pairs: usize,
  a: usize, stride: usize, imag: usize): void {
  for (let plane: usize = 0; plane < planes(imag); plane++, a += imag) {
    if (flags & TRANSPOSE_A) {
      for (let j: usize = 0; j < n; j++) {
        const x = 8 * (a + j * stride);
        for (let k: usize = 0; k < 2 * count; k += 2) {
          inline.always(swap(x + 8 * mapped(pairs, k), x + 8 * mapped(pairs, k + 1)));
        }
      }
    } else {
      for (let k: usize = 0; k < 2 * count; k += 2) {
        const x = 8 * (a + mapped(pairs, k) * stride), y = 8 * (a + mapped(pairs, k + 1) * stride);
        for (let i: usize = 0; i < 8 * n; i += 8) inline.always(swap(x + i, y + i));
      }
    }
  }
}
