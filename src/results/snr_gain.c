/* Curves are read between their points along straight lines. Pairing leaves so little scatter that the bend between two
 * points can matter more, so an interval also reaches to where the bent curve would be. */
#include "results/snr_gain.h"

#include <math.h>

#include "results/gain.h"
#include "results/influence.h"

static const SlEstimate unknown = {NAN, NAN, NAN};

/* What is drawn against the SNR. NAN where there is nothing to draw. */
typedef double (*Height)(const SlSnrCurve *curve, size_t point);

static guint runs_at(const SlSnrCurve *curve, size_t point) {
  return MIN(curve->logs[point]->runs->len, curve->most_runs ? curve->most_runs : G_MAXUINT);
}

static double throughput(const SlSnrCurve *curve, size_t point) {
  const SlDropRun sum = sl_drop_log_sum(curve->logs[point], runs_at(curve, point));
  return sum.part[SL_RATE_THROUGHPUT] / sum.whole[SL_RATE_THROUGHPUT];
}

static double log_bler(const SlSnrCurve *curve, size_t point) {
  return curve->points[point].bler.value > 0 ? log(curve->points[point].bler.value) : (double)NAN;
}

static double snr_at(const SlSnrCurve *curve, size_t point) {
  return curve->points[point].snr_db;
}

/* Of the line from the point before. */
static double slope(const SlSnrCurve *curve, Height height, size_t point) {
  if (point == 0 || point >= curve->count)
    return NAN;
  return (height(curve, point) - height(curve, point - 1)) / (snr_at(curve, point) - snr_at(curve, point - 1));
}

/* How much later than the line before point `after` the curve has the line's height at `snr_db`, going by parabolas
 * through the neighbours. It stays between the two points. */
static double bend_db(const SlSnrCurve *curve, Height height, size_t after, double snr_db) {
  double curvature = 0, sides = 0;
  for (size_t last = after; last <= after + 1; last++) {
    const double change = slope(curve, height, last) - slope(curve, height, last - 1);
    if (isnan(change))
      continue;
    curvature += change / (snr_at(curve, last) - snr_at(curve, last - 2));
    sides++;
  }
  const double before_db = snr_db - snr_at(curve, after - 1), after_db = snr_at(curve, after) - snr_db;
  const double shift_db = curvature / fmax(sides, 1) * before_db * after_db / slope(curve, height, after);
  return isnan(shift_db) ? 0 : CLAMP(shift_db, -before_db, after_db);
}

static void add_point(SlInfluence *influence, const SlSnrCurve *curve, size_t point, SlRate rate, double weight) {
  if (weight != 0)
    sl_influence_add(influence, curve->logs[point], runs_at(curve, point), rate, weight);
}

typedef struct {
  double snr_db;
  size_t after;
} Crossing;

/* Where the throughput rises through a level: of several places, the nearest to `near_db`. NAN if it stays there. */
static Crossing find_rise(const SlSnrCurve *curve, double level, double near_db) {
  Crossing found = {NAN, 0};
  double before = throughput(curve, 0);
  for (size_t after = 1; after < curve->count; after++) {
    const double here = throughput(curve, after);
    if (before == level && here == level)
      return (Crossing){NAN, 0};
    if (before <= level && level <= here) {
      const double share = (level - before) / (here - before);
      const double snr_db = (1 - share) * snr_at(curve, after - 1) + share * snr_at(curve, after);
      if (!(fabs(found.snr_db - near_db) <= fabs(snr_db - near_db)))
        found = (Crossing){snr_db, after};
    }
    before = here;
  }
  return found;
}

/* An SNR that is read off a curve, and how much earlier or later it may be for want of points. */
typedef struct {
  double snr_db, least_error_db, most_error_db;
} Reading;

/* No parabola follows a waterfall that is only two or three steps wide, neither in its middle nor at its ends. */
static bool is_coarse(const SlSnrCurve *curve, size_t after) {
  for (size_t last = MAX(after, 2) - 1; last <= after + 1 && last < curve->count; last++)
    if (curve->points[last - 1].bler.value - curve->points[last].bler.value > 0.35)
      return true;
  return false;
}

static Reading read_throughput(const SlSnrCurve *curve, Crossing at) {
  const double first_db = snr_at(curve, at.after - 1), last_db = snr_at(curve, at.after);
  if (is_coarse(curve, at.after) && at.snr_db > first_db && at.snr_db < last_db)
    return (Reading){at.snr_db, first_db - at.snr_db, last_db - at.snr_db};
  const double bend = bend_db(curve, throughput, at.after, at.snr_db);
  return (Reading){at.snr_db, bend, bend};
}

static double within_curve(const SlSnrCurve *curve, double snr_db) {
  return snr_db >= snr_at(curve, 0) && snr_db <= snr_at(curve, curve->count - 1) ? snr_db : (double)NAN;
}

static SlEstimate find_equal_db(const SlSnrCurve *curve, size_t point, const SlSnrCurve *baseline) {
  const double level = throughput(curve, point);
  const Crossing equal = find_rise(baseline, level, snr_at(curve, point));
  if (level == 0 || isnan(equal.snr_db))
    return unknown;
  const size_t after = equal.after;
  const double share =
      (equal.snr_db - snr_at(baseline, after - 1)) / (snr_at(baseline, after) - snr_at(baseline, after - 1));
  g_auto(SlInfluence) difference = {0};
  add_point(&difference, curve, point, SL_RATE_THROUGHPUT, 1);
  add_point(&difference, baseline, after - 1, SL_RATE_THROUGHPUT, share - 1);
  add_point(&difference, baseline, after, SL_RATE_THROUGHPUT, -share);
  const double unseen = level * sl_unseen_share(curve->logs[point], baseline->logs[share < 0.5 ? after - 1 : after]);
  const double margin = hypot(sl_influence_margin(&difference), unseen);
  const Reading reading = read_throughput(baseline, equal);
  const double lowest_db = find_rise(baseline, level - margin, snr_at(baseline, 0)).snr_db;
  const double highest_db = find_rise(baseline, level + margin, snr_at(baseline, baseline->count - 1)).snr_db;
  return (SlEstimate){equal.snr_db, within_curve(baseline, lowest_db + fmin(reading.least_error_db, 0)),
                      within_curve(baseline, highest_db + fmax(reading.most_error_db, 0))};
}

SlEstimate sl_snr_gain_db(const SlSnrCurve *curve, size_t point, const SlSnrCurve *baseline) {
  const double snr_db = snr_at(curve, point);
  if (slope(curve, throughput, point) <= 0 || baseline->count < 2)
    return unknown;
  /* Drops that only one side has would undo the pairing. A first reading tells which points matter. */
  const size_t after = find_rise(baseline, throughput(curve, point), snr_db).after;
  SlSnrCurve own = *curve, base = *baseline;
  own.most_runs = runs_at(curve, point);
  if (after > 0)
    own.most_runs = MIN(own.most_runs, MIN(runs_at(baseline, after - 1), runs_at(baseline, after)));
  base.most_runs = own.most_runs;
  const SlEstimate equal_db = after > 0 ? find_equal_db(&own, point, &base) : unknown;
  return (SlEstimate){equal_db.value - snr_db, equal_db.low - snr_db, equal_db.high - snr_db};
}

static double threshold_db(const SlSnrCurve *curve, double target) {
  return sl_threshold_find(curve->points, curve->count, target).value;
}

/* The dB that it takes to lower the BLER by a factor of e. Two close points may differ by one error, so it is measured
 * over a wider stretch if the curve has one. */
static double db_per_neper(const SlSnrCurve *curve, double target, size_t after) {
  const double early_db = threshold_db(curve, 2 * target), late_db = threshold_db(curve, target / 2);
  const double snr_db = threshold_db(curve, target);
  if (!isnan(early_db) || !isnan(late_db))
    return (fmax(late_db, snr_db) - fmin(early_db, snr_db)) / (G_LN2 * (2 - isnan(early_db) - isnan(late_db)));
  return (snr_db - snr_at(curve, after - 1)) / (log_bler(curve, after - 1) - log(target));
}

/* Adds `sign` times the threshold to the influence. */
static Reading weigh_threshold(const SlSnrCurve *curve, double target, double sign, SlInfluence *influence) {
  const double snr_db = threshold_db(curve, target);
  const size_t after = sl_threshold_segment(curve->points, curve->count, target);
  const SlBlerPoint *a = &curve->points[after - 1], *b = a + 1;
  const double share = (snr_db - a->snr_db) / (b->snr_db - a->snr_db),
               weight = sign * db_per_neper(curve, target, after);
  add_point(influence, curve, after - 1, SL_RATE_BLER, weight * (b->bler.value > 0 ? 1 - share : 1) / a->bler.value);
  if (b->bler.value > 0)
    add_point(influence, curve, after, SL_RATE_BLER, weight * share / b->bler.value);
  if (sl_threshold_is_stepped_over(a, b))
    return (Reading){snr_db, b->bler.value > 0 ? 0 : a->snr_db - snr_db, b->snr_db - snr_db};
  const double bend = bend_db(curve, log_bler, after, snr_db);
  return (Reading){snr_db, bend, bend};
}

SlEstimate sl_threshold_gain_db(const SlSnrCurve *curve, const SlSnrCurve *baseline, double target) {
  if (isnan(threshold_db(curve, target)) || isnan(threshold_db(baseline, target)))
    return unknown;
  g_auto(SlInfluence) difference = {0};
  const Reading own = weigh_threshold(curve, target, -1, &difference);
  const Reading base = weigh_threshold(baseline, target, 1, &difference);
  const double gain_db = base.snr_db - own.snr_db, margin = sl_influence_margin(&difference);
  return (SlEstimate){gain_db, gain_db - margin + fmin(base.least_error_db - own.most_error_db, 0),
                      gain_db + margin + fmax(base.most_error_db - own.least_error_db, 0)};
}
