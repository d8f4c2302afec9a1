/* The loops behind whitening.h. Outputs are shaped already. */
#ifndef SL_ALGEBRA_WHITENING_KERNEL_H
#define SL_ALGEBRA_WHITENING_KERNEL_H

#include <float.h>

#include "base/isa.h"
#include "base/matrices.h"

/* A covariance is known only to this part of its diagonal. Adding that much keeps it positive definite. */
static inline float sl_covariance_rounding(uint32_t size) {
  return (float)(size + 1) * FLT_EPSILON;
}

typedef struct {
  void (*add)(SlMatrices *c, const SlMatrices *g, float energy);
  void (*whiten)(const SlMatrices *c, SlMatrices *w);
} SlWhiteningKernels;

SL_KERNEL_FAMILY(SlWhiteningKernels, sl_whitening_kernels)

#endif
