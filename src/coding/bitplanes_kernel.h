/* Element-wise kernels. None reads or writes outside its runs, unless it says so. */
#ifndef SL_CODING_BITPLANES_KERNEL_H
#define SL_CODING_BITPLANES_KERNEL_H

#include "base/isa.h"
#include "coding/bitplanes.h"

typedef struct {
  void (*scramble)(uint8_t *bits, const uint8_t *mask, size_t count);
  void (*descramble)(SlLlr *llrs, const uint8_t *mask, size_t count);
  void (*accumulate)(SlLlr *sums, const SlLlr *llrs, size_t count);
  void (*deal)(const uint8_t *run, uint32_t ways, uint8_t *rows, size_t stride, size_t count);
  void (*gather)(SlLlr *run, uint32_t ways, const SlLlr *rows, size_t stride, size_t count);
  /* sum = the XOR of the terms. May read and write up to the next multiple of SL_ALIGNMENT. */
  void (*parity)(uint8_t *sum, const uint8_t *const *terms, size_t term_count, size_t count);
} SlBitplaneKernels;

SL_KERNEL_FAMILY(SlBitplaneKernels, sl_bitplane_kernels)

#endif
