/* The division of a campaign among processes that never talk to each other. */
#ifndef SL_CAMPAIGN_SHARD_H
#define SL_CAMPAIGN_SHARD_H

#include "campaign/batch.h"
#include "scenario/scenario.h"

enum { SL_MAX_SHARDS = 100000 };

/* Shard number index + 1 of `count`. A count of 1 or 0 is the whole campaign. */
typedef struct {
  uint32_t index, count;
} SlShard;

/* The shard's next consecutive drops of a point, from drop `from` on. Empty when it has no more. */
SlDrops sl_shard_drops(SlShard shard, size_t point_index, const SlPoint *point, uint32_t from);

#endif
