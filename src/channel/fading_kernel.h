/* The sums that turn a link's random amplitudes into its frequency response. */
#ifndef SL_CHANNEL_FADING_KERNEL_H
#define SL_CHANNEL_FADING_KERNEL_H

#include "base/isa.h"
#include "base/matrices.h"

/* Row r of the output is the sum over t of weights[r * terms + t] times row t of the input. Rows lie end to end. */
typedef struct {
  const float *weights;
  uint32_t rows, terms;
  size_t length;
} SlMix;

typedef struct {
  /* Reads and writes up to a vector past the ends. */
  void (*mix)(const SlMix *mix, const float *in, float *out);
  /* Entry e of h, counted along its rows, is the sum over m of gains[e * modes + m] times shape m, from tone `first`.
   * The gains are pairs of real and imaginary parts. */
  void (*synthesise)(const float *gains, const SlMatrices *shapes, uint32_t first, SlMatrices *h);
} SlFadingKernels;

SL_KERNEL_FAMILY(SlFadingKernels, sl_fading_kernels)

#endif
