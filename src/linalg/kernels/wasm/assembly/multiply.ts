// C += A·B in the shape of ../../native/multiply.h, with a 4 × 4 tile. Past the exported function,
// addresses and strides are in bytes.
import { LOWER, OVERWRITE, TRANSPOSE_A, TRANSPOSE_B } from "./flags";

const TILE: usize = 4;
const BLOCK_ROWS: usize = 64;
const BLOCK_DEPTH: usize = 192;
const BLOCK_COLUMNS: usize = 1536;

// The packing space: the three real products of a tile, then a block of A, then one of B.
const PRODUCTS: usize = 0;
const PRODUCT_BYTES: usize = 8 * TILE * TILE;
const PACKED_A: usize = 512;
const PACKED_B: usize = PACKED_A + 8 * 3 * BLOCK_ROWS * BLOCK_DEPTH;

// WebAssembly cannot flush subnormal numbers. Matrices come scaled to order 1, so dropping what
// is smaller than this loses nothing, and no product is subnormal.
const NEGLIGIBLE: f64 = 1e-150;

function loadPair(first: usize, second: usize): v128 {
  const pair = v128.load64_lane(second, v128.load64_zero(first), 1);
  return v128.andnot(pair, f64x2.lt(f64x2.abs(pair), f64x2.splat(NEGLIGIBLE)));
}

// prettier-ignore
function pack(to: usize, count: usize, depth: usize,
  from: usize, across: usize, along: usize, imag: usize): void {
  const plane = 8 * TILE * depth;
  for (let line: usize = 0; line < count; line += 2) {
    let target = to + (line / TILE) * (imag ? 3 : 1) * plane + 8 * (line % TILE);
    let source = from + line * across;
    const next = line + 1 < count ? across : 0;
    for (let p: usize = 0; p < depth; p++, target += 8 * TILE, source += along) {
      const re = inline.always(loadPair(source, source + next));
      v128.store(target, re);
      if (!imag) continue;
      const im = inline.always(loadPair(source + imag, source + imag + next));
      v128.store(target + plane, im);
      v128.store(target + 2 * plane, f64x2.add(re, im));
    }
  }
}

// prettier-ignore
function realTile(depth: usize, a: usize, b: usize, product: usize): void {
  let top0 = f64x2.splat(0), top1 = top0, top2 = top0, top3 = top0;
  let low0 = top0, low1 = top0, low2 = top0, low3 = top0;
  const end = a + 8 * TILE * depth;
  do {
    const top = v128.load(a), low = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = f64x2.add(top0, f64x2.mul(top, factor));
    low0 = f64x2.add(low0, f64x2.mul(low, factor));
    factor = v128.load64_splat(b, 8);
    top1 = f64x2.add(top1, f64x2.mul(top, factor));
    low1 = f64x2.add(low1, f64x2.mul(low, factor));
    factor = v128.load64_splat(b, 16);
    top2 = f64x2.add(top2, f64x2.mul(top, factor));
    low2 = f64x2.add(low2, f64x2.mul(low, factor));
    factor = v128.load64_splat(b, 24);
    top3 = f64x2.add(top3, f64x2.mul(top, factor));
    low3 = f64x2.add(low3, f64x2.mul(low, factor));
    a += 8 * TILE;
    b += 8 * TILE;
  } while (a < end);
  v128.store(product, top0, 0);  v128.store(product, low0, 16);
  v128.store(product, top1, 32); v128.store(product, low1, 48);
  v128.store(product, top2, 64); v128.store(product, low2, 80);
  v128.store(product, top3, 96); v128.store(product, low3, 112);
}

function deposit(rows: usize, c: usize, value: v128, flags: i32): void {
  const sum = flags & OVERWRITE ? value : f64x2.add(value, v128.load(c));
  if (rows > 1) v128.store(c, sum);
  else v128.store64_lane(c, sum, 0);
}

// prettier-ignore
function tile(m: usize, n: usize, depth: usize, flags: i32, a: usize, b: usize,
  c: usize, stride: usize, imag: usize): void {
  const planes: usize = imag ? 3 : 1;
  for (let plane: usize = 0; plane < planes; plane++) {
    const skip = plane * 8 * TILE * depth;
    inline.always(realTile(depth, a + skip, b + skip, PRODUCTS + plane * PRODUCT_BYTES));
  }
  for (let j: usize = 0; j < n; j++, c += stride) {
    for (let i: usize = 0; i < m; i += 2) {
      const product = PRODUCTS + 8 * (i + j * TILE);
      const p = v128.load(product);
      if (imag) {
        const q = v128.load(product, PRODUCT_BYTES), r = v128.load(product, 2 * PRODUCT_BYTES);
        inline.always(deposit(m - i, c + 8 * i, f64x2.sub(p, q), flags));
        inline.always(deposit(m - i, c + 8 * i + imag, f64x2.sub(f64x2.sub(r, p), q), flags));
      } else {
        inline.always(deposit(m - i, c + 8 * i, p, flags));
      }
    }
  }
}

// prettier-ignore
function multiplyBlock(i0: usize, m: usize, j0: usize, n: usize, depth: usize, flags: i32,
  c: usize, stride: usize, imag: usize): void {
  const line = 8 * (imag ? 3 : 1) * depth;
  for (let j: usize = 0; j < n; j += TILE) {
    const above = flags & LOWER && j0 + j > i0 ? j0 + j - i0 : 0;
    for (let i = above; i < m; i += TILE) {
      tile(min(TILE, m - i), min(TILE, n - j), depth, flags, PACKED_A + i * line,
        PACKED_B + j * line, c + 8 * (i0 + i) + (j0 + j) * stride, stride, imag);
    }
  }
}

// prettier-ignore
export function multiply(m: usize, n: usize, k: usize, flags: i32,
  a: usize, aStride: usize, aImag: usize,
  b: usize, bStride: usize, bImag: usize,
  c: usize, cStride: usize, cImag: usize): void {
  const aRow = 8 * (flags & TRANSPOSE_A ? aStride : 1);
  const aDepth = 8 * (flags & TRANSPOSE_A ? 1 : aStride);
  const bColumn = 8 * (flags & TRANSPOSE_B ? 1 : bStride);
  const bDepth = 8 * (flags & TRANSPOSE_B ? bStride : 1);
  const slices = (k + BLOCK_DEPTH - 1) / BLOCK_DEPTH, slice = (k + slices - 1) / slices;

  for (let p: usize = 0; p < k; p += slice, flags &= ~OVERWRITE) {
    const depth = min(slice, k - p);
    for (let j: usize = 0; j < n; j += BLOCK_COLUMNS) {
      const columns = min(BLOCK_COLUMNS, n - j);
      pack(PACKED_B, columns, depth, 8 * b + j * bColumn + p * bDepth, bColumn, bDepth, 8 * bImag);
      for (let i = flags & LOWER ? j : 0; i < m; i += BLOCK_ROWS) {
        const rows = min(BLOCK_ROWS, m - i);
        pack(PACKED_A, rows, depth, 8 * a + i * aRow + p * aDepth, aRow, aDepth, 8 * aImag);
        multiplyBlock(i, rows, j, columns, depth, flags, 8 * c, 8 * cStride, 8 * cImag);
      }
    }
  }
}
