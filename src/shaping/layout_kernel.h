/* Between the link's bits, one per byte, and the matchers' numbers and levels. Nothing overruns a run of bytes. */
#ifndef SL_SHAPING_LAYOUT_KERNEL_H
#define SL_SHAPING_LAYOUT_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#include "base/isa.h"

typedef struct {
  /* Bit i is bit i % 8 of packed[i / 8]. Packing fills the last byte with zeros. */
  void (*pack)(const uint8_t *bits, size_t count, uint8_t *packed);
  void (*unpack)(const uint8_t *packed, size_t count, uint8_t *bits);
  /* The levels of I and then of Q, and the label planes of SlMatcherJob. */
  void (*to_labels)(uint32_t qm, size_t symbols, const uint8_t *levels, uint8_t *labels);
  void (*to_levels)(uint32_t qm, size_t symbols, const uint8_t *labels, uint8_t *levels);
  /* How often each of the first `amplitudes` levels occurs. */
  void (*count)(const uint8_t *levels, size_t length, uint32_t amplitudes, uint32_t *counts);
} SlLayoutKernels;

SL_KERNEL_FAMILY(SlLayoutKernels, sl_layout_kernels)

#endif
