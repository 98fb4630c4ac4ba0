// The sums of a secular equation, with one trial root in each lane.
#pragma once
#include "vector.h"

static void secular_sums(Index n, Index count, const double *poles, const double *weights, View a) {
  for (Index i = 0; i < count; i += LANES) {
    double *row = a.at + i;
    Vector split = load(row), origin = load(row + a.stride), offset = load(row + 2 * a.stride);
    Vector lower = {0}, upper = {0}, below = {0}, above = {0};
    for (Index j = 0, last = row[min(count - i, LANES) - 1]; j <= last; j++) {
      Vector inverse = choose(split >= (double)j, 1 / (poles[j] - origin - offset), (Vector){0});
      lower += weights[j] * inverse;
      below += weights[j] * inverse * inverse;
    }
    for (Index j = n - 1; j > row[0]; j--) {
      Vector inverse = choose(split < (double)j, 1 / (poles[j] - origin - offset), (Vector){0});
      upper += weights[j] * inverse;
      above += weights[j] * inverse * inverse;
    }
    store(row + 3 * a.stride, lower);
    store(row + 4 * a.stride, upper);
    store(row + 5 * a.stride, below);
    store(row + 6 * a.stride, above);
  }
}
