/* The reference decoder: layered belief propagation in floating point, with the exact rule at each check. */
#ifndef SL_CODING_SUM_PRODUCT_H
#define SL_CODING_SUM_PRODUCT_H

#include "base/isa.h"
#include "base/memory.h"
#include "coding/decoder.h"
#include "coding/graph.h"

/* Beliefs are limited to this on entering a check, so that exp(-belief) stays a normal float. */
#define SL_SURE_NATS 60.0F

/* A message below this is rounding error, and becomes 0 so that an erased bit stays erased. */
#define SL_NEGLIGIBLE_NATS 1e-5F

typedef struct {
  /* One row of Zc checks, with `degree` runs of `stride` LLRs in each array; `stride` is a multiple of SL_MAX_LANES.
   * Replaces `messages`, and their share of `beliefs`. */
  void (*update)(float *beliefs, float *messages, size_t degree, size_t stride);
} SlSumProductKernels;

SL_KERNEL_FAMILY(SlSumProductKernels, sl_sum_product_kernels)

void sl_sum_product_decode(const SlGraph *graph, uint32_t max_iterations, SlBuffer *memory, SlDecoderJob *job);

#endif
