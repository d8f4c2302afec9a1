#include "campaign/shard.h"

#include "campaign/stop.h"
#include "support/test.h"

/* The shard of each drop, or -1. To be freed. */
static int *deal(uint32_t count, size_t point_index, const SlPoint *point) {
  const uint32_t drops = sl_stop_most_drops(point);
  int *owners = g_new(int, drops);
  for (uint32_t drop = 0; drop < drops; drop++)
    owners[drop] = -1;
  for (uint32_t index = 0; index < count; index++) {
    const SlShard shard = {index, count};
    for (SlDrops turn = sl_shard_drops(shard, point_index, point, 0); turn.first < turn.end;
         turn = sl_shard_drops(shard, point_index, point, turn.end)) {
      for (uint32_t drop = turn.first; drop < turn.end; drop++)
        owners[drop] = owners[drop] == -1 ? (int)index : -2;
    }
  }
  return owners;
}

TEST(shards_share_the_drops_evenly_and_keep_them_when_drops_is_raised) {
  for (uint32_t count = 1; count <= 7; count += 2) {
    g_autofree int *many = deal(count, 4, &(SlPoint){.drops = 20000});
    for (uint32_t drops = 1; drops < 20000; drops = 3 * drops + 1) {
      g_autofree int *owners = deal(count, 4, &(SlPoint){.drops = drops});
      uint32_t kept = 0;
      uint32_t first_shard = 0;
      for (uint32_t drop = 0; drop < drops; drop++) {
        kept += owners[drop] >= 0 && owners[drop] == many[drop];
        first_shard += owners[drop] == 0;
      }
      CHECK_EQUAL(kept, drops);
      CHECK_NEAR(first_shard, (double)drops / count, 1 + (double)drops / count / 32);
    }
  }
}

TEST(points_with_a_stop_rule_are_dealt_whole) {
  const SlPoint point = {.drops = 2, .stop = {.block_errors = 5, .max_drops = 50}};
  uint32_t points_of[4] = {0};
  for (size_t index = 0; index < 16; index += 4) { /* as the same SNR of four curves */
    g_autofree int *owners = deal(4, index, &point);
    if (CHECK(owners[0] >= 0 && owners[1] == owners[0] && owners[49] == owners[0]))
      CHECK_EQUAL(++points_of[owners[0]], 1);
  }
}

TEST(the_bounds_on_drops_are_as_documented) {
  const struct {
    SlStopRule stop;
    uint32_t slots, least, most;
  } cases[] = {
      {{0}, 1, 10, 10},
      {{.max_drops = 40}, 1, 40, 40},
      {{.block_errors = 9, .max_drops = 40}, 1, 10, 40},
      {{.block_errors = 9, .max_drops = 4}, 1, 4, 4},
      {{.block_errors = 9}, 1, 10, 100000},
      {{.relative_error = 0.1}, 5000, 10, 100},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const SlPoint point = {.drops = 10, .stop = cases[i].stop, .settings.slots = cases[i].slots};
    CHECK_EQUAL(sl_stop_least_drops(&point), cases[i].least);
    CHECK_EQUAL(sl_stop_most_drops(&point), cases[i].most);
  }
}
