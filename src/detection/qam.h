/* From label bits to points of the odd-integer grid. */
#ifndef SL_DETECTION_QAM_H
#define SL_DETECTION_QAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/constellation.h"
#include "base/grid.h"
#include "base/re_layout.h"

/* Plane b, at bits + b * stride, holds bit b of each symbol's label, one per byte. */
typedef struct {
  const uint8_t *bits;
  size_t stride;
  uint32_t qm;
} SlLabels;

/* The largest amplitude. */
static inline float sl_qam_top(uint32_t qm) {
  return (float)((1U << (qm / 2)) - 1);
}

/* Bit `rank` of the label of one real dimension: its sign for rank 0, then its amplitude's bits, coarsest first. */
static inline bool sl_qam_bit(uint32_t qm, int32_t point, uint32_t rank) {
  const uint32_t level = (uint32_t)(point < 0 ? -point : point) / 2;
  return rank == 0 ? point < 0 : (sl_qam_label(qm, level) >> (qm / 2 - 1 - rank)) & 1;
}

/* TS 38.211 5.1, without the normalisation. Writes exactly `count` symbols. */
void sl_qam_map(SlLabels labels, size_t count, float *re, float *im);

/* The same onto one stream of a grid, from data RE number `first`. The REs that it passes over become 0. */
void sl_qam_map_onto(SlLabels labels, SlReLayout layout, size_t first, size_t count, SlGrid *grid, uint32_t stream);

#endif
