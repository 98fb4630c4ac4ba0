// Orders a graph with METIS_NodeND at its default options, and prints the time and the fill as JSON.
// Usage: metis GRAPH REPEATS. GRAPH holds 32-bit integers: the size n, n + 1 row starts, and the
// neighbours of each vertex, itself left out.
#include <metis.h>

#include "peer.h"

_Static_assert(sizeof(idx_t) == 4, "METIS must be built with 32-bit indices");

// Adds the factor's entries below the diagonal to each column's count. Row k has those on the
// elimination tree's paths from k's earlier neighbours up to k.
static void count_columns(idx_t size, const idx_t *start, const idx_t *neighbours,
                          const idx_t *order, const idx_t *position, idx_t *count) {
  idx_t *parent = calloc(size, sizeof *parent), *last_row = calloc(size, sizeof *last_row);
  for (idx_t k = 0; k < size; k++) {
    last_row[k] = k;
    for (idx_t e = start[order[k]]; e < start[order[k] + 1]; e++) {
      for (idx_t j = position[neighbours[e]]; j < k && last_row[j] != k; j = parent[j]) {
        if (!parent[j]) parent[j] = k;
        last_row[j] = k;
        count[j]++;
      }
    }
  }
  free(parent);
  free(last_row);
}

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  if (!file) fail("usage: metis GRAPH REPEATS");
  idx_t size = *(idx_t *)read_array(file, 1, sizeof(idx_t));
  idx_t *start = read_array(file, size + 1, sizeof(idx_t));
  idx_t *neighbours = read_array(file, start[size], sizeof(idx_t));
  idx_t *order = calloc(size, sizeof *order), *position = calloc(size, sizeof *position);

  double best = 1e300;
  for (int run = atoi(argv[2]); run > 0; run--) {
    double begin = now();
    if (METIS_NodeND(&size, start, neighbours, NULL, NULL, order, position) != METIS_OK)
      fail("METIS_NodeND failed");
    double seconds = now() - begin;
    if (seconds < best) best = seconds;
  }

  idx_t *count = calloc(size, sizeof *count);
  count_columns(size, start, neighbours, order, position, count);
  double entries = 0, flops = 0;
  for (idx_t k = 0; k < size; k++) {
    double column = count[k] + 1;
    entries += column;
    flops += 12 * column * column;
  }
  printf("{\"seconds\": %g, \"entries\": %.0f, \"flops\": %.0f}\n", best, entries, flops);
  return 0;
}
