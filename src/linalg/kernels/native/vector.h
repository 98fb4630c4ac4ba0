// The widest vector of doubles that this compilation may use.
#pragma once
#include "kernels.h"

#if defined(__AVX512F__)
#define INSTRUCTION_SET "avx512"
enum { LANES = 8, REGISTERS = 32 };
#elif defined(__AVX2__)
#define INSTRUCTION_SET "avx2"
enum { LANES = 4, REGISTERS = 16 };
#elif defined(__aarch64__)
#define INSTRUCTION_SET "neon"
enum { LANES = 2, REGISTERS = 32 };
#else
#define INSTRUCTION_SET "sse2"
enum { LANES = 2, REGISTERS = 16 };
#endif

#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

typedef double Vector __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef int64_t Mask __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

INLINE Index min(Index a, Index b) { return a < b ? a : b; }
INLINE Vector load(const double *from) { return *(const Vector *)from; }
INLINE void store(double *to, Vector value) { *(Vector *)to = value; }

// Stores the first `count` lanes, all of them if count ≥ LANES.
#if defined(__AVX512F__)
#include <immintrin.h>
INLINE void store_first(Index count, double *to, Vector value) {
  _mm512_mask_storeu_pd(to, (1 << min(count, LANES)) - 1, value);
}
#else
INLINE void store_first(Index count, double *to, Vector value) {
  static const int64_t lane[] = {0, 1, 2, 3};
  Mask chosen = *(const Mask *)lane < count;
  store(to, (Vector)(((Mask)value & chosen) | ((Mask)load(to) & ~chosen)));
}
#endif
