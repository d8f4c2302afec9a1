/* The CCDM's arithmetic coder.
 *
 * The data is a point in the interval [0, 2^input_bits). With n amplitudes left, the interval is covered by n equal
 * units, and each level owns as many of them as it has amplitudes left. The level that owns the point is sent, and its
 * units are the next interval. Dematching sums the units that were passed over, which gives the last interval's start.
 *
 * A unit is rounded up to 16 significant bits. Up, so the units cover the interval and every input has a sequence; by a
 * factor of at most SL_CCDM_GROWTH, so the last interval is no wider than 1 and no two inputs share one.
 *
 * Only a window of the numbers is held. Units keep their significant bits wherever it stands, and all else is exact in
 * a double, so the result depends neither on when the window moves nor on fused multiplication. */
#ifndef SL_SHAPING_CCDM_KERNEL_H
#define SL_SHAPING_CCDM_KERNEL_H

#include <string.h>

#include "base/isa.h"
#include "shaping/ccdm.h"

#define SL_CCDM_UNIT_MASK (UINT64_MAX << 37)   /* of a double: keeps 16 significant bits */
#define SL_CCDM_LEAST_UNIT 0x1p15              /* a smaller unit may have bits below the window */
#define SL_CCDM_GROWTH (1 + 0x1p-15 + 0x1p-40) /* makes up for the mask, and for the rounding of doubles */

/* Positions count bits from this far below the data's lowest, which is further than the window ever goes. */
enum { SL_CCDM_FRACTION_BITS = 64 };

typedef struct {
  void (*match)(SlBuffer *scratch, SlBlock *blocks, size_t count);
  void (*dematch)(SlBuffer *scratch, SlBlock *blocks, size_t count);
} SlCcdmKernels;

SL_KERNEL_FAMILY(SlCcdmKernels, sl_ccdm_kernels)

static inline const SlComposition *sl_ccdm_composition(const SlBlock *block) {
  return &((const SlCcdm *)block->code)->composition;
}

/* From an interval to its unit, before the mask. */
static inline double sl_ccdm_scale(uint32_t left) {
  return SL_CCDM_GROWTH / (left ? left : 1);
}

static inline double sl_ccdm_unit(double interval, uint32_t left) {
  double unit = interval * sl_ccdm_scale(left);
  uint64_t bits = 0;
  memcpy(&bits, &unit, sizeof bits);
  bits &= SL_CCDM_UNIT_MASK;
  memcpy(&unit, &bits, sizeof bits);
  return unit;
}

/* The dematcher's sum has a 32-bit digit in each 64-bit word, so that carries can wait until the end. */
static inline size_t sl_ccdm_digits(const SlBlock *block) {
  return (SL_CCDM_FRACTION_BITS + block->code->input_bits) / 32 + 2;
}

static inline void sl_ccdm_add(uint64_t *digits, uint64_t position, uint64_t value) {
  digits[position / 32] += (uint32_t)(value << position % 32);
  digits[position / 32 + 1] += value >> (32 - position % 32);
}

/* The data is the first integer from the sum on, and is valid if it is less than `room` times 2^position away. */
void sl_ccdm_finish(SlBlock *block, uint64_t *digits, uint64_t position, double room);

#endif
