// Orders a graph with METIS_NodeND at its default options, and prints the time and the fill as JSON.
// Usage: metis GRAPH REPEATS. GRAPH holds 32-bit integers: the size n, n + 1 row starts, and the
// neighbours of each vertex, itself left out.
#include <metis.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

_Static_assert(sizeof(idx_t) == 4, "METIS must be built with 32-bit indices");

static idx_t *read_integers(FILE *file, size_t count) {
  idx_t *values = malloc((count + 1) * sizeof *values);
  if (!values || fread(values, sizeof *values, count, file) != count) {
    fputs("the graph file is too short\n", stderr);
    exit(1);
  }
  return values;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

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
  if (!file) {
    fputs("usage: metis GRAPH REPEATS\n", stderr);
    return 1;
  }
  idx_t size = *read_integers(file, 1);
  idx_t *start = read_integers(file, size + 1);
  idx_t *neighbours = read_integers(file, start[size]);
  idx_t *order = calloc(size, sizeof *order), *position = calloc(size, sizeof *position);

  double best = 1e300;
  for (int run = atoi(argv[2]); run > 0; run--) {
    double begin = now();
    if (METIS_NodeND(&size, start, neighbours, NULL, NULL, order, position) != METIS_OK) {
      fputs("METIS_NodeND failed\n", stderr);
      return 1;
    }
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
