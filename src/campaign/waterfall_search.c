/* Probes bisect the whole range down to 1 dB. Full points then reach out to both ends of the waterfall, fill its steep
 * gaps, and close in on the BLER of 10% until they are one tick apart, as those of a fine grid would be. */
#include "campaign/waterfall_search.h"

#include <math.h>
#include <stdlib.h>

#include "results/threshold.h"

enum { PROBED_TICKS = 10, LONGEST_STEP = 50, FLOOR_TICKS = 200 };
static const double target = 0.1, top_bler = 0.7, bottom_bler = 0.01;

SlWaterfallSearch sl_waterfall_search_start(void) {
  return (SlWaterfallSearch){SL_LOWEST_TICK, SL_HIGHEST_TICK, g_array_new(FALSE, FALSE, sizeof(SlBlerPoint))};
}

void sl_waterfall_search_clear(SlWaterfallSearch *search) {
  g_array_unref(search->points);
}

bool sl_waterfall_search_probes(const SlWaterfallSearch *search) {
  return search->above - search->below > PROBED_TICKS;
}

/* The roundest tick in the middle half, so that schemes share SNRs and the tables read well. */
static int between(int low, int high) {
  static const int multiples[] = {100, 50, 10, 5};
  const double middle = (low + high) / 2.0;
  for (size_t i = 0; i < G_N_ELEMENTS(multiples); i++) {
    const int tick = multiples[i] * (int)lround(middle / multiples[i]);
    if (fabs(tick - middle) <= (high - low) / 4.0)
      return tick;
  }
  return (int)floor(middle);
}

static void add_tick(GArray *ticks, int tick) {
  g_array_append_val(ticks, tick);
}

/* A waterfall may be 1 dB wide or 30, so steps grow. Far out they go on growing, to get across an error floor. */
static void reach_out(const SlWaterfallSearch *search, int from, int direction, GArray *ticks) {
  const int distance = MAX(abs(from - (search->below + search->above) / 2), 3);
  const int step = distance > FLOOR_TICKS ? distance : MIN(2 * distance, LONGEST_STEP);
  const int near = from + direction * step * 2 / 3, far = from + direction * step * 4 / 3;
  const int tick = CLAMP(between(MIN(near, far), MAX(near, far)), SL_LOWEST_TICK, SL_HIGHEST_TICK);
  if (tick != from)
    add_tick(ticks, tick);
}

static bool is_steep(const SlBlerPoint *before, const SlBlerPoint *after) {
  const double seen_after = fmax(fmax(after->bler.value, 1 / after->blocks), 0.002);
  return before->bler.value - after->bler.value > 0.4 || before->bler.value > 5 * seen_after;
}

/* Far enough for the threshold at 1% to have an upper limit, if there are blocks enough. */
static bool is_bottom(const SlBlerPoint *point) {
  const double bler = point->bler.value;
  return bler == 0 || bler + 2 * sqrt(bler / point->blocks) + 4 / point->blocks < bottom_bler;
}

void sl_waterfall_search_next(const SlWaterfallSearch *search, GArray *ticks) {
  const SlBlerPoint *points = (const void *)search->points->data;
  const size_t count = search->points->len;
  if (sl_waterfall_search_probes(search)) {
    add_tick(ticks, between(search->below, search->above));
    return;
  }
  if (count == 0) {
    add_tick(ticks, search->below);
    add_tick(ticks, search->above);
    return;
  }
  if (points[0].bler.value < top_bler)
    reach_out(search, (int)points[0].snr_db, -1, ticks);
  const size_t crossing = sl_threshold_segment(points, count, target);
  for (size_t after = 1; after < count; after++) {
    const int low = (int)points[after - 1].snr_db, high = (int)points[after].snr_db;
    if (high - low > 1 && (after == crossing || is_steep(&points[after - 1], &points[after])))
      add_tick(ticks, between(low, high));
  }
  if (!is_bottom(&points[count - 1]))
    reach_out(search, (int)points[count - 1].snr_db, 1, ticks);
}

void sl_waterfall_search_add(SlWaterfallSearch *search, int tick, double bler, double blocks) {
  if (sl_waterfall_search_probes(search))
    *(bler > target ? &search->below : &search->above) = tick;
  else
    sl_bler_points_insert(search->points, &(SlBlerPoint){tick, blocks, {bler, NAN, NAN}});
}

/* Of the points where all blocks fail, or none, only the nearest says anything. */
void sl_waterfall_search_curve(const SlWaterfallSearch *search, GArray *ticks) {
  const SlBlerPoint *points = (const void *)search->points->data;
  guint first = 0, end = search->points->len;
  while (first + 2 < end && points[first].bler.value == 1 && points[first + 1].bler.value == 1)
    first++;
  while (first + 2 < end && points[end - 1].bler.value == 0 && points[end - 2].bler.value == 0)
    end--;
  for (guint i = first; i < end; i++)
    add_tick(ticks, (int)points[i].snr_db);
}
