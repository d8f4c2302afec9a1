#include "results/gain.h"

#include <math.h>

#include "results/influence.h"

enum { FEW_BLOCKS = 10, RESAMPLES = 1000 };

/* As sl_influence_scatter has them, of the baseline and of the scheme's excess over `ratio` times the baseline. */
typedef struct {
  double excess, both, baseline;
} Scatter;

/* Fieller's interval: the ratios that the pairs do not contradict. Unlike a symmetric one, it holds for a weak
 * baseline.
 */
static SlEstimate ratio_pct(double value, double baseline, Scatter scatter) {
  const double gain = value / baseline - 1, sureness = baseline * baseline - scatter.baseline;
  if (!(sureness > 0))
    return (SlEstimate){100 * gain, NAN, NAN};
  const double root = sqrt(scatter.both * scatter.both + sureness * scatter.excess);
  return (SlEstimate){100 * gain, 100 * fmax(gain - (scatter.both + root) / sureness, -1),
                      100 * (gain + (root - scatter.both) / sureness)};
}

double sl_unseen_share(const SlDropLog *log, const SlDropLog *baseline) {
  const guint runs = sl_drop_logs_common_runs(log, baseline);
  const SlDropRun own = sl_drop_log_sum(log, runs), base = sl_drop_log_sum(baseline, runs);
  const double errors = own.part[SL_RATE_BLER] + base.part[SL_RATE_BLER];
  const double blocks = own.whole[SL_RATE_BLER] + base.whole[SL_RATE_BLER];
  if (fmin(errors, blocks - errors) >= FEW_BLOCKS)
    return 0;
  const double trials = fmin(blocks / 2, own.drops * fmin(log->looks, baseline->looks));
  return fmin(3 * fmax(log->replays, baseline->replays) / trials, 1); /* the rule of three */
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
  return ratio_pct(value, reference,
                   (Scatter){sl_influence_scatter(&excess, &excess) + unseen * unseen,
                             sl_influence_scatter(&excess, &of_baseline),
                             sl_influence_scatter(&of_baseline, &of_baseline)});
}

static const double edge_fraction = 0.05;

static double edge_of(const SlDropLog *log, uint32_t drops) {
  g_autofree SlHistogram *histogram = sl_samples_histogram(&log->users, drops);
  return sl_histogram_quantile(histogram, edge_fraction);
}

static double covariance(const double *one, const double *other) {
  double sum_one = 0, sum_other = 0, products = 0;
  for (size_t i = 0; i < RESAMPLES; i++) {
    sum_one += one[i] - one[0];
    sum_other += other[i] - other[0];
    products += (one[i] - one[0]) * (other[i] - other[0]);
  }
  return (products - sum_one * sum_other / RESAMPLES) / (RESAMPLES - 1);
}

SlEstimate sl_cell_edge_gain_pct(const SlDropLog *log, const SlDropLog *baseline) {
  const uint32_t drops = MIN(log->drops, baseline->drops);
  const double reference = log->users.per_drop && baseline->users.per_drop ? edge_of(baseline, drops) : 0;
  if (reference == 0)
    return (SlEstimate){NAN, NAN, NAN};
  const double value = edge_of(log, drops);
  if (drops < 2)
    return ratio_pct(value, reference, (Scatter){NAN, NAN, NAN});
  double excess[RESAMPLES], base[RESAMPLES];
  sl_samples_bootstrap(&log->users, drops, edge_fraction, excess, RESAMPLES);
  sl_samples_bootstrap(&baseline->users, drops, edge_fraction, base, RESAMPLES);
  for (size_t i = 0; i < RESAMPLES; i++)
    excess[i] -= value / reference * base[i];
  const double scale = pow(sl_student_quantile(drops - 1), 2) * drops / (drops - 1);
  return ratio_pct(
      value, reference,
      (Scatter){scale * covariance(excess, excess), scale * covariance(excess, base), scale * covariance(base, base)});
}
