/* The loops behind algebra.h. Outputs are shaped already. */
#ifndef SL_ALGEBRA_PRODUCTS_KERNEL_H
#define SL_ALGEBRA_PRODUCTS_KERNEL_H

#include "base/grid.h"
#include "base/isa.h"

/* out = g in, or out += g in, on a run of OFDM symbols. */
typedef struct {
  const SlMatrices *g;
  const SlGrid *in;
  SlGrid *out;
  uint32_t first_symbol, end_symbol;
  bool accumulate;
} SlTransform;

typedef struct {
  void (*gather)(const SlMatrices *from, const uint32_t *index, SlMatrices *out);
  void (*multiply)(const SlMatrices *a, const SlMatrices *b, float gain, SlMatrices *out);
  void (*combine)(const SlMatrices *from, uint32_t first, const float complex *weights, uint32_t terms, SlMatrices *out,
                  uint32_t col);
  void (*transform)(const SlTransform *transform);
} SlAlgebraKernels;

SL_KERNEL_FAMILY(SlAlgebraKernels, sl_algebra_kernels)

#endif
