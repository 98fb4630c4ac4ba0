// The widest vector of doubles that this compilation may use.
#pragma once
#include "kernels.h"

#if defined(__AVX512F__)
#define INSTRUCTION_SET "avx512"
enum { LANES = 8, REGISTERS = 32 };
#elif defined(__AVX2__)
#define INSTRUCTION_SET "avx2"
enum { LANES = 4, REGISTERS = 16 };
#elif defined(__aarch64__)
#define INSTRUCTION_SET "neon"
enum { LANES = 2, REGISTERS = 32 };
#else
#define INSTRUCTION_SET "sse2"
enum { LANES = 2, REGISTERS = 16 };
#endif

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

typedef double Vector __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef int64_t Mask __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

INLINE Index min(Index a, Index b) { return a < b ? a : b; }
INLINE Index planes(View a) { return a.imag ? 2 : 1; }
INLINE double *column_of(View a, Index j, Index plane) {
  return a.at + j * a.stride + plane * a.imag;
}

INLINE View corner(View a, Index i, Index j) {
  return (View){a.at + i + j * a.stride, a.stride, a.imag};
}
// A matrix whose columns are padded to 8 rows.
INLINE View padded(double *at, Index rows, int is_complex) {
  Index line = (rows + 7) & -8;
  return (View){at, is_complex ? 2 * line : line, is_complex ? line : 0};
}

INLINE Vector load(const double *from) { return *(const Vector *)from; }
INLINE void store(double *to, Vector value) { *(Vector *)to = value; }

INLINE Vector magnitude(Vector x) { return (Vector)((Mask)x & INT64_MAX); }
INLINE Vector choose(Mask chosen, Vector a, Vector otherwise) {
  return (Vector)(((Mask)a & chosen) | ((Mask)otherwise & ~chosen));
}
INLINE Vector larger(Vector a, Vector b) { return choose(b > a, b, a); }

INLINE double sum_of_lanes(Vector x) {
  double sum = 0;
  UNROLLED for (int lane = 0; lane < LANES; lane++) sum += x[lane];
  return sum;
}

INLINE double largest_lane(Vector x) {
  double result = x[0];
  UNROLLED for (int lane = 1; lane < LANES; lane++) result = x[lane] > result ? x[lane] : result;
  return result;
}

INLINE Mask lane_numbers(void) {
  static const int64_t lane[] = {0, 1, 2, 3, 4, 5, 6, 7};
  return *(const Mask *)lane;
}

// Zeroes all but the first `count` lanes.
INLINE Vector first_lanes(Index count, Vector value) {
  return (Vector)((Mask)value & (lane_numbers() < count));
}

// Stores the first `count` lanes, all of them if count ≥ LANES.
#if defined(__AVX512F__)
#include <immintrin.h>
INLINE void store_first(Index count, double *to, Vector value) {
  _mm512_mask_storeu_pd(to, (1 << min(count, LANES)) - 1, value);
}
#else
INLINE void store_first(Index count, double *to, Vector value) {
  store(to, choose(lane_numbers() < count, value, load(to)));
}
#endif

typedef Vector Square[LANES];

// The even lanes, or the odd lanes, of a and then b.
#if defined(__AVX512F__)
#define EVERY_OTHER(k) k, k + 2, k + 4, k + 6, k + 8, k + 10, k + 12, k + 14
#elif defined(__AVX2__)
#define EVERY_OTHER(k) k, k + 2, k + 4, k + 6
#else
#define EVERY_OTHER(k) k, k + 2
#endif
#if defined(__clang__)
#define UNZIP(a, b, k) __builtin_shufflevector(a, b, EVERY_OTHER(k))
#else
#define UNZIP(a, b, k) __builtin_shuffle(a, b, (Mask){EVERY_OTHER(k)})
#endif

// square[i][j] = from[i + j·stride] for j < count. Unzipping rotates the bits of an element's
// index by one, so log₂ LANES rounds exchange its row and its column.
INLINE void load_transposed(Square square, Index count, const double *from, Index stride) {
  UNROLLED for (int j = 0; j < LANES; j++) square[j] = load(from + min(j, count - 1) * stride);
  UNROLLED for (int round = 0; 1 << round < LANES; round++) {
    Square next;
    UNROLLED for (int j = 0; j < LANES / 2; j++) {
      next[j] = UNZIP(square[2 * j], square[2 * j + 1], 0);
      next[j + LANES / 2] = UNZIP(square[2 * j], square[2 * j + 1], 1);
    }
    UNROLLED for (int j = 0; j < LANES; j++) square[j] = next[j];
  }
}
