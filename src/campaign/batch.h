/* The results of consecutive drops of one point, in the compact form in which they are queued, sent and stored. */
#ifndef SL_CAMPAIGN_BATCH_H
#define SL_CAMPAIGN_BATCH_H

#include "campaign/wire.h"
#include "sim/sim.h"

/* From `first` up to, but without, `end`. */
typedef struct {
  uint32_t first, end;
} SlDrops;

/* Whole transmissions: in memory, or at an offset in the journal when `rows` is NULL. */
typedef struct {
  GBytes *rows;
  uint64_t offset;
} SlChunk;

typedef struct {
  SlDrops drops;
  bool series;     /* whether the transmissions were kept */
  GArray *chunks;  /* of SlChunk; the last may end with transmissions of an abandoned drop */
  GBytes *tallies; /* sl_put_drop for each drop */
} SlBatch;

SlBatch *sl_batch_new(SlDrops drops, bool series);
void sl_batch_free(SlBatch *batch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlBatch, sl_batch_free)

void sl_put_transmission(GByteArray *out, const SlTransmission *transmission);
SlTransmission sl_get_transmission(SlCursor *cursor);

/* A drop is its number of kept transmissions, which sl_get_drop returns, and a tally for each user. */
void sl_put_drop(GByteArray *out, uint64_t transmissions, const SlTally *tallies, uint32_t users);
uint64_t sl_get_drop(SlCursor *cursor, SlTally *tallies, uint32_t users);

#endif
