// y = A·x for a Hermitian A. Its lower triangle is read once: each element serves a row and a column.
#pragma once
#include "vector.h"

enum { SIDE_BY_SIDE = 4 };

// The share of the columns from j on, in the `rows` from i on. Their conjugates' goes to the sums.
INLINE void hermitian_rows(int is_complex, Index rows, Index i, Index j, View a, View x, View y,
                           Vector sums[][2]) {
#define LOAD(at) (rows < LANES ? first_lanes(rows, load(at)) : load(at))
  Vector x_re = LOAD(x.at + i), x_im = LOAD(x.at + x.imag + i);
  Vector y_re = load(y.at + i), y_im = load(y.at + y.imag + i);
  UNROLLED for (int c = 0; c < SIDE_BY_SIDE; c++) {
    Vector re = LOAD(column_of(a, j + c, 0) + i), im = LOAD(column_of(a, j + c, 1) + i);
    double f = x.at[j + c], g = x.at[x.imag + j + c];
    y_re += re * f;
    sums[c][0] += re * x_re;
    if (!is_complex) continue;
    y_re -= im * g;
    y_im += re * g + im * f;
    sums[c][0] += im * x_im;
    sums[c][1] += re * x_im - im * x_re;
  }
#undef LOAD
  store_first(rows, y.at + i, y_re);
  if (is_complex) store_first(rows, y.at + y.imag + i, y_im);
}

INLINE void hermitian_of(int is_complex, Index n, Index width, View a, View x, View y) {
  for (Index i = 0; i < n; i++) y.at[i] = y.at[y.imag + i] = 0;
  for (Index j = 0; j < width; j += SIDE_BY_SIDE) {
    Index end = min(j + SIDE_BY_SIDE, n), i = end;
    Vector sums[SIDE_BY_SIDE][2] = {0};
    for (; i + LANES <= n; i += LANES) hermitian_rows(is_complex, LANES, i, j, a, x, y, sums);
    if (i < n) hermitian_rows(is_complex, n - i, i, j, a, x, y, sums);
    // The square on the diagonal.
    for (Index r = j; r < end; r++) {
      double re = 0, im = 0;
      UNROLLED for (int c = 0; c < SIDE_BY_SIDE; c++)
        if (r == j + c) re = sum_of_lanes(sums[c][0]), im = sum_of_lanes(sums[c][1]);
      for (Index c = j; c < end; c++) {
        const double *element = c < r ? a.at + r + c * a.stride : a.at + c + r * a.stride;
        double f = *element, g = is_complex ? ((c < r) - (c > r)) * element[a.imag] : 0;
        re += f * x.at[c] - g * x.at[x.imag + c];
        im += f * x.at[x.imag + c] + g * x.at[c];
      }
      y.at[r] += re;
      if (is_complex) y.at[y.imag + r] += im;
    }
  }
}

static void hermitian_times(Index n, Index width, View a, View x, View y) {
  if (a.imag) hermitian_of(1, n, width, a, x, y);
  else hermitian_of(0, n, width, a, x, y);
}
