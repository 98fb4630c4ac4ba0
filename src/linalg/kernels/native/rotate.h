// Plane rotations of neighbouring columns.
#pragma once
#include "vector.h"

static void rotate(Index m, Index count, const double *turns, View a) {
  for (const double *turn = turns; turn < turns + 3 * count; turn += 3) {
    double *x = column_of(a, (Index)turn[0], 0), *y = x + a.stride, c = turn[1], s = turn[2];
    Index i = 0;
    for (; i + LANES <= m; i += LANES) {
      Vector p = load(x + i), q = load(y + i);
      store(x + i, c * p + s * q);
      store(y + i, c * q - s * p);
    }
    for (; i < m; i++) {
      double p = x[i], q = y[i];
      x[i] = c * p + s * q;
      y[i] = c * q - s * p;
    }
  }
}
