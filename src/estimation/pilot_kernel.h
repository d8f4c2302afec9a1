/* The loops that turn pilots into a channel estimate. */
#ifndef SL_ESTIMATION_PILOT_KERNEL_H
#define SL_ESTIMATION_PILOT_KERNEL_H

#include "base/grid.h"
#include "base/isa.h"

/* Rows of `stride` floats, one for each subcarrier of a window and then zeros. */
typedef struct {
  uint32_t width, pilots, anchors;
  size_t stride, bytes;
  float absorbed;    /* the trace of the map from the pilots to the estimate at their own REs */
  float *taps;       /* a real and an imaginary row per anchor and pilot */
  float *distortion; /* one row: the error power that a channel of unit power leaves without noise */
  float *noise_gain; /* a row per pilot: the error power from unit noise on it */
} SlPilotFilter;

static inline float *sl_pilot_filter_taps(const SlPilotFilter *filter, uint32_t anchor, uint32_t pilot) {
  return filter->taps + ((size_t)anchor * filter->pilots + pilot) * 2 * filter->stride;
}

typedef struct {
  /* Reads each antenna's stream of `values` from `first_pilot`, and writes stream antenna x anchors + anchor of `out`
   * from `first`. It may spoil a vector's worth beyond the window, so windows go in rising order. */
  void (*filter)(const SlPilotFilter *filter, const SlGrid *values, size_t first_pilot, SlGrid *out, size_t first);
  /* Adds the expected error power to `error`, which has a spare vector after the window. */
  void (*add_error)(const SlPilotFilter *filter, float power, float variance, float *error);
  /* The weighted sum of `terms` rows that lie `stride` apart. `count` is a multiple of SL_MAX_LANES. */
  void (*blend)(const float *weights, uint32_t terms, const float *rows, size_t stride, float *out, size_t count);
} SlPilotKernels;

SL_KERNEL_FAMILY(SlPilotKernels, sl_pilot_kernels)

#endif
