/* Outer-loop link adaptation (OLLA): an SINR offset that settles where first transmissions fail at the target rate. */
#ifndef SL_GNB_OLLA_H
#define SL_GNB_OLLA_H

#include <stdbool.h>

#include "gnb/settings.h"

enum { SL_OLLA_MEMORY_BLOCKS = 200 };

/* Starts as {0}. */
typedef struct {
  double offset_db;
  double mean_offset_db; /* without the jitter of single blocks */
} SlOlla;

/* Whether a block's MCS was at an end of the table. A fixed MCS is at both. */
typedef struct {
  bool lowest, highest;
} SlTableEnds;

/* After the feedback on a first transmission. Pushing past an end would only have to be undone later. */
static inline void sl_olla_update(SlOlla *olla, const SlOllaSettings *settings, SlTableEnds ends, bool ack) {
  if (ack && !ends.highest)
    olla->offset_db += settings->step_db * settings->target_bler / (1 - settings->target_bler);
  if (!ack && !ends.lowest)
    olla->offset_db -= settings->step_db;
  olla->mean_offset_db += (olla->offset_db - olla->mean_offset_db) / SL_OLLA_MEMORY_BLOCKS;
}

#endif
