#include "results/threshold.h"

#include <math.h>

guint sl_bler_points_insert(GArray *points, const SlBlerPoint *point) {
  guint place = points->len;
  while (place > 0 && g_array_index(points, SlBlerPoint, place - 1).snr_db > point->snr_db)
    place--;
  g_array_insert_vals(points, place, point, 1);
  return place;
}

/* Where the line through two points, straight on a log axis, meets the target. */
static double meet(const SlBlerPoint *a, double bler_a, const SlBlerPoint *b, double bler_b, double target) {
  return a->snr_db + (b->snr_db - a->snr_db) * log(bler_a / target) / log(bler_a / bler_b);
}

/* A waterfall bends downward on a log axis. Between points `after` - 1 and `after` it therefore lies above their
 * chord, and below the extensions of the chords on either side: it crosses the target no later than this. */
static double latest_crossing(const SlBlerPoint *points, size_t count, size_t after, double target) {
  double snr_db = points[after].snr_db;
  for (size_t first = after >= 2 ? after - 2 : after; first <= after && first + 1 < count; first += 2) {
    const SlBlerPoint *a = &points[first], *b = a + 1;
    if (a->bler.value > b->bler.value && b->bler.value > 0)
      snr_db = fmin(snr_db, meet(a, a->bler.value, b, b->bler.value, target));
  }
  return snr_db;
}

static double lower_limit(const SlBlerPoint *points, size_t after, double target) {
  while (after > 0 && points[after - 1].bler.low <= target)
    after--;
  if (after == 0)
    return NAN;
  const SlBlerPoint *a = &points[after - 1], *b = a + 1;
  return b->bler.low > 0 ? meet(a, a->bler.low, b, b->bler.low, target) : a->snr_db;
}

static double upper_limit(const SlBlerPoint *points, size_t count, size_t after, double target, double bend_db) {
  while (after < count && points[after].bler.high > target)
    after++;
  if (after == count)
    return NAN;
  const SlBlerPoint *b = &points[after], *a = b - 1;
  return fmin(meet(a, a->bler.high, b, b->bler.high, target) + bend_db, b->snr_db);
}

bool sl_threshold_is_stepped_over(const SlBlerPoint *before, const SlBlerPoint *after) {
  return before->bler.value > 0.9 || after->bler.value == 0;
}

size_t sl_threshold_segment(const SlBlerPoint *points, size_t count, double target) {
  size_t after = 1;
  while (after < count && !(points[after - 1].bler.value > target && points[after].bler.value <= target))
    after++;
  return after;
}

SlEstimate sl_threshold_find(const SlBlerPoint *points, size_t count, double target) {
  const size_t after = sl_threshold_segment(points, count, target);
  if (after >= count)
    return (SlEstimate){NAN, NAN, NAN};

  /* No error counts as half of one, so too few blocks cannot show a crossing. */
  const SlBlerPoint *b = &points[after], *a = b - 1;
  const double bler = fmax(b->bler.value, 0.5 / b->blocks);
  if (bler > target)
    return (SlEstimate){NAN, NAN, NAN};
  const double snr_db = meet(a, a->bler.value, b, bler, target);
  const double bend_db = fmax(latest_crossing(points, count, after, target) - snr_db, 0);
  return (SlEstimate){snr_db, lower_limit(points, after, target), upper_limit(points, count, after, target, bend_db)};
}
