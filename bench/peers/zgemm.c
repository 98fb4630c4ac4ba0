// Prints OpenBLAS's best time for C += A·B on complex n × n matrices, as JSON.
// Usage: zgemm N REPEATS
#include <cblas.h>
#include <math.h>

#include "peer.h"

static double *random_matrix(int n) {
  double *values = aligned_alloc(64, 16L * n * n);
  for (long k = 0; k < 2L * n * n; k++) values[k] = drand48() - 0.5;
  return values;
}

int main(int argc, char **argv) {
  if (argc != 3) fail("usage: zgemm N REPEATS");
  int n = atoi(argv[1]);
  double *a = random_matrix(n), *b = random_matrix(n), *c = random_matrix(n);
  double one[] = {1, 0}, best = INFINITY;
  for (int repeat = atoi(argv[2]); repeat > 0; repeat--) {
    double begin = now();
    cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, one, a, n, b, n, one, c, n);
    best = fmin(best, now() - begin);
  }
  printf("{\"seconds\": %g}\n", best);
  return 0;
}
