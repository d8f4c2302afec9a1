/* Outer-loop link adaptation: an SINR offset that settles where first transmissions fail at the target rate. */
#ifndef SL_GNB_OLLA_H
#define SL_GNB_OLLA_H

#include <stdbool.h>

#include "mac/settings.h"

/* Whether a block's MCS was at an end of the table. A fixed MCS is at both. */
typedef struct {
  bool lowest, highest;
} SlTableEnds;

/* The offset after the feedback on a first transmission. Pushing past an end would only have to be undone later. */
static inline double sl_olla_update(const SlOllaSettings *olla, double offset_db, SlTableEnds ends, bool ack) {
  if (ack)
    return ends.highest ? offset_db : offset_db + olla->step_db * olla->target_bler / (1 - olla->target_bler);
  return ends.lowest ? offset_db : offset_db - olla->step_db;
}

#endif
