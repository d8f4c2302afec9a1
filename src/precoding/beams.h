/* The strongest right singular vectors of each of a batch of channels. */
#ifndef SL_PRECODING_BEAMS_H
#define SL_PRECODING_BEAMS_H

#include "base/matrices.h"

/* Starts as {0}. */
typedef struct {
  SlMatrices v;      /* tx by modes, with orthonormal columns even where the channel lacks the rank */
  SlMatrices values; /* 1 by modes, real and falling */
} SlBeams;

/* `h` may have any number of rows, as when soundings of several subcarriers are stacked. Each vector's phase is
 * chosen to follow that of the batch's previous matrix. */
void sl_beams_find(const SlMatrices *h, uint32_t modes, SlBuffer *scratch, SlBeams *beams);
void sl_beams_clear(SlBeams *beams);

#endif
