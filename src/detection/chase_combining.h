/* Two receptions of the same symbols as one: y = G s + n with a row per layer, and n still white with unit variance. */
#ifndef SL_DETECTION_CHASE_COMBINING_H
#define SL_DETECTION_CHASE_COMBINING_H

#include "base/grid.h"

/* Working memory for one thread. Starts as {0}. */
typedef struct {
  SlMatrices adjoints[2], parts[2], gram, whitening;
  SlSlotMatrices filters[2];
  SlGrid y;
  SlBuffer floor;
} SlChaseCombiner;

void sl_chase_combiner_clear(SlChaseCombiner *combiner);

/* Replaces `g` by one whose G^H G is the sum of both, so that nothing about the symbols is lost. */
void sl_chase_combine_channels(SlChaseCombiner *combiner, SlSlotMatrices *g, const SlSlotMatrices *other);

/* Does the same to the samples that came through the channels just merged. */
void sl_chase_combine_samples(SlChaseCombiner *combiner, SlGrid *y, const SlGrid *other);

#endif
