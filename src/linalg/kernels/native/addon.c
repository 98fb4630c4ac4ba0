// The Node-API face of the kernels. It keeps no state, so any number of threads may load it.
// Each kernel takes one ArrayBuffer, a `Call`: to read 13 arguments costs as much as a small product.
#include <node_api.h>
#include <stddef.h>

#include "kernels.h"

#ifdef __linux__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

// G decays fast for far poles, and subnormal numbers are slow: kernels flush them to zero.
#if defined(__x86_64__)
#include <xmmintrin.h>
static const uint64_t FLUSH_SUBNORMALS = 0x8040;
static uint64_t get_mode(void) { return _mm_getcsr(); }
static void set_mode(uint64_t mode) { _mm_setcsr(mode); }
#else
static const uint64_t FLUSH_SUBNORMALS = 1 << 24;
static uint64_t get_mode(void) {
  uint64_t mode;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}
static void set_mode(uint64_t mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }
#endif

// The numbers of ../kernels.ts, of which the first returns any result; and the heap that `prepare` saw.
typedef struct {
  double numbers[13];
  double *heap;
} Call;

static Call *read_call(napi_env env, napi_callback_info info, const Kernels **kernels) {
  napi_value buffer;
  size_t count = 1;
  void *call;
  napi_get_cb_info(env, info, &count, &buffer, NULL, (void **)kernels);
  napi_get_arraybuffer_info(env, buffer, &call, NULL);
  return call;
}

#define NUMBER(i) (Index) call->numbers[i]
#define ADDRESS(i) (void *)(call->heap + NUMBER(i))
#define VIEW(i) (View){ADDRESS(i), NUMBER(i + 1), NUMBER(i + 2)}
#define BLOCK(i) (Block){ADDRESS(i), ADDRESS(i + 1), ADDRESS(i + 2)}
#define ROWS(i) (Rows){ADDRESS(i), ADDRESS(i + 1), ADDRESS(i + 2), ADDRESS(i + 3)}
#define WRAP(name, statement)                                     \
  static napi_value name(napi_env env, napi_callback_info info) { \
    const Kernels *kernels;                                       \
    Call *call = read_call(env, info, &kernels);                  \
    uint64_t mode = get_mode();                                   \
    set_mode(mode | FLUSH_SUBNORMALS);                            \
    statement;                                                    \
    set_mode(mode);                                               \
    return NULL;                                                  \
  }
#define KERNEL(name, ...) WRAP(name, kernels->name(__VA_ARGS__))
#define KERNEL_WITH_RESULT(name, ...) WRAP(name, call->numbers[0] = kernels->name(__VA_ARGS__))

KERNEL(multiply, NUMBER(0), NUMBER(1), NUMBER(2), NUMBER(3), VIEW(4), VIEW(7), VIEW(10), call->heap)
KERNEL(hermitian_times, NUMBER(0), NUMBER(1), VIEW(2), VIEW(5), VIEW(8))
KERNEL_WITH_RESULT(sweep, NUMBER(0), NUMBER(1), NUMBER(2), NUMBER(3), NUMBER(4), NUMBER(5),
                   ADDRESS(6), VIEW(7))
KERNEL_WITH_RESULT(largest, NUMBER(0), NUMBER(1), VIEW(2))
KERNEL_WITH_RESULT(compress, NUMBER(0), NUMBER(1), NUMBER(2), ADDRESS(3), VIEW(4), VIEW(7), VIEW(10))
KERNEL(copy, NUMBER(0), NUMBER(1), NUMBER(2), VIEW(3), VIEW(6))
KERNEL(clear, NUMBER(0), NUMBER(1), NUMBER(2), VIEW(3))
KERNEL(mirror, NUMBER(0), NUMBER(1), VIEW(2))
KERNEL(scatter_add, NUMBER(0), NUMBER(1), ADDRESS(2), VIEW(3), VIEW(6))
KERNEL(gather, NUMBER(0), ADDRESS(1), VIEW(2), VIEW(5))
KERNEL(exchange, NUMBER(0), NUMBER(1), NUMBER(2), ADDRESS(3), VIEW(4))
KERNEL(rotate, NUMBER(0), NUMBER(1), ADDRESS(2), VIEW(3))
KERNEL_WITH_RESULT(ascend, NUMBER(0), NUMBER(1), NUMBER(2), NUMBER(3), NUMBER(4), ADDRESS(5),
                   ADDRESS(6), ADDRESS(7), BLOCK(8), ADDRESS(11), call->heap)
KERNEL(descend, NUMBER(0), NUMBER(1), NUMBER(2), ADDRESS(3), VIEW(4), BLOCK(7), call->heap)
KERNEL_WITH_RESULT(sum_patches, NUMBER(0), ADDRESS(1), NUMBER(2), NUMBER(3), NUMBER(4),
                   call->numbers + 5, (float *)call->heap)
KERNEL(recur, NUMBER(0), NUMBER(1), NUMBER(2), ROWS(3), ADDRESS(7), ADDRESS(8), ADDRESS(9),
       ADDRESS(10))
KERNEL(secular_sums, NUMBER(0), NUMBER(1), ADDRESS(2), ADDRESS(3), VIEW(4))

// The memory of a Float64Array, which may be shared among threads. NULL for anything else.
static char *memory_of(napi_env env, napi_value array, size_t *bytes) {
  void *data;
  if (napi_get_typedarray_info(env, array, NULL, bytes, &data, NULL, NULL) != napi_ok) return NULL;
  *bytes *= 8;
  return data;
}

// prepare(array, call): makes the array the call's heap from its first whole cache line on, and
// returns that offset.
static napi_value prepare(napi_env env, napi_callback_info info) {
  napi_value buffers[2], offset;
  size_t count = 2, bytes;
  Call *call;
  napi_get_cb_info(env, info, &count, buffers, NULL, NULL);
  char *data = memory_of(env, buffers[0], &bytes);
  if (!data) return NULL;
  if (napi_get_arraybuffer_info(env, buffers[1], (void **)&call, NULL) != napi_ok) return NULL;
  call->heap = (double *)(data + -(uintptr_t)data % 64);
  napi_create_uint32(env, -(uintptr_t)data % 64, &offset);
  return offset;
}

#ifdef __linux__
// Gives the advice for those pages that lie wholly inside the argument.
static void advise_pages(napi_env env, napi_callback_info info, size_t page, int advice) {
  napi_value array;
  size_t count = 1, bytes;
  napi_get_cb_info(env, info, &count, &array, NULL, NULL);
  char *data = memory_of(env, array, &bytes);
  size_t skipped = -(uintptr_t)data % page;
  if (data && bytes >= skipped + page)
    madvise(data + skipped, (bytes - skipped) / page * page, advice);
}
#endif

// preferHugePages(array): asks for them, since fresh small ones are dear.
static napi_value prefer_huge_pages(napi_env env, napi_callback_info info) {
#ifdef MADV_HUGEPAGE
  advise_pages(env, info, 1 << 21, MADV_HUGEPAGE);
#endif
  return NULL;
}

// release(array): hands its whole pages back to the system, with their contents.
static napi_value release(napi_env env, napi_callback_info info) {
#ifdef __linux__
  advise_pages(env, info, sysconf(_SC_PAGESIZE), MADV_DONTNEED);
#endif
  return NULL;
}

// trim(): the same for the pages that malloc keeps after they were freed.
static napi_value trim(napi_env env, napi_callback_info info) {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  return NULL;
}

static void offer(napi_env env, napi_value sets, const Kernels *kernels) {
#define METHOD(name, function) {name, NULL, function, .data = (void *)kernels}
  napi_property_descriptor methods[] = {
      METHOD("multiply", multiply), METHOD("sweep", sweep),
      METHOD("copy", copy),         METHOD("clear", clear),
      METHOD("mirror", mirror),     METHOD("scatterAdd", scatter_add),
      METHOD("hermitianTimes", hermitian_times),
      METHOD("gather", gather),     METHOD("largest", largest),
      METHOD("compress", compress), METHOD("exchange", exchange),
      METHOD("ascend", ascend),     METHOD("descend", descend),
      METHOD("rotate", rotate),     METHOD("sumPatches", sum_patches),
      METHOD("recur", recur),       METHOD("secularSums", secular_sums),
      METHOD("prepare", prepare),   METHOD("release", release),
      METHOD("trim", trim),         METHOD("preferHugePages", prefer_huge_pages),
  };
  napi_value set;
  napi_create_object(env, &set);
  napi_define_properties(env, set, sizeof methods / sizeof *methods, methods);
  napi_set_named_property(env, sets, kernels->name, set);
}

// Exports the kernels of each instruction set that this processor has, the fastest first.
NAPI_MODULE_INIT() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) offer(env, exports, &kernels_avx512);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    offer(env, exports, &kernels_avx2);
#endif
  offer(env, exports, &kernels_baseline);
  return exports;
}
