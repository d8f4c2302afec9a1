#include "campaign/stop.h"

#include <math.h>

/* Without stop.max_drops, a point that makes no errors ends at the larger of these. */
enum { DEFAULT_CAP_SLOTS = 100000, DEFAULT_CAP_FACTOR = 10 };

static bool counts_errors(const SlStopRule *stop) {
  return stop->block_errors > 0 || stop->relative_error > 0;
}

static bool has_rule(const SlStopRule *stop) {
  return counts_errors(stop) || stop->gain_error_pct > 0;
}

uint32_t sl_stop_most_drops(const SlPoint *point) {
  if (point->stop.max_drops)
    return point->stop.max_drops;
  if (!has_rule(&point->stop))
    return point->drops;
  const double cap =
      fmax((double)DEFAULT_CAP_FACTOR * point->drops, ceil((double)DEFAULT_CAP_SLOTS / point->settings.slots));
  return (uint32_t)fmin(cap, UINT32_MAX);
}

uint32_t sl_stop_least_drops(const SlPoint *point) {
  const uint32_t most = sl_stop_most_drops(point);
  return has_rule(&point->stop) ? MIN(point->drops, most) : most;
}

bool sl_stop_reached(const SlPoint *point, const SlAccumulator *accumulator) {
  const SlStopRule *stop = &point->stop;
  if (sl_accumulator_drops(accumulator) < point->drops)
    return false;
  return (stop->block_errors > 0 && sl_accumulator_block_errors(accumulator) >= stop->block_errors) ||
         (stop->relative_error > 0 && sl_accumulator_relative_error(accumulator) <= stop->relative_error);
}

uint32_t sl_stop_expected_drops(const SlPoint *point, const SlAccumulator *accumulator) {
  const SlStopRule *stop = &point->stop;
  const double drops = sl_accumulator_drops(accumulator);
  if (drops == 0)
    return sl_stop_least_drops(point);
  double expected = sl_stop_most_drops(point);
  if (stop->block_errors > 0 && sl_accumulator_block_errors(accumulator) > 0)
    expected = fmin(expected, drops * stop->block_errors / sl_accumulator_block_errors(accumulator));
  if (stop->relative_error > 0)
    expected = fmin(expected, drops * pow(sl_accumulator_relative_error(accumulator) / stop->relative_error, 2));
  return (uint32_t)fmax(ceil(expected), fmax(drops, sl_stop_least_drops(point)));
}
