#include "campaign/shard.h"

#include "campaign/stop.h"

/* A turn is at most this fraction of what a shard already has, which bounds the imbalance. */
enum { TURN_DIVISOR = 32 };

SlDrops sl_shard_drops(SlShard shard, size_t point_index, const SlPoint *point, uint32_t from) {
  const uint32_t most = sl_stop_most_drops(point);
  const SlDrops rest = {MIN(from, most), most};
  const SlDrops none = {most, most};
  if (shard.count <= 1)
    return rest;

  /* The points start at each shard in turn, and shift by one every round, lest one shard get all the highest SNRs. */
  const uint64_t starter = (point_index + point_index / shard.count) % shard.count;
  const uint64_t place = (shard.index + shard.count - starter) % shard.count;
  if (sl_stop_least_drops(point) < most) /* only who has every drop can judge a stop rule */
    return place == 0 ? rest : none;

  /* Turns grow, so that short drops still come in batches. They do not depend on `drops`, which may then be raised. */
  for (uint64_t each = 0;;) {
    const uint64_t turn = 1 + each / TURN_DIVISOR;
    const uint64_t first = each * shard.count + place * turn;
    if (first + turn > from)
      return (SlDrops){(uint32_t)MIN(MAX(first, from), most), (uint32_t)MIN(first + turn, most)};
    each += turn;
  }
}
