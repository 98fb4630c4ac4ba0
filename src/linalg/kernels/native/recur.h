// y = scale·A·x + shift·x + keep·z for a sparse A and vectors abreast, with ⟨y, x⟩ and ⟨y, y⟩.
#pragma once
#include "vector.h"

enum { MOST_ABREAST = 8 };

typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));

// A row of the vectors is `parts` values of the type, and as many again if it is complex.
#define RECUR(name, Type)                                                                          \
  INLINE void name(int is_complex, int parts, Index rows, Rows a, const Type *x, const Type *z,    \
                   Type *y, double *work) {                                                        \
    const double scale = work[0], shift = work[1], keep = work[2];                                 \
    const Index line = is_complex ? 2 * parts : parts;                                             \
    Type cross[MOST_ABREAST / 2] = {0}, square[MOST_ABREAST / 2] = {0};                            \
    for (Index i = 0, e = a.row_start[0]; i < rows; i++) {                                         \
      Type re[MOST_ABREAST / 2] = {0}, im[MOST_ABREAST / 2] = {0};                                 \
      for (Index end = a.row_start[i + 1]; e < end; e++) {                                         \
        const Type *from = x + line * a.columns[e];                                                \
        UNROLLED for (int p = 0; p < parts; p++) {                                                 \
          re[p] += a.re[e] * from[p];                                                              \
          if (!is_complex) continue;                                                               \
          re[p] -= a.im[e] * from[parts + p];                                                      \
          im[p] += a.re[e] * from[parts + p];                                                      \
          im[p] += a.im[e] * from[p];                                                              \
        }                                                                                          \
      }                                                                                            \
      UNROLLED for (int plane = 0; plane <= is_complex; plane++) {                                 \
        UNROLLED for (int p = 0; p < parts; p++) {                                                 \
          const Index at = line * i + plane * parts + p;                                           \
          Type own = x[at], next = keep * z[at];                                                   \
          next += shift * own;                                                                     \
          next += scale * (plane ? im[p] : re[p]);                                                 \
          y[at] = next;                                                                            \
          cross[p] += next * own;                                                                  \
          square[p] += next * next;                                                                \
        }                                                                                          \
      }                                                                                            \
    }                                                                                              \
    UNROLLED for (int p = 0; p < parts; p++) {                                                     \
      ((Type *)work)[p] = cross[p];                                                                \
      ((Type *)work)[parts + p] = square[p];                                                       \
    }                                                                                              \
  }
RECUR(recur_pairs, Pair)
RECUR(recur_vectors, Vector)
#undef RECUR

INLINE void recur_of(int is_complex, int width, Index rows, Rows a, const void *x, const void *z,
                     void *y, double *work) {
  if (width < LANES) recur_pairs(is_complex, width / 2, rows, a, x, z, y, work);
  else recur_vectors(is_complex, width / LANES, rows, a, x, z, y, work);
}

static void recur(Index rows, Index width, int flags, Rows a, const double *x, const double *z,
                  double *y, double *work) {
#define OF_WIDTH(w)                                                     \
  if (width == w && flags & COMPLEX) recur_of(1, w, rows, a, x, z, y, work); \
  else if (width == w) recur_of(0, w, rows, a, x, z, y, work);
  OF_WIDTH(2)
  OF_WIDTH(4)
  OF_WIDTH(8)
#undef OF_WIDTH
}
