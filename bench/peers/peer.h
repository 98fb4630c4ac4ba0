// What the C drivers share.
#pragma once
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static inline void fail(const char *reason) {
  fprintf(stderr, "%s\n", reason);
  exit(1);
}

static inline void *read_array(FILE *file, size_t count, size_t bytes) {
  void *values = calloc(count + 1, bytes);
  if (!values || fread(values, bytes, count, file) != count) fail("the input file is too short");
  return values;
}
