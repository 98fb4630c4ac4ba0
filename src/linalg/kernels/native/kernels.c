// Compiled once for each instruction set, with -DKERNELS=<the name of its table>.
#include "compress.h"
#include "front.h"
#include "hermitian.h"
#include "move.h"
#include "multiply.h"
#include "patches.h"
#include "recur.h"
#include "rotate.h"
#include "secular.h"
#include "sweep.h"

const Kernels KERNELS = {
    INSTRUCTION_SET, multiply, hermitian_times, sweep,  largest,  compress, copy,
    clear,           mirror,   scatter_add,     gather, exchange, ascend,   descend,
    rotate,          sum_patches, recur, secular_sums};
