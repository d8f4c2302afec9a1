/* Bulk random numbers. A batch is 16 consecutive counters; word w of counter c is word 16 w + c of the batch. */
#ifndef SL_BASE_RANDOM_KERNEL_H
#define SL_BASE_RANDOM_KERNEL_H

#include "base/isa.h"
#include "base/random.h"

enum {
  SL_BATCH_COUNTERS = 16,
  SL_BATCH_WORDS = 4 * SL_BATCH_COUNTERS,
  SL_BATCH_BITS = 32 * SL_BATCH_WORDS,   /* bit 256 s + j is bit s of the batch's byte j */
  SL_BATCH_SAMPLES = SL_BATCH_WORDS / 2, /* sample i takes its radius from word i and its phase from word 32 + i */
};

typedef struct {
  void (*bits)(SlRandom *random, uint8_t *bits, size_t batches);
  void (*add_noise)(SlRandom *random, float variance, float *re, float *im, size_t batches);
} SlRandomKernels;

SL_KERNEL_FAMILY(SlRandomKernels, sl_random_kernels)

#endif
