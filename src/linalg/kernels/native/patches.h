// Sums of products of 16 × 16 patches, in singles or in doubles. The contract stands in ../patches.ts.
#pragma once
#include <string.h>

#include "vector.h"

enum { SIDE = 16, AREA = SIDE * SIDE, TRANSPOSED = 1, IN_DOUBLES = 2, AHEAD = 4 };

typedef float Singles __attribute__((vector_size(8 * LANES), may_alias));
typedef float HalfSingles __attribute__((vector_size(4 * LANES), may_alias));
typedef int32_t SinglesMask __attribute__((vector_size(8 * LANES)));

#define WHOLLY_UNROLLED _Pragma("GCC unroll 16")
#define EVERY_OTHER_SINGLE(k) EVERY_OTHER(k), EVERY_OTHER(k + 2 * LANES)
#if defined(__clang__)
#define UNZIP_SINGLES(a, b, k) __builtin_shufflevector(a, b, EVERY_OTHER_SINGLE(k))
#else
#define UNZIP_SINGLES(a, b, k) __builtin_shuffle(a, b, (SinglesMask){EVERY_OTHER_SINGLE(k)})
#endif

// Defines name(c, a, b, …): C += A·B, with half of the registers holding columns of C, while the
// singles at `next` are fetched. A is transposed by four rounds of unzipping, as in vector.h.
#define DEFINE_PRODUCT(name, Number, Lanes, unzip)                                                \
  INLINE void name##_by(Lanes *c, const Lanes *a, const Number *b, int down, int across,          \
                        const float *next) {                                                      \
    enum { HIGH = SIDE * sizeof(Number) / sizeof(Lanes), WIDE = REGISTERS / 2 / HIGH };           \
    for (int first = 0; first < SIDE; first += WIDE, c += WIDE * HIGH) {                          \
      Lanes sums[WIDE * HIGH];                                                                    \
      WHOLLY_UNROLLED for (int s = 0; s < WIDE * HIGH; s++) sums[s] = (Lanes){0};                   \
      WHOLLY_UNROLLED for (int k = 0; k < SIDE; k++) {                                            \
        __builtin_prefetch(next + SIDE * k);                                                      \
        WHOLLY_UNROLLED for (int s = 0; s < WIDE * HIGH; s++)                                     \
          sums[s] += a[k * HIGH + s % HIGH] * b[k * down + (first + s / HIGH) * across];          \
      }                                                                                           \
      WHOLLY_UNROLLED for (int s = 0; s < WIDE * HIGH; s++) c[s] += sums[s];                      \
    }                                                                                             \
  }                                                                                               \
  INLINE void name(Lanes *c, const void *a, const void *b, int a_flags, int b_flags,              \
                   const float *next) {                                                           \
    enum { HALF = AREA * sizeof(Number) / sizeof(Lanes) / 2 };                                    \
    Lanes turned[4][2 * HALF];                                                                    \
    const Lanes *left = a;                                                                        \
    if (a_flags & TRANSPOSED) UNROLLED for (int round = 0; round < 4; left = turned[round++])     \
      WHOLLY_UNROLLED for (int v = 0; v < HALF; v++) {                                            \
        turned[round][v] = unzip(left[2 * v], left[2 * v + 1], 0);                                \
        turned[round][v + HALF] = unzip(left[2 * v], left[2 * v + 1], 1);                         \
      }                                                                                           \
    if (b_flags & TRANSPOSED) name##_by(c, left, b, SIDE, 1, next);                               \
    else name##_by(c, left, b, 1, SIDE, next);                                                    \
  }

DEFINE_PRODUCT(add_singles, float, Singles, UNZIP_SINGLES)
DEFINE_PRODUCT(add_doubles, double, Vector, UNZIP)

INLINE float *singles_at(float *heap, Index place) { return heap + (place >> 2) * AREA; }
INLINE double *doubles_at(float *heap, Index place) {
  return (double *)(singles_at(heap, place) + AREA);
}
INLINE Vector widened(const void *singles, int v) {
  return __builtin_convertvector(((const HalfSingles *)singles)[v], Vector);
}

static double sum_patches(Index count, const int32_t *terms, Index addend, Index diagonal,
                          Index out, const double *factors, float *heap) {
  enum { VECTORS = AREA / LANES };
  double times = factors[0], plus = factors[1], shift = factors[2], strong = factors[3];
  for (int line = 0; line < SIDE; line++) {
    __builtin_prefetch(singles_at(heap, addend) + SIDE * line);
    __builtin_prefetch(singles_at(heap, out) + SIDE * line, 1);
  }
  Singles faint[VECTORS / 2];
  Vector sum[VECTORS];
  WHOLLY_UNROLLED for (int v = 0; v < VECTORS / 2; v++) faint[v] = (Singles){0};
  WHOLLY_UNROLLED for (int v = 0; v < VECTORS; v++) sum[v] = (Vector){0};
  for (; count > 0; count--, terms += 2) {
    int32_t a = terms[0], b = terms[1];
    const float *next = singles_at(heap, terms[2 * AHEAD + 1]);
    if (a & b & IN_DOUBLES) add_doubles(sum, doubles_at(heap, a), doubles_at(heap, b), a, b, next);
    else add_singles(faint, singles_at(heap, a), singles_at(heap, b), a, b, next);
  }
  WHOLLY_UNROLLED for (int v = 0; v < VECTORS; v++) sum[v] = times * (sum[v] + widened(faint, v));
  if (addend & IN_DOUBLES)
    for (int v = 0; v < VECTORS; v++) sum[v] += plus * load(doubles_at(heap, addend) + v * LANES);
  else if (addend)
    for (int v = 0; v < VECTORS; v++) sum[v] += plus * widened(singles_at(heap, addend), v);
  for (Index i = 0; i < diagonal; i++) ((double *)sum)[i * (SIDE + 1)] += shift;

  Vector squares[4] = {0};
  WHOLLY_UNROLLED for (int v = 0; v < VECTORS; v++) {
    squares[v % 4] += sum[v] * sum[v];
    ((HalfSingles *)singles_at(heap, out))[v] = __builtin_convertvector(sum[v], HalfSingles);
  }
  double square = sum_of_lanes(squares[0] + squares[1] + squares[2] + squares[3]);
  if (square >= strong) memcpy(doubles_at(heap, out), sum, sizeof sum);
  return square;
}
