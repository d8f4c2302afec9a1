/* What a receiver keeps of a transport block from one HARQ transmission to the next. */
#ifndef SL_LINK_SOFT_BUFFER_H
#define SL_LINK_SOFT_BUFFER_H

#include "base/grid.h"
#include "link/block.h"

typedef struct {
  SlCodeblock place;
  uint8_t *decoded; /* the systematic bits */
  SlSoftBits soft;
  bool passed;
} SlCodeword;

/* A failed transmission as it was received. Under chase combining, the later ones are merged into the first. */
typedef struct {
  SlVersion version;
  SlSlotMatrices g;
  SlGrid y;
} SlStoredReception;

/* Starts as {0}, and keeps its memory from one block to the next. */
typedef struct {
  SlCodeword *codewords;
  SlStoredReception stored[SL_MAX_TRANSMISSIONS];
  SlBuffer memory;
} SlSoftBuffer;

/* Makes room for a block of this format, of which nothing has been received. */
void sl_soft_buffer_start(SlSoftBuffer *buffer, const SlFormat *format);
void sl_soft_buffer_clear(SlSoftBuffer *buffer);

#endif
