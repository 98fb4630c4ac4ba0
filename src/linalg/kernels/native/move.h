// The kernels that only move or scan matrices.
#pragma once
#include "vector.h"

static double largest(Index m, Index n, View a) {
  Vector best = {0}, best_imag = {0};
  for (Index j = 0; j < n; j++) {
    const double *x = column_of(a, j, 0), *y = column_of(a, j, 1);
    Index i = 0;
    for (; i + LANES <= m; i += LANES) {
      best = larger(best, magnitude(load(x + i)));
      best_imag = larger(best_imag, magnitude(load(y + i)));
    }
    best = larger(best, magnitude(first_lanes(m - i, load(x + i))));
    best_imag = larger(best_imag, magnitude(first_lanes(m - i, load(y + i))));
  }
  return largest_lane(larger(best, best_imag));
}

// B(i, j) = sign·A(j, i), square by square; with `upper` only for i < j.
INLINE void transpose(Index m, Index n, double sign, int upper, View a, View b) {
  for (Index plane = 0; plane < planes(a); plane++)
    for (Index j = 0; j < n; j += LANES)
      for (Index i = 0; i < (upper ? min(m, j + 1) : m); i += LANES) {
        Square square;
        load_transposed(square, m - i, column_of(a, i, plane) + j, a.stride);
        UNROLLED for (int q = 0; q < LANES; q++) {
          Index rows = upper ? min(m, j + q) : m;
          if (j + q < n) store_first(rows - i, column_of(b, j + q, plane) + i, sign * square[q]);
        }
      }
}

static void copy(Index m, Index n, int flags, View a, View b) {
  double sign = flags & NEGATE ? -1 : 1;
  if (flags & TRANSPOSE_A) return transpose(m, n, sign, 0, a, b);
  for (Index j = 0; j < n; j++)
    for (Index plane = 0; plane < planes(a); plane++) {
      const double *from = column_of(a, j, plane);
      double *to = column_of(b, j, plane);
      Index i = flags & LOWER ? j & -LANES : 0;
      for (; i + LANES <= m; i += LANES) store(to + i, sign * load(from + i));
      if (i < m) store_first(m - i, to + i, sign * load(from + i));
    }
}

static void clear(Index m, Index n, int flags, View a) {
  for (Index j = 0; j < n; j++)
    for (Index plane = 0; plane < planes(a); plane++)
      for (Index i = flags & LOWER ? j & -LANES : 0; i < m; i += LANES)
        store_first(m - i, column_of(a, j, plane) + i, (Vector){0});
}

static void mirror(Index m, Index n, View a) { transpose(n, m, 1, 1, a, a); }

// Maps ascend, mostly in long runs, and a run goes by whole vectors.
INLINE int starts_run(const int32_t *map, Index i, Index n) {
  return i + LANES <= n && map[i + LANES - 1] - map[i] == LANES - 1;
}

static void scatter_add(Index n, int flags, const int32_t *map, View a, View b) {
  for (Index j = 0; j < n; j++) {
    const double *from = column_of(a, j, 0);
    double *to = column_of(b, map[j], 0);
    for (Index i = flags & LOWER ? j : 0; i < n;) {
      double *target = to + map[i];
      if (starts_run(map, i, n)) {
        store(target, load(target) + load(from + i));
        if (a.imag) store(target + b.imag, load(target + b.imag) + load(from + i + a.imag));
        i += LANES;
      } else {
        *target += from[i];
        if (a.imag) target[b.imag] += from[i + a.imag];
        i++;
      }
    }
  }
}

static void gather(Index n, const int32_t *map, View a, View b) {
  for (Index j = 0; j < n; j++) {
    const double *from = column_of(a, map[j], 0);
    double *to = column_of(b, j, 0);
    for (Index i = 0; i < n; i += LANES) {
      if (starts_run(map, i, n)) {
        store(to + i, load(from + map[i]));
        if (a.imag) store(to + i + b.imag, load(from + map[i] + a.imag));
        continue;
      }
      for (Index k = i; k < min(i + LANES, n); k++) {
        to[k] = from[map[k]];
        if (a.imag) to[k + b.imag] = from[map[k] + a.imag];
      }
    }
  }
}

static void exchange(Index n, Index count, int flags, const int32_t *pairs, View a) {
  const int32_t *end = pairs + 2 * count;
  for (Index plane = 0; plane < planes(a); plane++) {
    if (flags & TRANSPOSE_A) {
      // Rows go one column at a time, while it is in cache.
      for (Index j = 0; j < n; j++) {
        double *x = column_of(a, j, plane);
        for (const int32_t *pair = pairs; pair < end; pair += 2) {
          double kept = x[pair[0]];
          x[pair[0]] = x[pair[1]];
          x[pair[1]] = kept;
        }
      }
    } else {
      for (const int32_t *pair = pairs; pair < end; pair += 2) {
        double *x = column_of(a, pair[0], plane), *y = column_of(a, pair[1], plane);
        for (Index i = 0; i < n; i += LANES) {
          Vector kept = load(x + i);
          store_first(n - i, x + i, load(y + i));
          store_first(n - i, y + i, kept);
        }
      }
    }
  }
}
