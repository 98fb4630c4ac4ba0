// The dense-block core. The contract of each operation stands in ../kernels.ts.
#pragma once
#include <stdint.h>

enum { TRANSPOSE_A = 1, TRANSPOSE_B = 2, LOWER = 4, OVERWRITE = 8, NEGATE = 16, COMPLEX = 32 };
enum { PACKING_SPACE = 1 << 20 };

typedef int64_t Index;

// Element (i, j) is at[i + j * stride], and its imaginary part lies `imag` further on (0: real).
typedef struct {
  double *at;
  Index stride, imag;
} View;

// Where a small block's front and swept panels lie.
typedef struct {
  double *front, *k, *u;
} Block;

// A sparse matrix in compressed rows.
typedef struct {
  const int32_t *row_start, *columns;
  const double *re, *im;
} Rows;

typedef struct {
  const char *name;
  void (*multiply)(Index m, Index n, Index k, int flags, View a, View b, View c, double *packing);
  void (*hermitian_times)(Index n, Index width, View a, View x, View y);
  double (*sweep)(Index m, Index n, int flags, Index row, Index from, Index to, double *pivots,
                  View a);
  double (*largest)(Index m, Index n, View a);
  double (*compress)(Index m, Index n, Index most, double *work, View a, View x, View y);
  void (*copy)(Index m, Index n, int flags, View a, View b);
  void (*clear)(Index m, Index n, int flags, View a);
  void (*mirror)(Index m, Index n, View a);
  void (*scatter_add)(Index n, int flags, const int32_t *map, View a, View b);
  void (*gather)(Index n, const int32_t *map, View a, View b);
  void (*exchange)(Index n, Index count, int flags, const int32_t *pairs, View a);
  double (*ascend)(Index size, Index width, int flags, Index entries, Index children,
                   const double *orders, const int32_t *map, double *pivots, Block block,
                   double *schur, double *heap);
  void (*descend)(Index size, Index width, int flags, const int32_t *map, View parent, Block block,
                  double *heap);
  void (*rotate)(Index m, Index count, const double *turns, View a);
  double (*sum_patches)(Index count, const int32_t *terms, Index addend, Index diagonal, Index out,
                        const double *factors, float *heap);
  void (*recur)(Index rows, Index width, int flags, Rows a, const double *x, const double *z,
                double *y, double *work);
  void (*secular_sums)(Index n, Index count, const double *poles, const double *weights, View a);
} Kernels;

// kernels.c, compiled once for each instruction set. The baseline is SSE2 or NEON.
extern const Kernels kernels_baseline, kernels_avx2, kernels_avx512;
