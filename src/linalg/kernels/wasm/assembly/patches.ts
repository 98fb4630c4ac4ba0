// A module of its own, on a memory that threads share. It has the shape of ../../native/patches.h,
// and its contract stands in ../../patches.ts.
const TRANSPOSED = 1;
const IN_DOUBLES = 2;

function singlesAt(place: i32): usize {
  return (<usize>(place >> 2)) << 10;
}

/** C += A·B, in two columns of 64 bytes at a time. `spare` takes a transposed A. */
function addProduct<T>(c: usize, aPlace: i32, bPlace: i32, spare: usize): void {
  const size: usize = sizeof<T>();
  const column: usize = size * 16;
  const skipped: usize = size === 8 ? 1024 : 0;
  let a = singlesAt(aPlace) + skipped;
  const b = singlesAt(bPlace) + skipped;
  if (aPlace & TRANSPOSED) {
    for (let j: usize = 0; j < 16; j++)
      for (let i: usize = 0; i < 16; i++)
        store<T>(spare + i * size + j * column, load<T>(a + j * size + i * column));
    a = spare;
  }
  const down = bPlace & TRANSPOSED ? column : size;
  const across = column + size - down;
  for (let j: usize = 0; j < 16; j += 2) {
    for (let row: usize = 0; row < column; row += 64) {
      const p = c + j * column + row;
      const zero = f64x2.splat(0);
      // prettier-ignore
      let p0 = zero, p1 = zero, p2 = zero, p3 = zero, q0 = zero, q1 = zero, q2 = zero, q3 = zero;
      let right = b + j * across;
      for (let left = a + row; left < a + 16 * column; left += column, right += down) {
        const f = v128.load_splat<T>(right);
        const g = v128.load_splat<T>(right + across);
        let x = v128.load(left);
        p0 = v128.add<T>(p0, v128.mul<T>(x, f));
        q0 = v128.add<T>(q0, v128.mul<T>(x, g));
        x = v128.load(left, 16);
        p1 = v128.add<T>(p1, v128.mul<T>(x, f));
        q1 = v128.add<T>(q1, v128.mul<T>(x, g));
        x = v128.load(left, 32);
        p2 = v128.add<T>(p2, v128.mul<T>(x, f));
        q2 = v128.add<T>(q2, v128.mul<T>(x, g));
        x = v128.load(left, 48);
        p3 = v128.add<T>(p3, v128.mul<T>(x, f));
        q3 = v128.add<T>(q3, v128.mul<T>(x, g));
      }
      addFour<T>(p, p0, p1, p2, p3);
      addFour<T>(p + column, q0, q1, q2, q3);
    }
  }
}

function addFour<T>(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, v128.add<T>(v128.load(at), a));
  v128.store(at, v128.add<T>(v128.load(at, 16), b), 16);
  v128.store(at, v128.add<T>(v128.load(at, 32), c), 32);
  v128.store(at, v128.add<T>(v128.load(at, 48), d), 48);
}

function widened(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

// prettier-ignore
export function sumPatches(count: usize, terms: usize, addend: i32, diagonal: usize, out: i32,
  times: f64, plus: f64, shift: f64, strong: f64, scratch: i32): f64 {
  const faint = singlesAt(scratch), sum = faint + 1024, spare = sum + 2048;
  for (let at = faint; at < spare; at += 16) v128.store(at, f64x2.splat(0));
  for (let term = terms * 8; term < (terms + count) * 8; term += 8) {
    const a = load<i32>(term), b = load<i32>(term, 4);
    if (a & b & IN_DOUBLES) addProduct<f64>(sum, a, b, spare);
    else addProduct<f32>(faint, a, b, spare);
  }
  const added = singlesAt(addend), singles = singlesAt(out);
  for (let k: usize = 0; k < 1024; k += 8) {
    let x = f64x2.mul(f64x2.splat(times), f64x2.add(v128.load(sum + 2 * k), widened(faint + k)));
    if (addend) {
      const y = addend & IN_DOUBLES ? v128.load(added + 2 * k, 1024) : widened(added + k);
      x = f64x2.add(x, f64x2.mul(f64x2.splat(plus), y));
    }
    v128.store(sum + 2 * k, x);
  }
  for (let at = sum; at < sum + diagonal * 136; at += 136) store<f64>(at, load<f64>(at) + shift);
  let squares = f64x2.splat(0);
  for (let k: usize = 0; k < 1024; k += 8) {
    const x = v128.load(sum + 2 * k);
    squares = f64x2.add(squares, f64x2.mul(x, x));
    v128.store64_lane(singles + k, f32x4.demote_f64x2_zero(x), 0);
  }
  const square = f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
  if (square >= strong)
    for (let k: usize = 0; k < 2048; k += 16) v128.store(singles + k, v128.load(sum + k), 1024);
  return square;
}
