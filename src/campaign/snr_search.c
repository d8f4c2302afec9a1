/* For a sweep of channel.snr_db: auto. Each curve is searched by itself. */
#include <math.h>

#include "campaign/search.h"
#include "campaign/stop.h"
#include "campaign/waterfall_search.h"

enum { PROBE_SLOTS = 32 };

typedef struct {
  uint64_t point; /* that stands for it */
  uint32_t probe_drops;
  guint open_points; /* that were proposed, and have not come back */
  SlWaterfallSearch waterfall;
} Curve;

typedef struct {
  SlSearch search;
  uint32_t shards;
  GArray *curves;
} SnrSearch;

static void add_picks(const Curve *curve, const GArray *ticks, uint32_t drops, GArray *picks) {
  for (guint i = 0; i < ticks->len; i++) {
    const SlPick pick = {curve->point, (double)g_array_index(ticks, int, i) / SL_TICKS_PER_DB, drops};
    g_array_append_val(picks, pick);
  }
}

static void propose(SlSearch *search, GArray *picks) {
  const GArray *curves = ((SnrSearch *)search)->curves;
  g_autoptr(GArray) ticks = g_array_new(FALSE, FALSE, sizeof(int));
  for (guint i = 0; i < curves->len; i++) {
    Curve *curve = &g_array_index(curves, Curve, i);
    sl_waterfall_search_next(&curve->waterfall, g_array_set_size(ticks, 0));
    curve->open_points = ticks->len;
    add_picks(curve, ticks, sl_waterfall_search_probes(&curve->waterfall) ? curve->probe_drops : 0, picks);
  }
}

static void learn(SlSearch *search, SlPick pick, const SlAccumulator *accumulator) {
  const SnrSearch *whole = (SnrSearch *)search;
  const SlDropLog *log = sl_accumulator_log(accumulator);
  const double blocks = fmax(sl_drop_log_sum(log, log->runs->len).whole[SL_RATE_BLER], 1);
  Curve *curve = &g_array_index(whole->curves, Curve, pick.point / whole->shards);
  curve->open_points--;
  sl_waterfall_search_add(&curve->waterfall, (int)lround(pick.snr_db * SL_TICKS_PER_DB),
                          sl_accumulator_block_errors(accumulator) / blocks, blocks);
}

/* Half a search would pass for a curve, so only whole ones are given. */
static void conclude(const SlSearch *search, GArray *picks) {
  const GArray *curves = ((const SnrSearch *)search)->curves;
  g_autoptr(GArray) ticks = g_array_new(FALSE, FALSE, sizeof(int));
  for (guint i = 0; i < curves->len; i++) {
    const Curve *curve = &g_array_index(curves, Curve, i);
    sl_waterfall_search_next(&curve->waterfall, g_array_set_size(ticks, 0));
    if (ticks->len > 0 || curve->open_points > 0)
      continue;
    sl_waterfall_search_curve(&curve->waterfall, ticks);
    add_picks(curve, ticks, 0, picks);
  }
}

static void clear_curve(void *curve) {
  sl_waterfall_search_clear(&((Curve *)curve)->waterfall);
}

static void free_search(SlSearch *search) {
  g_array_unref(((SnrSearch *)search)->curves);
  g_free(search);
}

SlSearch *sl_snr_search_new(const SlScenario *scenario, SlShard shard) {
  if (!sl_scenario_searches_snr(scenario))
    return NULL;
  SnrSearch *search = g_new(SnrSearch, 1);
  *search = (SnrSearch){
      {propose, learn, conclude, free_search}, MAX(shard.count, 1), g_array_new(FALSE, FALSE, sizeof(Curve))};
  g_array_set_clear_func(search->curves, clear_curve);
  for (size_t index = shard.index; index < sl_scenario_point_count(scenario); index += search->shards) {
    g_autoptr(SlPoint) point = sl_point_new(scenario, index);
    const uint32_t drops = (PROBE_SLOTS + point->settings.slots - 1) / point->settings.slots;
    const Curve curve = {index, MIN(drops, sl_stop_most_drops(point)), 0, sl_waterfall_search_start()};
    g_array_append_val(search->curves, curve);
  }
  return &search->search;
}
