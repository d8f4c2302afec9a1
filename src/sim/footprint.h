/* The memory that one thread takes to simulate a point, estimated before any is taken. */
#ifndef SL_SIM_FOOTPRINT_H
#define SL_SIM_FOOTPRINT_H

#include "sim/settings.h"

typedef enum {
  SL_MEMORY_FADING,
  SL_MEMORY_CSI,
  SL_MEMORY_HARQ,
  SL_MEMORY_SLOT,
  SL_MEMORY_QUEUES,
  SL_MEMORY_USES
} SlMemoryUse;

/* It errs on the high side: every user is given their highest rank and MCS, and every block fails. */
typedef struct {
  double bytes[SL_MEMORY_USES];
} SlFootprint;

SlFootprint sl_footprint(const SlSettings *settings);
double sl_footprint_bytes(const SlFootprint *footprint);

/* What takes most of it, and the scenario keys that decide how much. */
const char *sl_footprint_advice(const SlFootprint *footprint);

#endif
