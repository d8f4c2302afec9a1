/* For stop.gain_error_pct. The schemes at one combination of the axes take more drops together, until each one's gain
 * over the baseline is known well enough. */
#include <math.h>

#include "campaign/search.h"
#include "campaign/stop.h"
#include "results/gain.h"

/* Fewer drops could agree by luck, and end the point with too narrow an interval. */
enum { FEWEST_DROPS = 8, MOST_GROWTH = 4 };

typedef struct {
  uint32_t drops, most_drops; /* both 0 for a point that the rule leaves alone */
  double error_pct;           /* or 0 */
  bool is_due;
  const SlDropLog *log; /* of the last pass, until its group is settled */
} Member;

typedef struct {
  SlSearch search;
  SlShard shard;
  size_t points, combinations;
  size_t baseline;  /* the number of its first point */
  Member members[]; /* one for each point */
} GainSearch;

static bool is_ours(const GainSearch *search, size_t point) {
  return point % search->combinations % MAX(search->shard.count, 1) == search->shard.index;
}

/* The drops that it is expected to take, or 0 if it has enough. An interval narrows with the root of their number. */
static double wanted_drops(const Member *member, const Member *baseline) {
  if (member == baseline || member->error_pct == 0)
    return 0;
  const SlEstimate gain = sl_rate_gain_pct(member->log, baseline->log, SL_RATE_THROUGHPUT);
  const double excess = (gain.high - gain.low) / 2 / member->error_pct, drops = member->drops;
  if (isnan(gain.value) || excess <= 1 || member->drops == member->most_drops)
    return 0;
  return ceil(drops * fmax(fmin(1.1 * excess * excess, MOST_GROWTH), 1.25));
}

static void plan_group(GainSearch *search, size_t combination) {
  const Member *baseline = &search->members[search->baseline + combination];
  double drops = 0;
  for (size_t point = combination; point < search->points; point += search->combinations)
    drops = fmax(drops, wanted_drops(&search->members[point], baseline));
  bool grows = false;
  for (size_t point = combination; point < search->points; point += search->combinations) {
    Member *member = &search->members[point];
    const bool follows = member->error_pct > 0 || member == baseline;
    member->is_due = follows && fmin(drops, member->most_drops) > member->drops;
    member->drops = member->is_due ? (uint32_t)fmin(drops, member->most_drops) : member->drops;
    grows |= member->is_due;
  }
  for (size_t point = combination; !grows && point < search->points; point += search->combinations)
    g_clear_pointer(&search->members[point].log, sl_drop_log_unref);
}

static void add_picks(const GainSearch *search, bool only_due, GArray *picks) {
  for (size_t point = 0; point < search->points; point++) {
    const SlPick pick = {point, NAN, search->members[point].drops};
    if (is_ours(search, point) && (!only_due || search->members[point].is_due))
      g_array_append_val(picks, pick);
  }
}

static void propose(SlSearch *base, GArray *picks) {
  GainSearch *search = (GainSearch *)base;
  for (size_t combination = 0; combination < search->combinations; combination++)
    if (search->members[combination].log)
      plan_group(search, combination);
  add_picks(search, true, picks);
}

static void learn(SlSearch *search, SlPick pick, const SlAccumulator *accumulator) {
  Member *member = &((GainSearch *)search)->members[pick.point];
  sl_drop_log_unref(member->log);
  member->log = sl_drop_log_ref(sl_accumulator_log(accumulator));
}

static void conclude(const SlSearch *search, GArray *picks) {
  add_picks((const GainSearch *)search, false, picks);
}

static void free_search(SlSearch *base) {
  GainSearch *search = (GainSearch *)base;
  for (size_t point = 0; point < search->points; point++)
    sl_drop_log_unref(search->members[point].log);
  g_free(search);
}

/* The baseline goes as far as the schemes that are held against it. */
static void bind_baseline(GainSearch *search, const SlScenario *scenario, size_t combination) {
  g_autoptr(SlPoint) point = sl_point_new(scenario, search->baseline + combination);
  Member *baseline = &search->members[search->baseline + combination];
  for (size_t other = combination; other < search->points; other += search->combinations) {
    const Member *member = &search->members[other];
    if (member->error_pct > 0) {
      baseline->drops = MAX(baseline->drops, MAX(member->drops, sl_stop_least_drops(point)));
      baseline->most_drops = MAX(baseline->most_drops, MAX(member->most_drops, baseline->drops));
    }
  }
}

SlSearch *sl_gain_search_new(const SlScenario *scenario, SlShard shard) {
  if (!sl_scenario_stops_on_gain(scenario))
    return NULL;
  const size_t points = sl_scenario_point_count(scenario);
  GainSearch *search = g_malloc0(sizeof *search + points * sizeof(Member));
  *search = (GainSearch){{propose, learn, conclude, free_search}, shard, .points = points};
  for (size_t index = 0; index < points; index++) {
    g_autoptr(SlPoint) point = sl_point_new(scenario, index);
    const uint32_t most = point->stop.gain_error_pct > 0 ? sl_stop_most_drops(point) : 0;
    search->members[index] =
        (Member){MIN(MAX(point->drops, FEWEST_DROPS), most), most, point->stop.gain_error_pct, true, NULL};
    search->combinations = point->combination + 1;
    search->baseline = point->is_baseline ? index - point->combination : search->baseline;
  }
  for (size_t combination = 0; combination < search->combinations; combination++)
    bind_baseline(search, scenario, combination);
  return &search->search;
}
