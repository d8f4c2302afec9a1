#include "results/gain.h"

#include <math.h>

#include "results/influence.h"

/* Fieller's interval: the ratios that the pairs do not contradict. Unlike a symmetric one, it holds for a weak
 * baseline. `excess` is the value less the ratio times the baseline, and `unseen` widens its margin. */
static SlEstimate ratio_pct(double value, double baseline, const SlInfluence *excess, const SlInfluence *of_baseline,
                            double unseen) {
  const double gain = value / baseline - 1, both = sl_influence_scatter(excess, of_baseline);
  const double sureness = baseline * baseline - sl_influence_scatter(of_baseline, of_baseline);
  if (!(sureness > 0) || isnan(both))
    return (SlEstimate){100 * gain, NAN, NAN};
  const double root = sqrt(both * both + sureness * (sl_influence_scatter(excess, excess) + unseen * unseen));
  return (SlEstimate){100 * gain, 100 * fmax(gain - (both + root) / sureness, -1),
                      100 * (gain + (root - both) / sureness)};
}

double sl_unseen_share(const SlDropLog *log, const SlDropLog *baseline) {
  const guint runs = sl_drop_logs_common_runs(log, baseline);
  double with_errors = 0, with_successes = 0, blocks = 0, drops = 0;
  for (guint i = 0; i < runs; i++) {
    const SlDropRun *own = sl_drop_log_run(log, i), *base = sl_drop_log_run(baseline, i);
    const double errors = own->part[SL_RATE_BLER] + base->part[SL_RATE_BLER];
    const double sent = own->whole[SL_RATE_BLER] + base->whole[SL_RATE_BLER];
    with_errors += errors > 0;
    with_successes += errors < sent;
    blocks += sent / 2;
    drops += own->drops;
  }
  /* The rule of three, which fades as more drops show what a burst is like, as for the BLER's own interval. */
  const double telling = fmin(with_errors, with_successes);
  const double trials = fmin(blocks, drops * fmin(log->looks, baseline->looks)) / fmax(log->replays, baseline->replays);
  return fmin(3 / trials, 1) * sqrt(1 - telling / runs) / (telling + 1);
}

SlEstimate sl_rate_gain_pct(const SlDropLog *log, const SlDropLog *baseline, SlRate rate) {
  const guint runs = sl_drop_logs_common_runs(log, baseline);
  const SlDropRun own = sl_drop_log_sum(log, runs), base = sl_drop_log_sum(baseline, runs);
  if (!(own.whole[rate] > 0 && base.part[rate] > 0))
    return (SlEstimate){NAN, NAN, NAN};
  const double value = own.part[rate] / own.whole[rate], reference = base.part[rate] / base.whole[rate];
  g_auto(SlInfluence) excess = {0}, of_baseline = {0};
  sl_influence_add(&excess, log, runs, rate, 1);
  sl_influence_add(&excess, baseline, runs, rate, -value / reference);
  sl_influence_add(&of_baseline, baseline, runs, rate, 1);
  const double unseen = rate == SL_RATE_THROUGHPUT ? sl_unseen_share(log, baseline) * fmax(value, reference) : 0;
  return ratio_pct(value, reference, &excess, &of_baseline, unseen);
}

/* A percentile errs as the share of users below it does, times the slope of their distribution. */
typedef struct {
  double value, slope;
  SlDropLog *below; /* with those users for errors */
} Edge;

static Edge find_edge(const SlDropLog *log, uint32_t drops) {
  const double fraction = 0.05;
  g_autofree SlHistogram *histogram = sl_samples_histogram(&log->users, drops);
  const double rise =
      sl_histogram_quantile(histogram, 1.5 * fraction) - sl_histogram_quantile(histogram, 0.5 * fraction);
  const Edge edge = {sl_histogram_quantile(histogram, fraction), rise / fraction, sl_drop_log_new(0, 1)};
  for (uint32_t drop = 0; drop < drops; drop++)
    sl_drop_log_add(edge.below,
                    &(SlDropRun){.drops = 1,
                                 .part[SL_RATE_BLER] = sl_samples_count_within(&log->users, drop, edge.value),
                                 .whole[SL_RATE_BLER] = log->users.per_drop});
  return edge;
}

static void add_edge(SlInfluence *influence, const Edge *edge, double weight) {
  sl_influence_add(influence, edge->below, edge->below->runs->len, SL_RATE_BLER, -weight * edge->slope);
}

SlEstimate sl_cell_edge_gain_pct(const SlDropLog *log, const SlDropLog *baseline) {
  SlEstimate gain = {NAN, NAN, NAN};
  if (log->users.per_drop == 0 || baseline->users.per_drop == 0)
    return gain;
  const uint32_t drops = MIN(log->drops, baseline->drops);
  const Edge own = find_edge(log, drops), base = find_edge(baseline, drops);
  if (base.value > 0) {
    g_auto(SlInfluence) excess = {0}, of_baseline = {0};
    add_edge(&excess, &own, 1);
    add_edge(&excess, &base, -own.value / base.value);
    add_edge(&of_baseline, &base, 1);
    gain = ratio_pct(own.value, base.value, &excess, &of_baseline, 0);
  }
  sl_drop_log_unref(own.below);
  sl_drop_log_unref(base.below);
  return gain;
}
