/* The int8 decoder: layered min-sum, corrected towards sum-product.
 *
 * A check finds the three least magnitudes among its inputs, and joins them by the exact rule
 *
 *   a [+] b = min(a, b) - ln(1 + exp(-|a - b|)) + ln(1 + exp(-(a + b)))
 *
 * after lowering the third a little, to stand in for all the others. The least input is sent second [+] third. That
 * message shrinks by one step for each step that an input is above the least, down to least [+] second [+] third.
 *
 * A check remembers what a message really added to a belief, so that saturation loses nothing when it is taken back. */
#ifndef SL_CODING_MIN_SUM_H
#define SL_CODING_MIN_SUM_H

#include "base/isa.h"
#include "base/memory.h"
#include "coding/decoder.h"
#include "coding/graph.h"

enum {
  /* An SlLlr times this / 2^15 has 6 steps per nat. It is odd so that rounding meets no ties, and favours no sign. */
  SL_MIN_SUM_SCALE = 1535,
  /* Two messages must be able to overturn a wrong input, and a saturated belief must withstand two wrong messages.
   * Wider limits cost nothing with true LLRs, but a lot with overconfident ones. */
  SL_MIN_SUM_MAX_LLR = 10 * SL_LLR_ONE,
  SL_MIN_SUM_MAX_MESSAGE = 42,
  SL_MIN_SUM_CORRECTIONS = 16,
};

/* 6 ln(1 + exp(-i / 6)), rounded; 0 from the last entry on. */
static const int8_t sl_min_sum_corrections[SL_MIN_SUM_CORRECTIONS] = {4, 4, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 0};

/* How far the third least magnitude is lowered. */
static inline int8_t sl_min_sum_allowance(uint32_t degree) {
  return (int8_t)((degree > 3) + (degree > 5));
}

typedef struct {
  /* A parity bit beyond the core is in one check, which it can always meet by changing. Such a check counts as met
   * unless the channel is surer of that bit than the decoder is of some other bit in it. */
  void (*decode)(const SlGraph *graph, uint32_t max_iterations, SlBuffer *memory, SlDecoderJob *job);
} SlMinSumKernels;

SL_KERNEL_FAMILY(SlMinSumKernels, sl_min_sum_kernels)

#endif
