/* From label bits to points of the odd-integer grid. */
#ifndef SL_MIMO_QAM_H
#define SL_MIMO_QAM_H

#include <stddef.h>
#include <stdint.h>

/* Plane b, at bits + b * stride, holds bit b of each symbol's label, one per byte. */
typedef struct {
  const uint8_t *bits;
  size_t stride;
  uint32_t qm;
} SlLabels;

/* TS 38.211 5.1, without the normalisation. Writes exactly `count` symbols. */
void sl_qam_map(SlLabels labels, size_t count, float *re, float *im);

#endif
